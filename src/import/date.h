/* Dates and times of day as people write them, and the instants that they mean in a zone. */
#ifndef REHEAT_IMPORT_DATE_H
#define REHEAT_IMPORT_DATE_H

#include "base/zone.h"

typedef enum RhDateOrder {
    RH_DMY,
    RH_MDY,
    RH_YMD,
    RH_DATE_ORDERS
} RhDateOrder;

/* Bit k stands for order k. */
typedef unsigned RhDateOrders;

#define RH_ANY_DATE_ORDER 7u

typedef struct RhWrittenDate {
    RhDateOrders orders;          /* under which it is a date; all, if its form leaves no doubt */
    RhTime local[RH_DATE_ORDERS]; /* the clock's reading under each, counted like an instant */
    RhTime offset;                /* from UTC, or RH_UNSET if it gives none */
    bool has_time;
} RhWrittenDate;

/* Reads folded text. If it is no date, `orders` is 0. */
RhWrittenDate rh_date_read(const char *text);

/* Reads all of a folded "z", "utc", "+08:00" or "utc+8". East is positive, as in ISO 8601. */
bool rh_offset_read(const char *text, RhTime *offset);

/*
 * The instants at which a zone's clocks show a local time, earliest first. There is none in the
 * hour that they skip, and there are two in the hour that they repeat.
 */
int rh_zone_instants(const RhZone *zone, RhTime local, RhTime instants[2]);

#endif
