/* Furnaces in turn: what mills do today, and so the baseline of every saving. */
#ifndef REHEAT_SEARCH_IN_TURN_H
#define REHEAT_SEARCH_IN_TURN_H

#include "search/search.h"

/* Deals the billets, to the `working` furnaces where they are allowed. Holds no furnace back. */
void rh_deal_in_turn(RhTiming *timing, RhChoice *choice, RhFurnaceSet working);

/* The algorithm: deals, then finds the best start for each furnace. */
void rh_search_in_turn(RhSearch *search);

#endif
