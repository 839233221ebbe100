/* The neighbourhood of de_tabu's tabu search. */
#ifndef REHEAT_SEARCH_MOVES_H
#define REHEAT_SEARCH_MOVES_H

#include "search/neighbour.h"

/* Moves the focus on, and makes a random move near it in the trial. */
void rh_moves_propose(RhNeighbourhood *hood);

#endif
