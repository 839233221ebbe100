/* A rolling list, read from the text of a CSV file. */
#ifndef REHEAT_IMPORT_LIST_H
#define REHEAT_IMPORT_LIST_H

#include "import/columns.h"
#include "import/date.h"
#include "import/faults.h"

/* All that a "sep=" line or the user may name. */
#define RH_SEPARATORS ",;\t|:^~"

/* The user's word on what one of the file's headers means. */
typedef struct RhMapping {
    const char *header;
    RhBilletColumn column; /* RH_COL_NONE skips it */
} RhMapping;

typedef enum RhRepeatedHour {
    RH_REPEATED_REFUSE,
    RH_REPEATED_FIRST,
    RH_REPEATED_SECOND
} RhRepeatedHour;

/* All zeroes leaves everything to the file, in UTC. */
typedef struct RhListOptions {
    char separator, decimal_mark;
    RhDateOrders date_order;
    RhZone zone;
    bool
        zone_is_given; /* by the user for this file, so a header may name one that we do not know */
    RhRepeatedHour repeated_hour;
    int mapping_count;
    RhMapping *mappings;
    const RhUnit *units[RH_COL_COUNT];
} RhListOptions;

typedef struct RhListedBillet {
    int line;     /* 0 for a stored billet */
    uint32_t bad; /* bit k: the cell of column k was refused */
    RhCellValue values[RH_COL_COUNT];
} RhListedBillet;

/* Where the file has one of the table's columns, and what its header says of it. */
typedef struct RhHeading {
    int position; /* from 0; -1 if the file lacks the column */
    const char *text;
    const RhUnit *unit; /* may be NULL */
    RhTime offset;      /* of its times from UTC, or RH_UNSET */
} RhHeading;

typedef struct RhList {
    RhHeading headings[RH_COL_COUNT];
    int count;
    RhListedBillet *billets; /* in the file's order */
    RhFaults faults;

    /* These help to tell whether the text was decoded rightly. Foreign means not ASCII. */
    bool knows_foreign_header, knows_foreign_unit;
    int foreign_line; /* the first with a foreign id or name, or 0 */
} RhList;

/* The text is valid UTF-8. Whatever is wrong with it is in the list's faults. */
RhList *rh_list_read(const RhHost *host, RhSpan text, const RhListOptions *options);

/* Records a fault in one of a billet's cells. The complaint goes on from the cell's name. */
void rh_list_refuse(RhList *list, RhListedBillet *billet, RhBilletColumn column,
                    const char *complaint, const char *hint);

static inline bool rh_list_has(const RhList *list, RhBilletColumn column)
{
    return list->headings[column].position >= 0;
}

#endif
