/* Puts a neighbourhood on a whole new choice, or on another stage of the plan. */
#ifndef REHEAT_SEARCH_JUMP_H
#define REHEAT_SEARCH_JUMP_H

#include "search/neighbourhood.h"

/* Moves to a stage, and jumps to the choice. */
void rh_neighbourhood_stage(RhNeighbourhood *hood, RhStretch stage, int horizon,
                            const RhChoice *choice);

/* The choice must agree with the current one before the stage. */
void rh_neighbourhood_jump(RhNeighbourhood *hood, const RhChoice *choice);

/* Jumps to the choice, and gives it in a form that the decoder times as the kernel does. */
void rh_neighbourhood_export(RhNeighbourhood *hood, const RhChoice *choice, RhChoice *exported);

#endif
