/* The steps of reheat_import_billets. */
#ifndef REHEAT_PG_IMPORT_H
#define REHEAT_PG_IMPORT_H

#include "pg/call.h"

#include "utils/jsonb.h"

#include "import/merge.h"

/* Beside the server's own numbers for encodings. */
enum {
    RH_ENCODING_UNKNOWN = -1,
    RH_ENCODING_UTF16_LE = -2,
    RH_ENCODING_UTF16_BE = -3
};

typedef struct RhImportOptions {
    RhListOptions list;
    int encoding;
    bool delete_missing;
} RhImportOptions;

RhImportOptions rh_import_options(Jsonb *given);

/*
 * Finds the file's encoding and reads it. Raises an error if it is not text, or might be misread.
 */
RhList *rh_import_read(const RhHost *host, RhSpan file, const RhImportOptions *options);

/* Locks the plan and its billets against other writers, and returns them in rolling order. */
RhListedBillet *rh_import_lock(RhCall *call, int64 plan_id, int *count);

void rh_import_write(RhCall *call, int64 plan_id, const RhMerge *merge);

#endif
