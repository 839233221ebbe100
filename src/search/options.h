/* The one table of options, and the names of the algorithms and objectives. */
#ifndef REHEAT_SEARCH_OPTIONS_H
#define REHEAT_SEARCH_OPTIONS_H

#include "search/search.h"

#define RH_ALGORITHM_COUNT (RH_ALGORITHM_IN_TURN + 1)
#define RH_OBJECTIVE_COUNT (RH_OBJECTIVE_MATCHING + 1)

/* Indexed by RhAlgorithm and by RhObjectiveKind. */
extern const char *const rh_algorithm_names[RH_ALGORITHM_COUNT];
extern const char *const rh_objective_names[RH_OBJECTIVE_COUNT];

typedef enum RhOptionKind {
    RH_OPTION_INTEGER,       /* a whole number from `least` to `most` */
    RH_OPTION_NUMBER,        /* any number from `least` to `most` */
    RH_OPTION_ON_INFEASIBLE, /* "error" or "relax": the caller sets RhRequest.relax */
    RH_OPTION_START_RUN      /* a stored run's id: the caller loads RhRequest.start */
} RhOptionKind;

typedef struct RhOption {
    const char *name;
    RhOptionKind kind;
    uint32_t algorithms, objectives; /* a bit for each that takes it */
    bool needs_start_run;            /* it would be ignored without start_run */
    double least, most;
    size_t offset; /* of a number's field in RhRequest */
} RhOption;

extern const RhOption rh_options[];
extern const int rh_option_count;

/* A request with every option at its default, and everything else zero. */
RhRequest rh_request_default(RhAlgorithm algorithm, RhObjectiveKind objective);

/* NULL if there is no option of this name. */
const RhOption *rh_option_find(const char *name);

/* False if the request's algorithm or objective would ignore the option. */
bool rh_option_applies(const RhOption *option, const RhRequest *request);

/* Sets an INTEGER or a NUMBER. Returns false, and sets nothing, if it cannot have that value. */
bool rh_option_set(const RhOption *option, RhRequest *request, double value);

/* Once all are set: a message if the options are wrong in combination, else NULL. */
const char *rh_options_conflict(const RhRequest *request);

#endif
