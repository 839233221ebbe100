/* Starts that differ in structure: which furnaces work when, and where the cold billets go. */
#ifndef REHEAT_SEARCH_PATTERNS_H
#define REHEAT_SEARCH_PATTERNS_H

#include "search/neighbourhood.h"

/* Gives a stretch of the choice, within the stage, a random pattern, and jumps there. */
void rh_jump_to_pattern(RhNeighbourhood *hood, RhChoice *choice, RhStretch stretch);

#endif
