/* Starts that differ in structure: which furnaces work when, and where the cold billets go. */
#ifndef REHEAT_SEARCH_STARTS_H
#define REHEAT_SEARCH_STARTS_H

#include "search/walk.h"

/* Deals the billets from `from` to `to`, which lie in the walk's stage, by a random pattern. */
void rh_deal_pattern(RhWalk *walk, RhChoice *choice, int from, int to);

#endif
