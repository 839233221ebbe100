#include "thermal/heating_estimate.h"

#include <math.h>

/* The range that test_hurry.c samples. The head is the last zone's lead over the target. */
#define THINNEST_MM 50.0
#define THICKEST_MM 450.0
#define LEAST_TARGET_C 1000.0
#define LEAST_HEAD_C 10.0
#define MOST_HEAD_C 200.0
#define LEAST_ABSORPTION 0.5
#define LEAST_HOT_SHARE 0.4 /* of the length, in zones no cooler than the last */
#define LEAST_PLACE 2.0

/* The error grows with thickness over width, until the section is this stout. */
#define SLAB_ERROR 0.01
#define ONE_ZONE_ERROR_PER_SHAPE 0.04
#define ZONES_ERROR_PER_SHAPE 0.1
#define STOUT_SHAPE 0.4

/* From a short heating time to a long one. Each lies on a node, some steps below the last zone. */
static const struct {
    int target_steps, place;
} samples[] = {{2, 2}, {1, 5}, {1, RH_CHARGE_NODES - 1}};

/* They never fall and rise again, and enough of their length is hot. */
static bool are_usual(const RhZones *zones)
{
    double length = 0, hot_length = 0;
    bool fell = false;

    for (int i = 0; i < zones->count; i++) {
        const RhFurnaceZone *zone = &zones->items[i];
        double rise_c = i > 0 ? zone->temp_c - zone[-1].temp_c : 0;

        if (zone->absorption < LEAST_ABSORPTION || (fell && rise_c > 0))
            return false;
        fell |= rise_c < 0;
        length += zone->length;
        hot_length += zone->temp_c >= rh_zones_last_c(zones) ? zone->length : 0;
    }
    return hot_length >= LEAST_HOT_SHARE * length;
}

double rh_estimate_error(const RhZones *zones, const RhHeatingQuery *query)
{
    RhSection section = query->section;
    double head_c = rh_zones_last_c(zones) - query->target_c;
    double per_shape = zones->count == 1 ? ONE_ZONE_ERROR_PER_SHAPE : ZONES_ERROR_PER_SHAPE;

    if (section.thickness_mm < THINNEST_MM || section.thickness_mm > THICKEST_MM ||
        query->target_c < LEAST_TARGET_C || head_c < LEAST_HEAD_C || head_c > MOST_HEAD_C ||
        query->first_place < LEAST_PLACE || !are_usual(zones))
        return INFINITY;
    return SLAB_ERROR + per_shape * fmin(section.thickness_mm / section.width_mm, STOUT_SHAPE);
}

RhHeatingCurve rh_estimate_curve(RhHeatingTable *table, const RhZones *zones, RhHeatingQuery query)
{
    RhSection slab = {query.section.thickness_mm, INFINITY};
    double top_step = floor(rh_zones_last_c(zones) / RH_TARGET_STEP_C), slab_log_s[3], log_s[3];

    for (int i = 0; i < 3; i++) {
        double target_c = RH_TARGET_STEP_C * (top_step - samples[i].target_steps);

        log_s[i] = rh_heating_log_s(table, query.steel, query.section, target_c, samples[i].place);
        slab_log_s[i] = rh_heating_log_s(table, query.steel, slab, target_c, samples[i].place);
    }
    query.section = slab;

    RhHeatingCurve curve;

    rh_heating_curve(table, &query, INFINITY, &curve);
    for (int place = 0; place < RH_CHARGE_NODES; place++) {
        if (curve.seconds[place] == 0)
            continue;

        double x = log(curve.seconds[place]);
        int i = x > slab_log_s[1];
        double share = (x - slab_log_s[i]) / (slab_log_s[i + 1] - slab_log_s[i]);

        /* Narrow faces never make a billet slower. */
        curve.seconds[place] = exp(fmin(x, log_s[i] + share * (log_s[i + 1] - log_s[i])));
    }
    return curve;
}
