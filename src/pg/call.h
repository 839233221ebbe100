/*
 * One call of a SQL function: its memory, its clock, its arguments, and the host for the core.
 *
 *     RhCall *call = rh_call_begin(fcinfo);
 *     RhRows *rows = rh_rows_returned(call);
 *     ...
 *     rh_call_end(call);
 *     return (Datum)0;
 *
 * Between the two, palloc draws on the call's memory too. An error needs no cleaning up.
 */
#ifndef REHEAT_PG_CALL_H
#define REHEAT_PG_CALL_H

#include "pg/compat.h"

#include "datatype/timestamp.h"
#include "portability/instr_time.h"
#include "utils/snapshot.h"

#include "base/host.h"

typedef struct RhCall {
    RhHost host; /* enforces reheat.max_time and reheat.max_memory; an instant is a TimestampTz */
    FunctionCallInfo fcinfo;
    Oid schema;           /* the extension's */
    MemoryContext caller; /* outlives the call: build a scalar result in it */
    MemoryContext root;   /* all of the call's memory */
    MemoryContext memory; /* where the host allocates now */
    Snapshot snapshot;    /* see rh_snapshot */
    instr_time began;
    RhTime search_from, search_until; /* see rh_call_limit_search */
    RhTime last_notice;
} RhCall;

RhCall *rh_call_begin(FunctionCallInfo fcinfo);

/* Frees all that the call allocated, but for the rows that it returns. */
void rh_call_end(RhCall *call);

RhTime rh_call_elapsed(const RhCall *call);

/*
 * Makes the host's poll run from 0 to 1 between these two times, which count from the start of the
 * call. With RH_UNSET for `until`, as at first, it stays at 0.
 */
void rh_call_limit_search(RhCall *call, RhTime from, RhTime until);

/* All that is allocated after a push is freed by its pop. Pairs may nest. */
void rh_call_push_memory(RhCall *call);
void rh_call_pop_memory(RhCall *call);

/* The argument at a position from 0. Raises 22004 if it is NULL. */
Datum rh_required_argument(const RhCall *call, int position, const char *name);

/* RH_UNSET for NULL. Raises 22023 outside the years 1 to 9999. */
RhTime rh_instant_argument(const RhCall *call, int position, const char *name);

/* Raises 22023 outside the years 1 to 9999. */
RhTime rh_checked_instant(TimestampTz instant, const char *name);

/* A day counts as 24 hours. Raises 22023 if it has months, is negative or is over 366 days. */
RhTime rh_checked_duration(const Interval *interval, const char *name);

/* An interval of hours, minutes and seconds alone, which adds the same in every time zone. */
Datum rh_duration_datum(RhTime duration);

#endif
