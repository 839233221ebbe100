/* reheat_schedule and reheat_summary. */
#include "pg/results.h"

RH_FUNCTION(reheat_schedule);
RH_FUNCTION(reheat_summary);

Datum reheat_schedule(PG_FUNCTION_ARGS)
{
    RhCall *call = rh_call_begin(fcinfo);
    RhRows *rows = rh_rows_returned(call);
    const RhJob *job = rh_job_load(call, rh_arguments(call));
    const RhSolution *solution = rh_job_solve(job);

    for (int i = 0; i < job->plan->billet_count; i++) {
        rh_put_schedule_row(rows, job->plan, solution->outcome.slots, &solution->price, i,
                            rh_solution_status(solution));
        rh_rows_emit(rows);
    }
    rh_call_end(call);
    return (Datum)0;
}

Datum reheat_summary(PG_FUNCTION_ARGS)
{
    RhCall *call = rh_call_begin(fcinfo);
    RhRows *rows = rh_rows_returned(call);
    const RhJob *job = rh_job_load(call, rh_arguments(call));

    if (job->plan->billet_count > 0) {
        const RhComparison *comparison = rh_job_compare(job);

        rh_put_summary(rows, rh_job_solve(job), comparison);
        rh_rows_emit(rows);
    }
    rh_call_end(call);
    return (Datum)0;
}
