/* From a plan to a checked schedule: the way into the core. */
#ifndef REHEAT_SEARCH_SOLVE_H
#define REHEAT_SEARCH_SOLVE_H

#include "search/search.h"

typedef struct RhOutcome {
    RhSlot *slots; /* NULL if there is no schedule; `findings` then has the error */
    bool relaxed;
    bool proved_impossible; /* every choice was tried, and none has a valid timing */
    RhOverrun overrun;
    RhStopReason stop_reason;
    int64_t evaluations;
    int trace_count;
    RhGeneration *trace;
} RhOutcome;

/*
 * The plan must be prepared and mended. Adds a warning for what a relaxed schedule overruns, or an
 * error if there is no schedule. The caller runs the independent check on the slots.
 */
RhOutcome rh_solve(const RhHost *host, const RhPlan *plan, const RhRequest *request,
                   RhFindings *findings);

/*
 * Furnaces in turn at their best timing, or NULL if that breaks a rule. It is timed for fuel where
 * the objective is a measure of time.
 */
RhSlot *rh_solve_baseline(const RhHost *host, const RhPlan *plan, const RhObjective *objective);

#endif
