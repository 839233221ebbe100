/*
 * One neighbour of the schedule that a tabu search stands on.
 *
 * The trial begins as a copy of the current choice. A move changes it, rh_neighbour_price scores
 * it, and rh_neighbour_take or rh_neighbour_reject makes the two the same again.
 */
#ifndef REHEAT_SEARCH_NEIGHBOUR_H
#define REHEAT_SEARCH_NEIGHBOUR_H

#include "search/neighbourhood.h"

/* How much worse a score is than the current one, with overrun as a penalty. */
double rh_neighbourhood_worsening(const RhNeighbourhood *hood, const RhScore *score);

/* Sets a furnace's start in the trial, if the stage may decide it. */
void rh_neighbour_set_start(RhNeighbourhood *hood, int furnace, int32_t start);

/*
 * Gives each billet of a stretch the one of its `open` furnaces that can take it soonest, but for a
 * random bias. The trial is new from `changed` on. Needs the kernel.
 */
void rh_neighbour_deal(RhNeighbourhood *hood, int changed, RhStretch stretch);

/*
 * Takes back the part of a move that puts billets where they are not allowed, and narrows `moved`
 * to begin at a change. Says whether the trial still differs from the current choice.
 */
bool rh_neighbour_mend(RhNeighbourhood *hood);

/*
 * Sets `trial_score`, and says whether the worsening is at most `tolerance`. A trial that looks far
 * worse part of the way through is given up there.
 */
bool rh_neighbour_price(RhNeighbourhood *hood, double tolerance);

void rh_neighbour_take(RhNeighbourhood *hood);
void rh_neighbour_reject(RhNeighbourhood *hood);

/* Scores and takes a trial that may be new anywhere from this billet on. */
void rh_neighbour_take_all(RhNeighbourhood *hood, int from);

#endif
