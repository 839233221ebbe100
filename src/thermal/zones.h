/* The time that a billet needs in a furnace, worked out directly by conduction. */
#ifndef REHEAT_THERMAL_ZONES_H
#define REHEAT_THERMAL_ZONES_H

#include "thermal/conduction.h"

#define RH_MAX_ZONES 32
#define RH_DEFAULT_ABSORPTION 0.7

/* The core only nears the temperature around it, so the last zone must be this much hotter. */
#define RH_LEAST_HEAD_C 1.0

/* For every figure that is worked out directly. The cells are as rh_cells_for takes them. */
#define RH_DIRECT_CELLS 16
#define RH_DIRECT_PRECISION 1e-4

typedef struct RhZone {
    double temp_c, absorption;
    double length; /* in any unit: only its share of the whole counts */
} RhZone;

/* From the charging end to the discharging end. */
typedef struct RhZones {
    int count;
    const RhZone *items;
} RhZones;

static inline RhSurroundings rh_zone_surroundings(const RhZone *zone)
{
    return (RhSurroundings){.temp_c = zone->temp_c, .absorption = zone->absorption};
}

static inline double rh_zones_last_c(const RhZones *zones)
{
    return zones->items[zones->count - 1].temp_c;
}

static inline bool rh_zones_reach(const RhZones *zones, double target_c)
{
    return target_c <= rh_zones_last_c(zones) - RH_LEAST_HEAD_C;
}

bool rh_zones_equal(const RhZones *a, const RhZones *b);

/* rh_cells_for in the zone that needs the most. */
int rh_zones_cells(const RhZones *zones, RhSection section, int thick_cells);

/*
 * The seconds in which a body, charged evenly warm and carried through the zones at a steady pace,
 * leaves with its core at the target. The zones must reach the target. The result is 0 for a body
 * that is there already, and is sought to within the share `precision` of itself.
 */
double rh_zones_heating_s(const RhZones *zones, RhBody *body, double charge_c, double target_c,
                          double precision);

#endif
