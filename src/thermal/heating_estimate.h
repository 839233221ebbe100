/*
 * A quick estimate of a heating table's curve, from few of its nodes.
 *
 * A wide slab needs conduction in one dimension only, so its nodes are cheap. The narrow faces
 * shorten its time by a share that grows smoothly with that time, and three samples give the share.
 */
#ifndef REHEAT_THERMAL_HEATING_ESTIMATE_H
#define REHEAT_THERMAL_HEATING_ESTIMATE_H

#include "thermal/heating_table.h"

/*
 * The share by which the estimate may miss the table's curve either way, as sampling shows.
 * INFINITY where it has not been sampled.
 */
double rh_estimate_error(const RhZones *zones, const RhHeatingQuery *query);

/* The table must have these zones, and the error must be finite. */
RhHeatingCurve rh_estimate_curve(RhHeatingTable *table, const RhZones *zones, RhHeatingQuery query);

#endif
