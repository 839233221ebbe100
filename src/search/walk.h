/*
 * The schedule that a tabu search stands on, and a batch of its neighbours.
 *
 * Every lane of the batch begins as a copy of the current choice. Moves change the lanes,
 * rh_walk_price scores them, and rh_walk_take or rh_walk_stay ends the batch.
 */
#ifndef REHEAT_SEARCH_WALK_H
#define REHEAT_SEARCH_WALK_H

#include "search/trail.h"

typedef struct RhWalk {
    RhSearch *search;
    RhTrail *trail; /* NULL: the decoder scores the lanes one by one */
    int from, to;   /* the stage: these billets may move, and a sweep sees none after them */

    RhFurnaceSet working; /* the others take only billets that are allowed nowhere else */

    RhChoice current;
    RhScore score;
    int first[RH_MAX_FURNACES], last[RH_MAX_FURNACES]; /* each furnace's billets, or -1 */
    int32_t first_charge[RH_MAX_FURNACES];

    uint8_t (*furnace)[RH_LANES];
    int32_t start[RH_LANES][RH_MAX_FURNACES];
    int changed_from, changed_to;
    unsigned lanes; /* those that a move has changed; after pricing, those that have a score */
    RhScore scores[RH_LANES];

    double step;       /* the size of a typical small gain in a score's value */
    double noise_step; /* the unit of a burst's noise */
    double per_gj;     /* what energy weighs beside the value, where it breaks ties */
    double per_move;   /* what the decoder's value gains for each billet that leaves its furnace */
    int64_t steps;     /* a count of the work done, the same on every CPU */
    RhChoice spare;
#ifdef REHEAT_DEBUG
    int64_t checks;
    RhTrail *check_trail;
    RhTiming *check_timing;
#endif
} RhWalk;

RhWalk *rh_walk_create(RhSearch *search, bool sweeps);

/* Moves to a stage, and jumps to the choice. */
void rh_walk_stage(RhWalk *walk, int from, int to, const RhChoice *choice);

/* The choice must agree with the current one before the stage. */
void rh_walk_jump(RhWalk *walk, const RhChoice *choice);

static inline RhFurnaceSet rh_walk_allowed(const RhWalk *walk, int billet)
{
    return rh_set_narrow(walk->search->problem->tasks[billet].allowed, walk->working);
}

/* Puts a billet of the stage into a furnace, unless it is not allowed there. */
static inline void rh_walk_put(RhWalk *walk, int lane, int billet, int furnace)
{
    if (walk->furnace[billet][lane] == furnace ||
        !rh_set_has(rh_walk_allowed(walk, billet), furnace))
        return;
    walk->furnace[billet][lane] = (uint8_t)furnace;
    walk->changed_from = rh_min(walk->changed_from, billet);
    walk->changed_to = rh_max(walk->changed_to, billet + 1);
    walk->lanes |= 1U << lane;
}

/* Whether the furnace has no billet before the stage, and no recorded one. */
static inline bool rh_walk_can_hold_back(const RhWalk *walk, int furnace)
{
    return !walk->search->problem->hearths[furnace].started &&
           (walk->first[furnace] < 0 || walk->first[furnace] >= walk->from);
}

/* Sets a furnace's start, if it can be held back. */
void rh_walk_hold_back(RhWalk *walk, int lane, int furnace, int32_t start);

/* With `strict`, a lane that overruns may get no score. */
void rh_walk_price(RhWalk *walk, bool strict);

void rh_walk_take(RhWalk *walk, int lane);
void rh_walk_stay(RhWalk *walk);

/* The current choice, with the starts that its score counts on. */
void rh_walk_export(const RhWalk *walk, RhChoice *choice);

#endif
