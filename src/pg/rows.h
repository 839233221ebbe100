/*
 * Builds rows of a composite type by column name.
 *
 * A column that is not put is NULL, and one that the type lacks is passed over. So the library
 * serves an older SQL version, and the same code fills a function's row and a table's.
 */
#ifndef REHEAT_PG_ROWS_H
#define REHEAT_PG_ROWS_H

#include "pg/call.h"

typedef struct RhRows RhRows;

/* The rows of a function that RETURNS SETOF a composite type. Add each with rh_rows_emit. */
RhRows *rh_rows_returned(RhCall *call);

/* Rows of one of the extension's types or tables. Take each with rh_rows_datum. */
RhRows *rh_rows_of_type(RhCall *call, const char *name);

void rh_put_text(RhRows *rows, const char *column, const char *value); /* NULL gives NULL */
void rh_put_int(RhRows *rows, const char *column, int32 value);
void rh_put_bigint(RhRows *rows, const char *column, int64 value);
void rh_put_bool(RhRows *rows, const char *column, bool value);
void rh_put_number(RhRows *rows, const char *column, double value);   /* NAN gives NULL */
void rh_put_instant(RhRows *rows, const char *column, RhTime value);  /* RH_UNSET gives NULL */
void rh_put_duration(RhRows *rows, const char *column, RhTime value); /* RH_UNSET gives NULL */

/* A value of any type. It must last until the row is emitted or taken. */
void rh_put_datum(RhRows *rows, const char *column, Oid type, Datum value);

/* Each of these ends a row and begins the next. The datum is in the current memory context. */
void rh_rows_emit(RhRows *rows);
Datum rh_rows_datum(RhRows *rows);

Oid rh_rows_type(const RhRows *rows);

#endif
