/* The reheat.* server settings. */
#ifndef REHEAT_PG_SETTINGS_H
#define REHEAT_PG_SETTINGS_H

#include "pg/compat.h"

extern int rh_max_time_ms;          /* 0: no cap */
extern int rh_max_memory_kb;        /* 0: no cap */
extern int rh_progress_interval_ms; /* 0: quiet */

/* Raises an error if this session does not have the caps that the administrator set. */
void rh_require_caps(void);

#endif
