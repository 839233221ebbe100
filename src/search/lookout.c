#include "search/lookout.h"

#include <string.h>

/* The delay that is tried. A shorter one would vanish in the slack of single billets. */
#define PROBE_S 300

RhLookout rh_lookout_create(const RhSearch *search)
{
    return (RhLookout){.timing = rh_timing_create(search->host, search->problem),
                       .charge = RH_NEW(search->host, int32_t, search->problem->count)};
}

static double loss_at(const RhLossCurve *curve, int32_t wait)
{
    float scaled = (float)wait * curve->scale + RH_LOSS_OFFSET;
    int32_t place;

    memcpy(&place, &scaled, sizeof place);
    place = rh_min(place - RH_LOSS_OFFSET_BITS, RH_LOSS_LAST_PLACE);

    const float *knot = &curve->knots[place / RH_LOSS_STEP];

    return knot[0] + (double)(knot[1] - knot[0]) * (place % RH_LOSS_STEP) / RH_LOSS_STEP;
}

double rh_lookout_price(RhLookout *lookout, const RhTariff *tariff, const RhChoice *choice,
                        int horizon)
{
    RhTiming *timing = lookout->timing;
    const RhProblem *problem = timing->problem;
    double ticks = 0;

    if (horizon == problem->count)
        return 0;
    rh_timing_lenient(timing, choice);
    if (!rh_overrun_is_zero(&timing->overrun))
        return 0;
    memcpy(lookout->charge, timing->charge, sizeof(int32_t) * (size_t)problem->count);
    timing->discharge[horizon - 1] += PROBE_S;
    if (!rh_timing_settle(timing, choice))
        return 0;
    for (int i = horizon; i < problem->count; i++) {
        int32_t release = problem->tasks[i].release;

        if (tariff->loss[i])
            ticks += tariff->per_kj[choice->furnace[i]] *
                     (loss_at(tariff->loss[i], timing->charge[i] - release) -
                      loss_at(tariff->loss[i], lookout->charge[i] - release));
    }
    return 0 * ticks / PROBE_S + 20 * (tariff->per_span_s[0] + tariff->per_held_s[0]);
}
