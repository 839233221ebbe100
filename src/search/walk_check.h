/* In debug builds: holds what a sweep found for one stretch against a full evaluation. */
#ifndef REHEAT_SEARCH_WALK_CHECK_H
#define REHEAT_SEARCH_WALK_CHECK_H

#include "search/walk.h"

#ifdef REHEAT_DEBUG
void rh_walk_check(RhWalk *walk);
#else
#define rh_walk_check(walk) ((void)(walk))
#endif

#endif
