#include "pg/rows.h"

#include <math.h>

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/syscache.h"
#include "utils/timestamp.h"
#include "utils/tuplestore.h"
#include "utils/typcache.h"

struct RhRows {
    RhCall *call;
    TupleDesc columns;
    Tuplestorestate *store; /* NULL unless the rows are returned */
    MemoryContext memory;   /* holds the values of one row */
    Datum *values;
    bool *nulls;
    int next; /* columns are mostly put in order, so a search starts here */
};

static void begin_row(RhRows *rows)
{
    for (int i = 0; i < rows->columns->natts; i++)
        rows->nulls[i] = true;
    rows->next = 0;
    MemoryContextReset(rows->memory);
    rh_poll(&rows->call->host);
}

static RhRows *create_rows(RhCall *call, TupleDesc columns)
{
    RhRows *rows = RH_NEW(&call->host, RhRows, 1);

    rows->call = call;
    rows->columns = columns;
    rows->memory = AllocSetContextCreate(call->memory, "reheat row", 0, 8192, 8192);
    rows->values = RH_NEW(&call->host, Datum, columns->natts);
    rows->nulls = RH_NEW(&call->host, bool, columns->natts);
    begin_row(rows);
    return rows;
}

RhRows *rh_rows_returned(RhCall *call)
{
    ReturnSetInfo *result = (ReturnSetInfo *)call->fcinfo->resultinfo;
    TupleDesc columns;

    if (!result || !IsA(result, ReturnSetInfo) || !(result->allowedModes & SFRM_Materialize))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-valued function called in context that cannot accept a set"));
    if (get_call_result_type(call->fcinfo, NULL, &columns) != TYPEFUNC_COMPOSITE)
        elog(ERROR, "return type must be a row type");

    RhRows *rows = create_rows(call, columns);
    MemoryContext before = MemoryContextSwitchTo(result->econtext->ecxt_per_query_memory);

    rows->store = tuplestore_begin_heap((result->allowedModes & SFRM_Materialize_Random) != 0,
                                        false, work_mem);
    result->returnMode = SFRM_Materialize;
    result->setResult = rows->store;
    result->setDesc = CreateTupleDescCopy(columns);
    MemoryContextSwitchTo(before);
    return rows;
}

RhRows *rh_rows_of_type(RhCall *call, const char *name)
{
    Oid type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                               ObjectIdGetDatum(call->schema));

    if (!OidIsValid(type))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("type %s does not exist", name),
                errhint("Run ALTER EXTENSION reheat UPDATE."));
    return create_rows(call, lookup_rowtype_tupdesc_copy(type, -1));
}

Oid rh_rows_type(const RhRows *rows)
{
    return rows->columns->tdtypeid;
}

void rh_put_datum(RhRows *rows, const char *column, Oid type, Datum value)
{
    int count = rows->columns->natts;

    for (int tried = 0; tried < count; tried++) {
        int i = (rows->next + tried) % count;
        Form_pg_attribute attribute = TupleDescAttr(rows->columns, i);

        if (attribute->attisdropped || strcmp(NameStr(attribute->attname), column) != 0)
            continue;
        if (attribute->atttypid != type)
            ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                    errmsg("column %s has type %s, but reheat gives %s", column,
                           format_type_be(attribute->atttypid), format_type_be(type)));
        rows->values[i] = value;
        rows->nulls[i] = false;
        rows->next = i + 1;
        return;
    }
}

void rh_put_text(RhRows *rows, const char *column, const char *value)
{
    if (!value)
        return;

    MemoryContext before = MemoryContextSwitchTo(rows->memory);

    rh_put_datum(rows, column, TEXTOID, CStringGetTextDatum(value));
    MemoryContextSwitchTo(before);
}

void rh_put_int(RhRows *rows, const char *column, int32 value)
{
    rh_put_datum(rows, column, INT4OID, Int32GetDatum(value));
}

void rh_put_bigint(RhRows *rows, const char *column, int64 value)
{
    rh_put_datum(rows, column, INT8OID, Int64GetDatum(value));
}

void rh_put_bool(RhRows *rows, const char *column, bool value)
{
    rh_put_datum(rows, column, BOOLOID, BoolGetDatum(value));
}

void rh_put_number(RhRows *rows, const char *column, double value)
{
    if (!isnan(value))
        rh_put_datum(rows, column, FLOAT8OID, Float8GetDatum(value));
}

void rh_put_instant(RhRows *rows, const char *column, RhTime value)
{
    if (value != RH_UNSET)
        rh_put_datum(rows, column, TIMESTAMPTZOID, TimestampTzGetDatum(value));
}

void rh_put_duration(RhRows *rows, const char *column, RhTime value)
{
    if (value == RH_UNSET)
        return;

    MemoryContext before = MemoryContextSwitchTo(rows->memory);

    rh_put_datum(rows, column, INTERVALOID, rh_duration_datum(value));
    MemoryContextSwitchTo(before);
}

void rh_rows_emit(RhRows *rows)
{
    tuplestore_putvalues(rows->store, rows->columns, rows->values, rows->nulls);
    begin_row(rows);
}

Datum rh_rows_datum(RhRows *rows)
{
    Datum row = HeapTupleGetDatum(heap_form_tuple(rows->columns, rows->values, rows->nulls));

    begin_row(rows);
    return row;
}
