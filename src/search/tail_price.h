/* Estimates of what the billets after a stage will cost, which the stage itself cannot see. */
#ifndef REHEAT_SEARCH_TAIL_PRICE_H
#define REHEAT_SEARCH_TAIL_PRICE_H

#include "search/neighbourhood.h"

/*
 * For a stage whose last billet is the one before `end`, and leaves at about `expected`. `guide`
 * times the whole plan, and shows how much room the deadlines leave.
 */
RhTailPrice rh_price_tail(const RhKernel *kernel, const RhTiming *guide, RhFurnaceSet working,
                          int end, int32_t expected);

/* The billet from which it seems best to go without a furnace. The count of billets if none. */
int rh_best_closing(const RhKernel *kernel, const RhTiming *guide, RhFurnaceSet working,
                    int furnace, RhStretch among, int stride);

#endif
