/* Loads the library and defines its settings. */
#include "pg/settings.h"

#include <limits.h>

#include "access/xact.h"
#include "utils/guc.h"

PG_MODULE_MAGIC;

int rh_max_time_ms = 60 * 60 * 1000;
int rh_max_memory_kb = 1024 * 1024;
int rh_progress_interval_ms = 0;
static const char *lost_cap = NULL;
static bool lost_to_client = false;

/* Every CPU runs the same search. Programs that choose a path must keep working all the same. */
static int cpu_path = 0;
static const struct config_enum_entry cpu_paths[] = {{"auto", 0, false},
                                                     {"portable", 1, false},
                                                     {"avx2", 2, false},
                                                     {"avx512", 3, false},
                                                     {NULL, 0, false}};

/*
 * Until the library is loaded, the server cannot know that a cap is for superusers, so it lets a
 * connection option replace the administrator's value. It refuses that option here, but by then
 * the administrator's value is gone and only our default is left.
 *
 * The library may also be loaded in a parallel query, where a setting takes up its earlier value
 * only under GUC_ALLOW_IN_PARALLEL. A server that lacks that flag loses the value.
 */
static void define_cap(const char *name, const char *description, int *value, int most, int unit)
{
    GucSource source = rh_setting_source(name);

    DefineCustomIntVariable(name, description, "0 turns the cap off.", value, *value, 0, most,
                            PGC_SUSET, unit | GUC_ALLOW_IN_PARALLEL, NULL, NULL, NULL);
    if (rh_setting_source(name) != source && (source == PGC_S_CLIENT || IsInParallelMode())) {
        lost_cap = name;
        lost_to_client = source == PGC_S_CLIENT;
    }
}

/* PostgreSQL chose this name. */
extern PGDLLEXPORT void _PG_init(void); /* NOLINT */

void _PG_init(void) /* NOLINT */
{
    define_cap("reheat.max_time", "Longest time that one reheat call may take.", &rh_max_time_ms,
               INT_MAX, GUC_UNIT_MS);
    define_cap("reheat.max_memory", "Most memory that one reheat call may use.", &rh_max_memory_kb,
               MAX_KILOBYTES, GUC_UNIT_KB);
    DefineCustomIntVariable("reheat.progress_interval",
                            "Time between the notices that tell how far a long reheat call is.",
                            "0 turns the notices off.", &rh_progress_interval_ms, 0, 0, INT_MAX,
                            PGC_USERSET, GUC_UNIT_MS | GUC_ALLOW_IN_PARALLEL, NULL, NULL, NULL);
    DefineCustomEnumVariable("reheat.cpu_path", "Has no effect.", "Every CPU runs the same search.",
                             &cpu_path, 0, cpu_paths, PGC_USERSET, GUC_ALLOW_IN_PARALLEL, NULL,
                             NULL, NULL);
    MarkGUCPrefixReserved("reheat");
}

void rh_require_caps(void)
{
    if (lost_cap && lost_to_client)
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("the connection options set %s, which was refused", lost_cap),
                errhint("Connect again without that option."));
    if (lost_cap)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("%s lost its value when a parallel query loaded reheat", lost_cap),
                errhint("Connect again. The latest minor release of PostgreSQL keeps the value."));
}
