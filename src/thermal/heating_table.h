/*
 * Heating times in one furnace for any number of billets, at the cost of a few.
 *
 * Conduction is run on a coarse grid at the nodes of a lattice in thickness, shape, target and
 * charge temperature, each when a billet first needs it. The lattice is fixed, so a billet's time
 * does not depend on what else is in its plan.
 */
#ifndef REHEAT_THERMAL_HEATING_TABLE_H
#define REHEAT_THERMAL_HEATING_TABLE_H

#include "thermal/zones.h"

/* A billet that is charged nearer its target than this, or above it, is timed from here. */
#define RH_LEAST_RISE_C 50.0

#define RH_CHARGE_NODES 11

/* Every multiple of this is a node's target. */
#define RH_TARGET_STEP_C 40.0

typedef struct RhHeatingTable RhHeatingTable;

/* `materials` has one for each RhSteel. It and the zones must outlast the table. */
RhHeatingTable *rh_heating_table_create(const RhHost *host, const RhMaterial *materials,
                                        RhZones zones);
void rh_heating_table_release(RhHeatingTable *table);

/* Gives each charge temperature a place, from 0 near the target to RH_CHARGE_NODES - 1. */
typedef struct RhChargeScale {
    const RhMaterial *material;
    double target_j_kg, first, per_node;
} RhChargeScale;

RhChargeScale rh_charge_scale(const RhMaterial *material, double target_c);
double rh_charge_place(const RhChargeScale *scale, double charge_c);

/* One billet's heating time against that place. */
typedef struct RhHeatingCurve {
    double seconds[RH_CHARGE_NODES];
} RhHeatingCurve;

/* The table's zones must reach the target. */
typedef struct RhHeatingQuery {
    RhSteel steel;
    RhSection section;
    double target_c;
    double first_place, last_place; /* the curve holds between these only, and is 0 far outside */
} RhHeatingQuery;

/* Gives up, and returns false, if a node is missing once rh_poll has reached `give_up_at`. */
bool rh_heating_curve(RhHeatingTable *table, const RhHeatingQuery *query, double give_up_at,
                      RhHeatingCurve *curve);

/* The logarithm of the time at one whole place, for which no other place is worked out. */
double rh_heating_log_s(RhHeatingTable *table, RhSteel steel, RhSection section, double target_c,
                        int place);

double rh_heating_curve_at(const RhHeatingCurve *curve, double place);

#endif
