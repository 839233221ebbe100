/* The neighbourhood of de_tabu's tabu search. */
#ifndef REHEAT_SEARCH_MOVES_H
#define REHEAT_SEARCH_MOVES_H

#include "search/walk.h"

/* Gives each of the first `lanes` lanes a random move. They lie close together, near `focus`. */
void rh_moves_propose(RhWalk *walk, int lanes, int focus);

#endif
