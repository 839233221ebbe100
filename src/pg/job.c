#include "pg/job.h"

#include <math.h>

#include "catalog/pg_type.h"

#include "floor/floor.h"
#include "plan/heating.h"
#include "plan/hurry.h"
#include "plan/rules.h"
#include "pg/errors.h"
#include "pg/load.h"
#include "pg/read.h"
#include "search/exact/exact.h"
#include "search/in_turn.h"

/* Under a time limit, rh_floor_energy_gj takes at most one part in so many. */
#define FLOOR_PARTS 20

typedef struct StoredSlot {
    const char *billet_id, *furnace_id;
    RhTime charge_at, discharge_at;
} StoredSlot;

static const RhField stored_slot_fields[] = {
    RH_FIELD(StoredSlot, billet_id, TEXT), RH_FIELD(StoredSlot, furnace_id, TEXT),
    RH_FIELD(StoredSlot, charge_at, INSTANT), RH_FIELD(StoredSlot, discharge_at, INSTANT)};

static RhTable read_run(RhCall *call, int64 run_id)
{
    RhQuery query = {.table = "reheat_run",
                     .where = "run_id" RH_EQ "$1",
                     .parameters = {{INT8OID, Int64GetDatum(run_id)}}};

    if (rh_read(call, &query).found == 0)
        ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
                errmsg("run %lld does not exist", (long long)run_id),
                errhint("Option \"start_run\" takes a run_id from reheat_run."));
    return rh_read(call, &(RhQuery){RH_ROWS_OF("reheat_run_billet", StoredSlot, stored_slot_fields),
                                    .named_by = "run_id, rolling_seq", .where = query.where,
                                    .parameters = {query.parameters[0]}, .limit = RH_MAX_BILLETS});
}

/* Billets are matched by id, so the plan may have gained and lost some since the run. */
static const RhSlot *load_start(RhJob *job)
{
    const RhHost *host = &job->call->host;
    const RhPlan *plan = job->plan;
    RhTable run = read_run(job->call, job->arguments.start_run);
    const StoredSlot *stored = run.rows;
    const RhBilletIndex *index = rh_index_billets(host, plan);
    RhSlot *slots = RH_NEW(host, RhSlot, plan->billet_count);
    int matched = 0;

    for (int i = 0; i < plan->billet_count; i++)
        slots[i].furnace = RH_NO_FURNACE;
    for (int i = 0; i < run.count; i++) {
        int billet = rh_billet_index(index, stored[i].billet_id);
        int furnace = rh_furnace_index(plan, stored[i].furnace_id);

        if (billet >= 0 && furnace != RH_NO_FURNACE) {
            slots[billet] = (RhSlot){furnace, stored[i].charge_at, stored[i].discharge_at};
            matched++;
        }
    }
    if (matched > 0 || plan->billet_count == 0)
        return slots;
    rh_findings_add(
        host, &job->warnings,
        (RhFinding){.rule = "start_run",
                    .message = rh_format(
                        host, "run %lld places no billet of plan %lld, so the search starts afresh",
                        (long long)job->arguments.start_run, (long long)plan->id)});
    return NULL;
}

/* Goes back to the ordinary heating times, if the plan is hurried. Says whether it was. */
static bool stop_hurrying(const RhJob *job)
{
    RhCall *call = job->call;
    MemoryContext step = call->memory;

    if (!job->plan->hurry)
        return false;
    /* The plan outlasts the step that is running. */
    call->memory = call->root;
    rh_heating_finish(job->plan, job->plan->billet_count);
    call->memory = step;
    job->plan->prompt_finish = rh_prompt_finish(&call->host, job->plan);
    return true;
}

/*
 * In a hurry, max_delay counts from a finish that is no later than the ordinary prompt finish.
 * Until furnaces in turn can keep that, ever more billets get their ordinary times. The first ones
 * matter most, since they decide when the mill starts.
 */
static void set_prompt_finish(const RhHost *host, RhPlan *plan)
{
    for (int most = 1;; most *= 2) {
        RhTime finish = plan->prompt_finish = rh_prompt_finish(host, plan);

        if (!plan->hurry || plan->max_delay == RH_UNSET)
            return;
        plan->prompt_finish = rh_prompt_finish(host, rh_hurry_lenient_plan(host, plan));
        if (finish <= rh_plan_latest_finish(plan))
            return;
        rh_heating_finish(plan, most);
    }
}

RhJob *rh_job_load(RhCall *call, RhArguments arguments)
{
    const RhHost *host = &call->host;
    RhJob *job = RH_NEW(host, RhJob, 1);

    job->call = call;
    job->arguments = arguments;
    job->request = arguments.request;
    job->plan = rh_load_plan(call, arguments.plan_id, arguments.as_of, RH_UNSET, &job->warnings);
    rh_raise_error(&job->warnings);
    rh_call_limit_search(call, 0, arguments.time_limit);
    job->plan->may_hurry = arguments.time_limit != RH_UNSET;
    rh_plan_prepare(host, job->plan, &job->warnings);
    rh_raise_error(&job->warnings);
    if (rh_plan_is_recorded(job->plan))
        job->recorded =
            rh_audit(host, job->plan, rh_recorded_slots(host, job->plan), &job->warnings);
    rh_plan_mend_order(host, job->plan, &job->warnings);
    rh_raise_error(&job->warnings);
    set_prompt_finish(host, job->plan);
    job->request.relax = arguments.on_infeasible == RH_INFEASIBLE_DEFAULT
                             ? rh_plan_is_under_way(job->plan)
                             : arguments.on_infeasible == RH_INFEASIBLE_RELAX;
    if (arguments.has_start_run)
        job->request.start = load_start(job);
    return job;
}

