/*
 * Where the mill is behind the caster, a second that is lost stays lost: hot billets wait that much
 * longer for room, and the furnaces burn that much longer. Where it is not, the next wait for an
 * arrival makes it up. The timing of the best schedule so far tells which is the case.
 */
#include "search/delay_price.h"

/* A hot billet that waits this long is taken to be waiting for room. */
#define LONG_WAIT_S 900

/* A delay is charged for those among so many billets, each twice, since others follow. */
#define NEAR_BILLETS 120
#define WAITS_EACH 2

/* This share of a delay is taken to last even where the mill will have to wait for arrivals. */
#define LASTING_SHARE 0.1

static bool waits_long(const RhTiming *timing, const RhTariff *tariff, int i)
{
    return tariff->loss[i] && timing->charge[i] > timing->problem->tasks[i].release + LONG_WAIT_S;
}

/* From this end, a mill that rolled without a gap would finish just when the arrivals let it. */
static int32_t last_harmless_end(const RhProblem *problem, int end)
{
    int32_t time = problem->tasks[problem->count - 1].earliest;

    for (int i = end; i < problem->count; i++)
        time -= problem->tasks[i - 1].mill_gap;
    return time;
}

RhDelayPrice rh_price_delay(const RhTiming *timing, const RhTariff *tariff, RhFurnaceSet working,
                            int end)
{
    const RhProblem *problem = timing->problem;
    double cooling = 0, standing = 0;

    for (int i = end; i < rh_min(end + NEAR_BILLETS, timing->count); i++)
        if (waits_long(timing, tariff, i))
            cooling += WAITS_EACH * rh_tariff_per_wait(tariff, i);
    for (int k = 0; k < problem->furnace_count; k++)
        standing += tariff->per_held_s[k] + (rh_set_has(working, k) ? tariff->per_span_s[k] : 0);
    return (RhDelayPrice){.expected = timing->discharge[end - 1],
                          .lasts_from = last_harmless_end(problem, end),
                          .per_s = cooling + LASTING_SHARE * standing,
                          .per_lasting_s = (1 - LASTING_SHARE) * standing};
}
