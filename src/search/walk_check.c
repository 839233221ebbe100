#include "search/walk_check.h"

#ifdef REHEAT_DEBUG

#include <assert.h>

/* Checking every step would make the tests crawl. */
#define CHECK_ONE_IN 16

/* The scalar timing shares no code with the sweep, and starts from the first billet. */
static void check_times(RhWalk *walk)
{
    RhTiming *timing = walk->check_timing;

    timing->count = walk->to;
    rh_walk_export(walk, &walk->spare);

    bool timed = rh_timing_earliest(timing, &walk->spare);

    if (timing->undecided)
        return;
    assert(timed);
    for (int i = 0; i < walk->to; i++)
        assert(timing->discharge[i] == walk->trail->discharge[i]);
    for (int k = 0; k < walk->search->problem->furnace_count; k++)
        assert(walk->first[k] < 0 || walk->search->problem->hearths[k].started ||
               timing->charge[walk->first[k]] == walk->first_charge[k]);
}

/* A trail of its own keeps this from changing what the search does next. */
static void check_price(RhWalk *walk)
{
    RhSweep *sweep = walk->check_trail->sweep;

    for (int k = 0; k < walk->search->problem->furnace_count; k++)
        for (int lane = 0; lane < RH_LANES; lane++)
            sweep->start[k].lane[lane] = walk->current.start[k];
    sweep->horizon = walk->to;
    walk->check_trail->delay = walk->trail->delay;
    rh_trail_sweep(walk->check_trail, 0);

    RhScore full = rh_trail_score(walk->check_trail, 0);

    assert(rh_score_compare(&full, &walk->score) == 0);
}

void rh_walk_check(RhWalk *walk)
{
    if (!walk->trail || walk->trail->sweep->frozen > walk->search->problem->finished ||
        !rh_overrun_is_zero(&walk->score.overrun) || walk->checks++ % CHECK_ONE_IN != 0)
        return;
    if (!walk->check_trail) {
        walk->check_trail = rh_trail_create(walk->search, walk->furnace);
        walk->check_timing = rh_timing_create(walk->search->host, walk->search->problem);
    }
    check_times(walk);
    check_price(walk);
}

#endif