RhVerdict rh_verify(const RhHost *host, const RhPlan *plan, const RhSlot *slots, bool relaxed)
{
    RhVerdict verdict = rh_check_rules(host, plan, slots, RH_CHECK_PLANNING);

    for (int i = 0; i < verdict.count; i++)
        if (!relaxed || !rh_rule_can_relax(verdict.items[i].rule))
            ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR),
                    errmsg("schedule for plan %lld failed its final check", (long long)plan->id),
                    errdetail("Rule %s: %s.", rh_rule_name(verdict.items[i].rule),
                              rh_violation_finding(host, plan, slots, &verdict.items[i]).message),
                    errhint("This is a fault in reheat. Please report it with the plan. Another "
                            "seed may get round it."));
    return verdict;
}

static void measure_overrun(RhSolution *solution, RhVerdict verdict)
{
    solution->overrun = verdict.overrun;
    for (int i = 0; i < verdict.count; i++)
        solution->worst_overrun =
            rh_later(solution->worst_overrun, llround(verdict.items[i].amount * RH_SECOND));
    rh_release(&solution->job->call->host, verdict.items);
}

/* Only the ordinary heating times can show that a plan is impossible, or a schedule optimal. */
static RhOutcome solve(const RhJob *job, const RhRequest *request, RhFindings *findings)
{
    const RhHost *host = &job->call->host;
    int known = findings->count;
    RhOutcome outcome = rh_solve(host, job->plan, request, findings);

    if ((!outcome.slots || outcome.relaxed) && stop_hurrying(job)) {
        findings->count = known;
        outcome = rh_solve(host, job->plan, request, findings);
    }
    if (job->plan->hurry)
        outcome.stop_reason = RH_STOP_TIME_LIMIT;
    return outcome;
}

RhSolution *rh_job_solve_quietly(const RhJob *job)
{
    const RhHost *host = &job->call->host;
    RhSolution *solution = RH_NEW(host, RhSolution, 1);

    solution->job = job;
    for (int i = 0; i < job->warnings.count; i++)
        rh_findings_add(host, &solution->warnings, job->warnings.items[i]);
    if (job->plan->billet_count == 0) {
        solution->outcome.stop_reason = RH_STOP_OPTIMAL;
    } else {
        RhRequest request = job->request;

        /* A recorded plan leaves nothing to choose, and its review needs the time. */
        request.timed &= !job->recorded;
        solution->outcome = solve(job, &request, &solution->warnings);
        if (!solution->outcome.slots) {
            /* A value in the wrong unit is often why a plan is impossible. */
            rh_raise_warnings(&solution->warnings);
            rh_raise_error(&solution->warnings);
            elog(ERROR, "search gave neither a schedule nor an error");
        }
        measure_overrun(solution, rh_verify(host, job->plan, solution->outcome.slots,
                                            solution->outcome.relaxed));
    }
    solution->price = rh_price(host, job->plan, solution->outcome.slots);
    return solution;
}

RhSolution *rh_job_solve(const RhJob *job)
{
    RhSolution *solution = rh_job_solve_quietly(job);

    rh_raise_warnings(&solution->warnings);
    if (job->plan->hurry)
        ereport(NOTICE,
                errmsg("time_limit is too short to derive all heating times of plan %lld in full",
                       (long long)job->plan->id),
                errdetail("Some are estimates, which are a little longer than the usual times."),
                errhint("Give a longer time_limit for the usual times."));
    return solution;
}

RhComparison *rh_job_compare(const RhJob *job)
{
    RhCall *call = job->call;
    const RhHost *host = &call->host;
    const RhPlan *plan = job->plan;
    RhComparison *comparison = RH_NEW(host, RhComparison, 1);

    if (plan->billet_count == 0 || job->recorded)
        return comparison;

    RhSlot *kept = RH_NEW(host, RhSlot, plan->billet_count);
    RhTime limit = job->arguments.time_limit;

    /* A baseline that was cut short would be worse than its best timing, and flatter the saving. */
    rh_call_limit_search(call, 0, RH_UNSET);
    rh_call_push_memory(call);

    const RhSlot *slots = rh_solve_baseline(host, plan, &job->request.objective);

    if (!slots && stop_hurrying(job))
        slots = rh_solve_baseline(host, plan, &job->request.objective);
    if (slots) {
        rh_verify(host, plan, slots, false);
        comparison->baseline.slots = memcpy(kept, slots, sizeof(RhSlot) * plan->billet_count);
    }
    rh_call_pop_memory(call);
    if (comparison->baseline.slots)
        comparison->baseline.price = rh_price(host, plan, kept);
    if (limit != RH_UNSET)
        rh_call_limit_search(call, 0, limit - limit / FLOOR_PARTS);
    return comparison;
}

double rh_job_floor_gj(const RhSolution *solution)
{
    const RhJob *job = solution->job;
    RhCall *call = job->call;
    double energy_gj = solution->price.energy_gj;
    bool relaxed = solution->overrun > 0; /* it may burn less than any that keeps the rules */

    if (job->recorded)
        return NAN;
    if (!relaxed && solution->outcome.stop_reason == RH_STOP_OPTIMAL &&
        job->request.objective.kind == RH_OBJECTIVE_FUEL)
        return energy_gj - RH_EXACT_TOLERANCE * fabs(energy_gj);

    /* The search has spent its time, so the floor gets a clock of its own. */
    RhTime now = rh_call_elapsed(call), limit = job->arguments.time_limit;

    rh_call_limit_search(call, now, limit == RH_UNSET ? RH_UNSET : now + limit);
    rh_call_push_memory(call);

    double floor_gj =
        rh_floor_energy_gj(&call->host, rh_hurry_lenient_plan(&call->host, job->plan), relaxed);

    rh_call_pop_memory(call);
    return floor_gj;
}
