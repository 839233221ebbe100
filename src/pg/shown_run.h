/* Loads a stored run for the Gantt chart and the report. */
#ifndef REHEAT_PG_SHOWN_RUN_H
#define REHEAT_PG_SHOWN_RUN_H

#include "pg/call.h"

#include "report/run.h"

/* In the zone of the TimeZone setting. Raises P0002 if there is no such run. */
const RhShownRun *rh_load_shown_run(RhCall *call, int64 run_id);

#endif
