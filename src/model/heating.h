/* How warm a billet is when it is charged, and how long it must then stay. */
#ifndef REHEAT_MODEL_HEATING_H
#define REHEAT_MODEL_HEATING_H

#include "model/plan.h"

/* Builds the ramps and cooling tables. Part of rh_plan_prepare. */
void rh_heating_prepare(const RhHost *host, RhPlan *plan, RhFindings *findings);

/* Never rises with the wait (15). A wait below 0 counts as 0. */
double rh_charge_temp(const RhPlan *plan, const RhBillet *billet, double wait_s);

/* The billet's own, or its ramp at the wait rounded up to a whole second. */
RhTime rh_heating_time(const RhBillet *billet, int furnace, RhTime charge_at);

/* The billet's own, or its heating time at that charge plus the line's max_overstay. */
RhTime rh_max_residence(const RhPlan *plan, const RhBillet *billet, int furnace, RhTime charge_at);

#endif
