#include "pg/zone.h"

static RhTime offset_at(const void *rules, RhTime instant)
{
    pg_time_t seconds = instant / RH_SECOND - (instant % RH_SECOND < 0) + RH_EPOCH_UNIX_S;
    const struct pg_tm *local = pg_localtime(&seconds, rules);

    return local ? local->tm_gmtoff * RH_SECOND : 0;
}

RhZone rh_zone_of(pg_tz *rules)
{
    return (RhZone){.name = pg_get_timezone_name(rules), .offset_at = offset_at, .rules = rules};
}
