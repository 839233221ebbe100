/* How warm a billet is when it is charged, and how long it must then stay. */
#ifndef REHEAT_PLAN_HEATING_H
#define REHEAT_PLAN_HEATING_H

#include "plan/heating_standard.h"

/* For a billet that has no target, nor a grade that has one. */
#define RH_DEFAULT_TARGET_C 1200.0

/*
 * A time from conduction lies between the direct calculation and this share above it, as sampling
 * shows. Zones that fall and then rise again can leave the time so ill defined that it does not.
 */
#define RH_DERIVED_TOLERANCE 0.05

typedef enum RhHeatingSource {
    RH_SOURCE_BILLET,
    RH_SOURCE_STANDARD,
    RH_SOURCE_ZONES,
    RH_SOURCE_FURNACE_TEMP
} RhHeatingSource;

/* Builds the polylines and cooling tables. Part of rh_plan_prepare. */
void rh_heating_prepare(const RhHost *host, RhPlan *plan, RhFindings *findings);

/*
 * Gives the first `most` estimated billets of a hurried plan their ordinary heating times. Once
 * none is left, the plan is no longer hurried and has its own max_overstay again.
 */
void rh_heating_finish(RhPlan *plan, int most);

/* Never rises with the wait (15). A wait below 0 counts as 0. */
double rh_charge_temp(const RhPlan *plan, const RhBillet *billet, double wait_s);

/* The billet's own, or its polyline at the wait rounded up to a whole second. */
RhTime rh_heating_time(const RhBillet *billet, int furnace, RhTime charge_at);

/* Where rh_heating_time comes from. */
RhHeatingSource rh_heating_source(const RhPlan *plan, const RhBillet *billet, int furnace,
                                  RhTime charge_at);

/* The billet's own, or its heating time at that charge plus the line's max_overstay. */
RhTime rh_max_residence(const RhPlan *plan, const RhBillet *billet, int furnace, RhTime charge_at);

#endif
