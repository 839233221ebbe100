/* Loads the library and defines its settings. */
#include "pg/settings.h"

#include <limits.h>

#include "utils/guc.h"

PG_MODULE_MAGIC;

#define CPU_PATH_AUTO (-1)

int rh_max_time_ms = 60 * 60 * 1000;
int rh_max_memory_kb = 1024 * 1024;
int rh_progress_interval_ms = 0;
static int cpu_path = CPU_PATH_AUTO;

static const struct config_enum_entry cpu_paths[] = {{"auto", CPU_PATH_AUTO, false},
                                                     {"portable", RH_CPU_PORTABLE, false},
                                                     {"avx2", RH_CPU_AVX2, false},
                                                     {"avx512", RH_CPU_AVX512, false},
                                                     {NULL, 0, false}};

/* PostgreSQL chose this name. */
extern PGDLLEXPORT void _PG_init(void); /* NOLINT */

void _PG_init(void) /* NOLINT */
{
    DefineCustomIntVariable("reheat.max_time", "Longest time that one reheat call may take.",
                            "0 turns the cap off.", &rh_max_time_ms, rh_max_time_ms, 0, INT_MAX,
                            PGC_SUSET, GUC_UNIT_MS, NULL, NULL, NULL);
    DefineCustomIntVariable("reheat.max_memory", "Most memory that one reheat call may use.",
                            "0 turns the cap off.", &rh_max_memory_kb, rh_max_memory_kb, 0,
                            MAX_KILOBYTES, PGC_SUSET, GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomIntVariable("reheat.progress_interval",
                            "Time between the notices that tell how far a long reheat call is.",
                            "0 turns the notices off.", &rh_progress_interval_ms, 0, 0, INT_MAX,
                            PGC_USERSET, GUC_UNIT_MS, NULL, NULL, NULL);
    DefineCustomEnumVariable("reheat.cpu_path", "Vector instructions that the search uses.",
                             "Every path gives the same rows.", &cpu_path, CPU_PATH_AUTO, cpu_paths,
                             PGC_USERSET, 0, NULL, NULL, NULL);
    MarkGUCPrefixReserved("reheat");
}

RhCpuPath rh_chosen_cpu_path(void)
{
    RhCpuPath best = rh_cpu_best_path();

    if (cpu_path == CPU_PATH_AUTO)
        return best;
    if (cpu_path > (int)best)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("this processor cannot run the %s path", cpu_paths[cpu_path + 1].name),
                errhint("Set reheat.cpu_path to \"auto\" or \"%s\".", cpu_paths[best + 1].name));
    return (RhCpuPath)cpu_path;
}
