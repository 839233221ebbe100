/*
 * What estimated heating times mean for the rest of a plan.
 *
 * A hurried billet's ordinary time lies between its `least_polylines` and its `polylines`. A plan
 * with such billets is stricter than the ordinary one, so its valid schedules are valid there too.
 */
#ifndef REHEAT_PLAN_HURRY_H
#define REHEAT_PLAN_HURRY_H

#include "plan/plan.h"

/* Whether the plan allows a hurry, and no outage forbids it. Its windows must be merged. */
bool rh_hurry_is_safe(const RhPlan *plan);

/*
 * A copy that is more lenient than the ordinary plan, for lower bounds. It has no prompt_finish.
 * A plan that is not hurried is returned as it is.
 */
const RhPlan *rh_hurry_lenient_plan(const RhHost *host, const RhPlan *plan);

#endif
