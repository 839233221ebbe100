/* Holds the kernel to the general timing, and a resumed run to a whole one. */
#include "search/jump.h"

#ifdef REHEAT_DEBUG

#include <assert.h>

/* Checking every step would make the tests crawl. */
#define CHECK_ONE_IN 16

/* A neighbourhood of its own keeps a check from changing what the search does next. */
typedef struct RhNeighbourhoodCheck {
    int64_t calls;
    RhSearch search;
    RhNeighbourhood *fresh;
    RhChoice exported;
    RhTiming *timing;
} RhNeighbourhoodCheck;

static void check_times(RhNeighbourhoodCheck *check, const RhChoice *choice)
{
    RhNeighbourhood *fresh = check->fresh;
    RhTiming *timing = check->timing;

    timing->count = fresh->horizon;
    rh_neighbourhood_export(fresh, choice, &check->exported);

    bool timed = rh_timing_earliest(timing, &check->exported);

    if (timing->undecided)
        return;
    assert(timed);
    for (int i = 0; i < fresh->horizon; i++) {
        assert(timing->discharge[i] == fresh->discharge[i]);
        assert(!choice->pacing || timing->charge[i] == fresh->charge[i]);
    }
    for (int k = 0; k < check->search.problem->furnace_count; k++)
        assert(fresh->first[k] < 0 || timing->charge[fresh->first[k]] == fresh->first_charge[k]);
}

void rh_neighbourhood_check(RhNeighbourhood *hood)
{
    const RhSearch *search = hood->search;

    if (!hood->kernel || hood->kernel->frozen > search->problem->finished ||
        !rh_overrun_is_zero(&hood->score.overrun))
        return;
    if (!hood->check)
        hood->check = RH_NEW(search->host, RhNeighbourhoodCheck, 1);

    RhNeighbourhoodCheck *check = hood->check;

    if (check->fresh == hood || check->calls++ % CHECK_ONE_IN != 0)
        return;
    if (!check->fresh) {
        check->search = *search;
        check->fresh = rh_neighbourhood_create(&check->search, true);
        check->fresh->check = check;
        check->exported = rh_search_new_choice(search);
        check->timing = rh_timing_create(search->host, search->problem);
    }
    check->fresh->kernel->tail = hood->kernel->tail;
    check->fresh->kernel->costs = hood->kernel->costs;
    rh_neighbourhood_stage(check->fresh, (RhStretch){0, hood->to}, hood->horizon, &hood->current);
    assert(rh_score_compare(&check->fresh->score, &hood->score) == 0);
    check_times(check, &hood->current);
}

#endif
