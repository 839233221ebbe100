/* The reheat.* server settings. */
#ifndef REHEAT_PG_SETTINGS_H
#define REHEAT_PG_SETTINGS_H

#include "pg/compat.h"

#include "search/search.h"

extern int rh_max_time_ms;          /* 0: no cap */
extern int rh_max_memory_kb;        /* 0: no cap */
extern int rh_progress_interval_ms; /* 0: quiet */

/* Raises an error if this session does not have the caps that the administrator set. */
void rh_require_caps(void);

/* The path that reheat.cpu_path asks for. Raises an error if this CPU lacks it. */
RhCpuPath rh_chosen_cpu_path(void);

#endif
