/* reheat_convergence and reheat_sensitivity. */
#include "pg/job.h"

#include <math.h>

#include "utils/float.h"
#include "utils/jsonb.h"

#include "pg/errors.h"
#include "pg/rows.h"

RH_FUNCTION(reheat_convergence);
RH_FUNCTION(reheat_sensitivity);

enum {
    STEP = 1,
    OPTIONS = 6
};

/* This step already takes 10,200 searches. */
#define LEAST_STEP 0.01

/* Weights are rounded to this many parts, so that three steps of 0.1 equal 0.3. */
#define WEIGHT_PARTS 1e12

Datum reheat_convergence(PG_FUNCTION_ARGS)
{
    RhCall *call = rh_call_begin(fcinfo);
    RhRows *rows = rh_rows_returned(call);
    RhJob *job = rh_job_load(call, rh_arguments(call));

    job->request.trace = true;

    const RhOutcome *outcome = &rh_job_solve(job)->outcome;

    for (int i = 0; i < outcome->trace_count; i++) {
        const RhGeneration *generation = &outcome->trace[i];

        rh_poll_at(&call->host, i);
        rh_put_int(rows, "generation", generation->generation);
        rh_put_bigint(rows, "evaluations", generation->evaluations);
        rh_put_number(rows, "objective_value", generation->objective_value);
        rh_put_number(rows, "fuel_m3", generation->fuel_m3);
        rh_put_number(rows, "mu1", generation->mu1);
        rh_put_number(rows, "mu2", generation->mu2);
        rh_rows_emit(rows);
    }
    rh_call_end(call);
    return (Datum)0;
}

static double step_argument(const RhCall *call)
{
    double step = DatumGetFloat8(rh_required_argument(call, STEP, "step"));

    if (!(step >= LEAST_STEP && step <= 1))
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("step must be from %g to 1, but is %s", LEAST_STEP, float8out_internal(step)));
    return step;
}

static void refuse_weight(const RhCall *call, const char *name)
{
    Jsonb *options = DatumGetJsonbP(rh_required_argument(call, OPTIONS, "options"));

    if (JB_ROOT_IS_OBJECT(options) &&
        getKeyJsonValueFromContainer(&options->root, name, (int)strlen(name), NULL))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("option \"%s\" would have no effect", name),
                errhint("reheat_sensitivity sets the weights itself. For one pair of weights, "
                        "call reheat_summary with the objective matching."));
}

static double weight(double step, int steps)
{
    return fmin(1, round(step * steps * WEIGHT_PARTS) / WEIGHT_PARTS);
}

/* Gives the next search an equal share of the time that is left. */
static void share_time(const RhJob *job, int searches_left)
{
    RhTime limit = job->arguments.time_limit, now = rh_call_elapsed(job->call);

    if (limit != RH_UNSET)
        rh_call_limit_search(job->call, now, now + (limit - now) / searches_left);
}

static void solve_pair(const RhJob *job, RhRows *rows, bool warn)
{
    rh_call_push_memory(job->call);

    const RhSolution *solution = warn ? rh_job_solve(job) : rh_job_solve_quietly(job);

    rh_put_number(rows, "c1", job->request.objective.c1);
    rh_put_number(rows, "c2", job->request.objective.c2);
    rh_put_number(rows, "fuel_m3", solution->price.fuel_m3);
    rh_put_number(rows, "mu1", solution->price.mu1);
    rh_put_number(rows, "mu2", solution->price.mu2);
    rh_rows_emit(rows);
    rh_call_pop_memory(job->call);
}

Datum reheat_sensitivity(PG_FUNCTION_ARGS)
{
    RhCall *call = rh_call_begin(fcinfo);
    RhRows *rows = rh_rows_returned(call);
    const RhHost reporter = call->host;
    double step = step_argument(call);
    int weights = (int)(1 / step + 1e-9) + 1, pairs = weights * weights - 1;

    refuse_weight(call, "c1");
    refuse_weight(call, "c2");

    RhJob *job = rh_job_load(call, rh_arguments_for(call, RH_OBJECTIVE_MATCHING));

    /* The progress to report is that of the whole grid, and the first search's warnings do. */
    call->host.progress = NULL;
    for (int pair = 1; pair <= pairs && job->plan->billet_count > 0; pair++) {
        job->request.objective.c1 = weight(step, pair / weights);
        job->request.objective.c2 = weight(step, pair % weights);
        share_time(job, pairs - pair + 1);
        solve_pair(job, rows, pair == 1);
        reporter.progress(reporter.context, "sensitivity", (double)pair / pairs);
    }
    rh_call_end(call);
    return (Datum)0;
}
