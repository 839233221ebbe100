/* The server's time zones, in the form that the core takes. */
#ifndef REHEAT_PG_ZONE_H
#define REHEAT_PG_ZONE_H

#include "pg/compat.h"

#include "pgtime.h"

#include "base/zone.h"

/* For the TimeZone setting, pass session_timezone. */
RhZone rh_zone_of(pg_tz *rules);

#endif
