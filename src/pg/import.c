#include "pg/import.h"

#include "access/detoast.h"
#include "miscadmin.h"

#include "import/file_limits.h"
#include "pg/charset.h"
#include "pg/errors.h"

RH_FUNCTION(reheat_import_billets);

enum {
    PLAN_ID,
    FILE_BYTES,
    OPTIONS
};

/* The size is checked before a stored file is fetched and unpacked. */
static RhSpan file_of(Datum file)
{
    size_t length = toast_raw_datum_size(file) - VARHDRSZ;

    if (length > RH_MAX_FILE_BYTES)
        ereport(
            ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("file has %zu bytes, more than %d MB", length, RH_MAX_FILE_BYTES >> 20),
            errhint("Export only the plan's billets, and only the columns that describe them."));

    const bytea *bytes = DatumGetByteaPP(file);

    return (RhSpan){VARDATA_ANY(bytes), length};
}

static void check_storable(RhList *list, RhListedBillet *billet, RhBilletColumn column)
{
    RhCellKind kind = rh_billet_columns[column].kind;
    RhCellValue value = billet->values[column];
    bool lossy = false;

    if (kind == RH_CELL_TEXT)
        rh_utf8_to_database(value.text, &lossy);
    for (int i = 0; kind == RH_CELL_NAMES && i < value.names.count; i++)
        rh_utf8_to_database(value.names.items[i], &lossy);
    if (lossy)
        rh_list_refuse(list, billet, column, "the database's encoding lacks one of its characters",
                       "A database with the encoding UTF8 can hold any text.");
}

static RhFinding for_database(RhFinding finding)
{
    finding.message = rh_utf8_to_database(finding.message, NULL);
    finding.detail = rh_utf8_to_database(finding.detail, NULL);
    finding.hint = rh_utf8_to_database(finding.hint, NULL);
    return finding;
}

static void raise_faults(RhFaults *faults)
{
    RhFinding error = for_database(rh_faults_error(faults));

    if (error.message)
        rh_raise_error(&(RhFindings){.count = 1, .items = &error});
}

static void raise_notices(const RhFaults *faults)
{
    for (int i = 0; i < faults->notices.count; i++) {
        RhFinding notice = for_database(faults->notices.items[i]);

        ereport(NOTICE, errmsg("%s", notice.message), notice.hint ? errhint("%s", notice.hint) : 0);
    }
}

Datum reheat_import_billets(PG_FUNCTION_ARGS)
{
    PreventCommandIfReadOnly("reheat_import_billets()");

    RhCall *call = rh_call_begin(fcinfo);
    int64 plan_id = DatumGetInt64(rh_required_argument(call, PLAN_ID, "plan_id"));
    RhSpan file = file_of(rh_required_argument(call, FILE_BYTES, "file"));
    RhImportOptions options =
        rh_import_options(DatumGetJsonbP(rh_required_argument(call, OPTIONS, "options")));
    RhList *list = rh_import_read(&call->host, file, &options);
    int count = list->count, stored_count;

    if (rh_faults_stopped(&list->faults))
        raise_faults(&list->faults);
    for (int i = 0; i < count; i++) {
        rh_poll(&call->host);
        for (RhBilletColumn column = 0; column < RH_COL_COUNT; column++)
            check_storable(list, &list->billets[i], column);
    }

    const RhListedBillet *stored = rh_import_lock(call, plan_id, &stored_count);
    RhMerge merge = rh_merge(list, stored, stored_count, options.delete_missing);

    raise_faults(&list->faults);
    rh_import_write(call, plan_id, &merge);
    raise_notices(&list->faults);
    rh_call_end(call);
    PG_RETURN_INT32(count);
}
