#include "model/floor.h"

#include "model/floor_market.h"

/* Far more than the rounding of the sums, so that the floor stays below a schedule that meets it. */
#define ROUNDING_MARGIN 1e-10

/* The billet's own fuel, and its share of a full furnace's span while it heats. */
static double packed_billet_gj(const RhOutline *outline, int i, int k)
{
    const RhOutlineBillet *least = &outline->billets[i];
    RhTime stay = rh_earlier(least->heating, rh_later(least->discharge - outline->now, 0));
    double span_gj = outline->plan->billets[i].charged_at != RH_UNSET
                         ? rh_outline_span_gj(outline, k, outline->now, least->discharge)
                         : outline->furnaces[k].span_gj_s * rh_seconds(stay);

    return rh_outline_own_gj(outline, i, k) + rh_outline_load(outline, i, k) * span_gj;
}

/* What is still to burn if no billet waited and every working furnace were always full. */
static double packed_gj(const RhHost *host, const RhOutline *outline)
{
    const RhPlan *plan = outline->plan;
    double total_gj =
        rh_outline_holding_gj(outline, outline->billets[plan->billet_count - 1].discharge);

    for (int i = outline->finished; i < plan->billet_count; i++) {
        double least_gj = INFINITY;

        rh_poll_at(host, i);
        for (int k = 0; k < plan->furnace_count; k++)
            if (rh_set_has(outline->billets[i].furnaces, k))
                least_gj = fmin(least_gj, packed_billet_gj(outline, i, k));
        total_gj += least_gj;
    }
    return total_gj;
}

double rh_floor_energy_gj(const RhHost *host, const RhProblem *problem, bool relaxed)
{
    if (problem->count == 0)
        return 0;

    RhOutline outline = rh_outline_build(host, problem, relaxed);
    double rest_gj = packed_gj(host, &outline);

    if (problem->finished < problem->count)
        rest_gj = fmax(rest_gj, rh_cases_floor_gj(host, &outline));
    rh_release(host, outline.billets);
    return outline.past_gj + rest_gj - ROUNDING_MARGIN * (fabs(outline.past_gj) + fabs(rest_gj));
}
