/* The arguments that the solving functions share, checked before anything is loaded. */
#ifndef REHEAT_PG_ARGUMENTS_H
#define REHEAT_PG_ARGUMENTS_H

#include "pg/call.h"

#include "search/search.h"

typedef enum RhOnInfeasible {
    RH_INFEASIBLE_DEFAULT, /* relax if the plan is under way */
    RH_INFEASIBLE_ERROR,
    RH_INFEASIBLE_RELAX
} RhOnInfeasible;

typedef struct RhArguments {
    int64 plan_id;
    RhRequest request; /* all but `relax` and `start`, which need the plan */
    RhTime time_limit; /* RH_UNSET if there is none; always inside reheat.max_time */
    RhTime as_of;      /* may be RH_UNSET */
    RhOnInfeasible on_infeasible;
    bool has_start_run;
    int64 start_run;
} RhArguments;

/* From a call that begins (plan_id, objective, algorithm, seed, time_limit, as_of, options). */
RhArguments rh_arguments(const RhCall *call);

/* Likewise, where the objective is fixed and the second argument is something else. */
RhArguments rh_arguments_for(const RhCall *call, RhObjectiveKind objective);

#endif
