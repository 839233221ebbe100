#include "search/start_times.h"

#include <string.h>

/* With this many free furnaces or fewer, every subset of them is moved together. */
#define ALL_SUBSETS_UP_TO 4
#define MAX_DIRECTIONS (2 * RH_MAX_FURNACES + 1)

/* The scan looks this far ahead, in steps that grow by a half. */
#define SCAN_FIRST_S 48
#define SCAN_LAST_S 20000
#define SCAN_ROUNDS 4

#define POLISH_FIRST_S 32

/* Billets timed in one call, so that a large plan gets a rougher polish and not a slow one. */
#define WORK_LIMIT 6000000

typedef struct Descent {
    RhSearch *search;
    RhChoice *choice;
    RhScore score;
    int first[RH_MAX_FURNACES]; /* each furnace's first billet, or -1 if its start is not free */
    int direction_count;
    RhFurnaceSet directions[MAX_DIRECTIONS]; /* the first is every free furnace */
    bool takes_ties;
    int trials_left;
} Descent;

/* A start before the first charge holds nothing back, and a step from there would do nothing. */
static void snap_to_first_charges(Descent *descent)
{
    const RhTiming *timing = rh_decoder_timing(descent->search->decoder);

    if (!rh_objective_is_fuel(&descent->search->request->objective))
        return;
    for (int k = 0; k < descent->search->problem->furnace_count; k++)
        if (descent->first[k] >= 0)
            descent->choice->start[k] = timing->charge[descent->first[k]];
}

static void list_directions(Descent *descent, RhFurnaceSet free)
{
    if (__builtin_popcount(free) <= ALL_SUBSETS_UP_TO) {
        for (RhFurnaceSet subset = free; subset != 0; subset = (subset - 1) & free)
            descent->directions[descent->direction_count++] = subset;
        return;
    }
    descent->directions[descent->direction_count++] = free;
    for (RhFurnaceSet rest = free; rest != 0; rest &= rest - 1) {
        descent->directions[descent->direction_count++] = rh_set_of(rh_set_first(rest));
        descent->directions[descent->direction_count++] = free & ~rh_set_of(rh_set_first(rest));
    }
}

static Descent begin(RhSearch *search, RhChoice *choice)
{
    const RhProblem *problem = search->problem;
    Descent descent = {.search = search,
                       .choice = choice,
                       .score = rh_decode_quick(search->decoder, choice),
                       .trials_left = WORK_LIMIT / (problem->count + 1)};
    RhFurnaceSet free = 0;

    search->evaluations++;
    memset(descent.first, -1, sizeof descent.first);
    for (int i = problem->count - 1; i >= 0; i--) {
        if (!problem->hearths[choice->furnace[i]].started) {
            descent.first[choice->furnace[i]] = i;
            free |= rh_set_of(choice->furnace[i]);
        }
    }
    list_directions(&descent, free);
    if (rh_overrun_is_zero(&descent.score.overrun))
        snap_to_first_charges(&descent);
    return descent;
}

/* Sets the starts to `from`, with those in `furnaces` shifted, if that is an improvement. */
static bool try_shift(Descent *descent, const int32_t *from, RhFurnaceSet furnaces, int32_t seconds)
{
    RhSearch *search = descent->search;
    RhChoice trial = *descent->choice;

    if (descent->trials_left <= 0 || rh_search_is_late(search))
        return false;
    for (int k = 0; k < search->problem->furnace_count; k++)
        trial.start[k] = rh_max(0, from[k] + (rh_set_has(furnaces, k) ? seconds : 0));

    RhScore score = rh_decode_quick(search->decoder, &trial);

    descent->trials_left--;
    search->evaluations++;
    if (rh_score_compare(&score, &descent->score) >= (descent->takes_ties ? 1 : 0))
        return false;
    *descent->choice = trial;
    descent->score = score;
    if (rh_overrun_is_zero(&score.overrun))
        snap_to_first_charges(descent);
    return true;
}

static void descend(Descent *descent, int32_t largest_step)
{
    const int32_t *start = descent->choice->start;

    for (int32_t step = largest_step; step >= 1;) {
        bool moved = false;

        for (int d = 0; d < descent->direction_count; d++)
            moved |= try_shift(descent, start, descent->directions[d], step) ||
                     try_shift(descent, start, descent->directions[d], -step);
        if (!moved)
            step /= 2;
    }
}

static bool scan(Descent *descent)
{
    bool moved = false;

    for (int d = 0; d < descent->direction_count; d++) {
        RhChoice from = *descent->choice;

        for (int32_t step = SCAN_FIRST_S; step <= SCAN_LAST_S; step += step / 2) {
            moved |= try_shift(descent, from.start, descent->directions[d], step);
            moved |= try_shift(descent, from.start, descent->directions[d], -step);
        }
    }
    return moved;
}

/* Cold billets burn the same whenever the work begins, so begin as soon as costs nothing. */
static void pull_forward(Descent *descent)
{
    int32_t soonest = RH_FAR;

    for (int k = 0; k < descent->search->problem->furnace_count; k++)
        if (descent->first[k] >= 0)
            soonest = rh_min(soonest, descent->choice->start[k]);
    descent->takes_ties = true;
    for (int32_t step = soonest; step > 0 && descent->direction_count > 0;
         step = step == 1 ? 0 : rh_min((step + 1) / 2, soonest))
        if (try_shift(descent, descent->choice->start, descent->directions[0], -step))
            soonest -= step;
}

RhScore rh_polish_start_times(RhSearch *search, RhChoice *choice)
{
    Descent descent = begin(search, choice);

    descend(&descent, POLISH_FIRST_S);
    pull_forward(&descent);
    return descent.score;
}

RhScore rh_best_start_times(RhSearch *search, RhChoice *choice)
{
    Descent descent = begin(search, choice);

    descend(&descent, 4096);
    for (int round = 0; round < SCAN_ROUNDS && scan(&descent); round++)
        descend(&descent, 1024);
    return descent.score;
}
