/* Numbers and durations as people write them: 1.250,5  24,5 t  90 min  1h30m  01:30:00. */
#ifndef REHEAT_IMPORT_QUANTITY_H
#define REHEAT_IMPORT_QUANTITY_H

#include "import/columns.h"

typedef enum RhQuantityStatus {
    RH_QUANTITY_OK,
    RH_QUANTITY_NO_UNIT,   /* a bare number under no unit; the value is that number */
    RH_QUANTITY_TWO_PARTS, /* 1:30 under no unit that tells hours from minutes */
    RH_QUANTITY_BAD_UNIT,
    RH_QUANTITY_BAD_NUMBER
} RhQuantityStatus;

typedef struct RhQuantity {
    RhQuantityStatus status;
    double value; /* in the table's unit, or seconds */
} RhQuantity;

/*
 * Reads folded text strictly with '.' or ',' as the decimal mark. The other one, a space or an
 * apostrophe may part thousands. A unit in the text overrides the column's, which may be NULL.
 */
RhQuantity rh_quantity_read(const char *text, RhCellKind kind, const RhUnit *unit, char mark);

#endif
