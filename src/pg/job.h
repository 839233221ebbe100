/*
 * From a call's arguments to a checked and priced schedule.
 *
 *     RhJob *job = rh_job_load(call, rh_arguments(call));
 *     RhSolution *solution = rh_job_solve(job);
 *
 * To solve one plan many times, change job->request, share out the time with rh_call_limit_search,
 * and wrap each rh_job_solve_quietly in rh_call_push_memory and rh_call_pop_memory.
 */
#ifndef REHEAT_PG_JOB_H
#define REHEAT_PG_JOB_H

#include "pg/arguments.h"

#include "plan/audit.h"
#include "plan/saving.h"
#include "search/solve.h"

typedef struct RhJob {
    RhCall *call;
    RhArguments arguments;
    RhPlan *plan; /* prepared and mended; it may have no billets */
    /* If the plan is wholly recorded: the rules that its facts break. Otherwise NULL. */
    const RhAudit *recorded;
    RhRequest request;
    RhFindings warnings; /* about the plan; not yet raised */
} RhJob;

typedef struct RhSolution {
    const RhJob *job;
    RhOutcome outcome;
    RhPrice price;
    RhTime overrun, worst_overrun; /* exact, from the independent check */
    RhFindings warnings;           /* the job's, and then those about this schedule */
} RhSolution;

/* What reheat_summary sets beside a solution. */
typedef struct RhComparison {
    /* Furnaces in turn. It has no slots if they break a rule, or if the plan is recorded. */
    RhPricedSchedule baseline;
} RhComparison;

/*
 * Loads the plan and any start_run, raises their errors, and sets the call's time limit. A short
 * limit can leave the plan hurried (plan/hurry.h), until a search or the baseline needs more.
 */
RhJob *rh_job_load(RhCall *call, RhArguments arguments);

/* The independent check, so that a fault in the search never reaches the plant as a schedule. */
RhVerdict rh_verify(const RhHost *host, const RhPlan *plan, const RhSlot *slots, bool relaxed);

/* Solves, has every rule checked, prices, and raises the warnings or the error. */
RhSolution *rh_job_solve(const RhJob *job);

/* Likewise, but leaves the warnings to the caller. */
RhSolution *rh_job_solve_quietly(const RhJob *job);

/*
 * Works out the baseline, in full whatever the time limit. Call it before rh_job_solve, so that the
 * search gets only the time that is left, less the floor's share.
 */
RhComparison *rh_job_compare(const RhJob *job);

/* The floor under schedules of the solution's kind, relaxed or not. NAN for a recorded plan. */
double rh_job_floor_gj(const RhSolution *solution);

#endif
