#include "base/zone.h"

int rh_zone_instants(const RhZone *zone, RhTime local, RhTime instants[2])
{
    RhTime before = rh_zone_offset(zone, local - RH_DAY);
    RhTime after = rh_zone_offset(zone, local + RH_DAY);
    int count = 0;

    if (rh_zone_offset(zone, local - before) == before)
        instants[count++] = local - before;
    if (after != before && rh_zone_offset(zone, local - after) == after)
        instants[count++] = local - after;
    return count;
}
