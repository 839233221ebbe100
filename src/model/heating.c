#include "model/heating.h"

#include <math.h>

void rh_heating_prepare(const RhHost *host, RhPlan *plan, RhFindings *findings)
{
    for (int i = 0; i < plan->billet_count; i++) {
        if (plan->billets[i].heating_time != RH_UNSET)
            continue;
        rh_findings_add(host, findings,
                        (RhFinding){.severity = RH_ERROR_DATA,
                                    .rule = "heating_time",
                                    .billet_id = plan->billets[i].id,
                                    .message = rh_format(host, "billet \"%s\" has no heating time",
                                                         plan->billets[i].id)});
    }
}

double rh_charge_temp(const RhPlan *plan, const RhBillet *billet, double wait_s)
{
    double excess = billet->arrival_temp_c - plan->ambient_temp_c;
    double surface_per_volume =
        2000 * (1 / billet->thickness_mm + 1 / billet->width_mm + 1 / billet->length_mm);

    if (excess <= 0 || wait_s <= 0)
        return billet->arrival_temp_c;
    return plan->ambient_temp_c + excess * exp(-plan->cooling_coefficient * billet->cooling_factor *
                                               surface_per_volume * wait_s);
}

RhTime rh_heating_time(const RhBillet *billet, int furnace, RhTime charge_at)
{
    if (billet->heating_time != RH_UNSET)
        return billet->heating_time;

    RhTime wait = charge_at > billet->arrives_at ? charge_at - billet->arrives_at : 0;
    RhTime wait_s = (wait + RH_SECOND - 1) / RH_SECOND;

    return RH_SECOND *
           rh_ramp_at(&billet->ramps[furnace], wait_s < INT32_MAX ? (int32_t)wait_s : INT32_MAX);
}

RhTime rh_max_residence(const RhPlan *plan, const RhBillet *billet, int furnace, RhTime charge_at)
{
    if (billet->max_residence != RH_UNSET)
        return billet->max_residence;
    return rh_heating_time(billet, furnace, charge_at) + plan->max_overstay;
}
