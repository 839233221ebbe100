/* Turns cells into values, in the way of writing numbers and dates that the whole file shows. */
#ifndef REHEAT_IMPORT_CELLS_H
#define REHEAT_IMPORT_CELLS_H

#include "import/csv.h"
#include "import/list.h"

/* Starts with its first three members set and the rest zero. */
typedef struct RhCellReader {
    RhList *list;
    const RhListOptions *options;
    char separator;

    bool shows_point, shows_comma; /* as its decimal mark */
    RhDateOrders date_orders;      /* that fit the dates so far; 0 before the first */
    int date_order_line;           /* the line that last narrowed them */
    bool told_size, told_midnight; /* each notice is given once */
} RhCellReader;

/* Notes what a cell settles. Every cell is studied before the first is read. */
void rh_cell_study(RhCellReader *reader, int line, RhBilletColumn column, RhCsvCell cell);

/* Sets the billet's value in that column, or refuses the cell. */
void rh_cell_read(RhCellReader *reader, RhListedBillet *billet, RhBilletColumn column,
                  RhCsvCell raw);

#endif
