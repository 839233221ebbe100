#include "plan/hurry.h"

/*
 * An outage decides the furnaces of the prompt finish, and the turn of a billet that it traps. With
 * other heating times, either can move both ways.
 */
bool rh_hurry_is_safe(const RhPlan *plan)
{
    RhTime from = plan->starts_at;

    if (!plan->may_hurry || (plan->max_delay == RH_UNSET && !rh_plan_is_under_way(plan)))
        return plan->may_hurry;
    for (int i = 0; i < plan->billet_count; i++)
        if (rh_billet_is_inside(&plan->billets[i]))
            from = rh_earlier(from, plan->billets[i].charged_at);
    for (int k = 0; k < plan->furnace_count; k++)
        if (rh_windows_after(&plan->furnaces[k].outages, from) < plan->furnaces[k].outages.count)
            return false;
    return true;
}

const RhPlan *rh_hurry_lenient_plan(const RhHost *host, const RhPlan *plan)
{
    if (!plan->hurry)
        return plan;

    RhPlan *copy = RH_NEW(host, RhPlan, 1);

    *copy = *plan;
    copy->billets = RH_NEW(host, RhBillet, plan->billet_count);
    copy->left_out_count = 0;
    copy->prompt_finish = RH_UNSET;
    /* Once to undo the cut, and once to make up for the shorter heating times. */
    copy->max_overstay += 2 * plan->overstay_cut;
    for (int i = 0; i < plan->billet_count; i++) {
        copy->billets[i] = plan->billets[i];
        if (plan->billets[i].least_polylines)
            copy->billets[i].polylines = plan->billets[i].least_polylines;
    }
    return copy;
}
