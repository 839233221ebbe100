#include "search/options.h"

#include <math.h>
#include <string.h>

const char *const rh_algorithm_names[RH_ALGORITHM_COUNT] = {
    [RH_ALGORITHM_DE_TABU] = "de_tabu",
    [RH_ALGORITHM_PAPER] = "paper",
    [RH_ALGORITHM_DE_RAND_1] = "de_rand_1",
    [RH_ALGORITHM_DE_BEST_1] = "de_best_1",
    [RH_ALGORITHM_DE_CURRENT_TO_BEST_1] = "de_current_to_best_1",
    [RH_ALGORITHM_IN_TURN] = "in_turn",
};

const char *const rh_objective_names[RH_OBJECTIVE_COUNT] = {
    [RH_OBJECTIVE_FUEL] = "fuel",
    [RH_OBJECTIVE_COST] = "cost",
    [RH_OBJECTIVE_CO2] = "co2",
    [RH_OBJECTIVE_TOTAL_COST] = "total_cost",
    [RH_OBJECTIVE_EXCESS_RESIDENCE] = "excess_residence",
    [RH_OBJECTIVE_RESIDENCE] = "residence",
    [RH_OBJECTIVE_MILL_IDLE] = "mill_idle",
    [RH_OBJECTIVE_MAKESPAN] = "makespan",
    [RH_OBJECTIVE_MATCHING] = "matching",
};

/* A population, generations or tabu_iterations of 0 is sized from the plan. */
static const RhSettings de_tabu_defaults = {
    .population = 0,
    .generations = 0,
    .f_max = 0.8,
    .cr_const = 0.9,
    .cr_min = 0.1,
    .cr_max = 0.8,
    .tabu_share = 0.5,
    .tabu_candidates = 16,
    .tabu_tenure = 4,
    .tabu_iterations = 0,
};

/* As printed. Generations of 0 means the paper's 200, or as many as a time limit allows. */
static const RhSettings paper_defaults[RH_ALGORITHM_COUNT] = {
    [RH_ALGORITHM_PAPER] = {.population = 100,
                            .f_max = 0.8,
                            .cr_const = 0.9,
                            .cr_min = 0.1,
                            .cr_max = 0.8,
                            .tabu_share = 0.1,
                            .tabu_candidates = 50,
                            .tabu_tenure = 20,
                            .tabu_iterations = 20},
    [RH_ALGORITHM_DE_RAND_1] = {.population = 100, .f = 0.4, .cr = 0.7},
    [RH_ALGORITHM_DE_BEST_1] = {.population = 100, .f = 0.7, .cr = 0.4},
    [RH_ALGORITHM_DE_CURRENT_TO_BEST_1] = {.population = 100, .f = 0.6, .cr = 0.9},
};

#define ONLY(member) (UINT32_C(1) << (member))
#define ALL UINT32_MAX
#define ADAPTIVE (ONLY(RH_ALGORITHM_DE_TABU) | ONLY(RH_ALGORITHM_PAPER))
#define PLAIN                                                                                      \
    (ONLY(RH_ALGORITHM_DE_RAND_1) | ONLY(RH_ALGORITHM_DE_BEST_1) |                                 \
     ONLY(RH_ALGORITHM_DE_CURRENT_TO_BEST_1))
#define EVOLVING (ADAPTIVE | PLAIN)
#define MATCHING ONLY(RH_OBJECTIVE_MATCHING)
#define SETTING(field) offsetof(RhRequest, settings.field)
#define WEIGHT(field) offsetof(RhRequest, objective.field)

const RhOption rh_options[] = {
    /* Mutation (35) draws five members other than its target. */
    {"population", RH_OPTION_INTEGER, EVOLVING, ALL, false, 6, 1000, SETTING(population)},
    {"generations", RH_OPTION_INTEGER, EVOLVING, ALL, false, 1, 1000000, SETTING(generations)},
    {"f_max", RH_OPTION_NUMBER, ADAPTIVE, ALL, false, 0, 2, SETTING(f_max)},
    {"cr_const", RH_OPTION_NUMBER, ADAPTIVE, ALL, false, 0, 1, SETTING(cr_const)},
    {"cr_min", RH_OPTION_NUMBER, ADAPTIVE, ALL, false, 0, 1, SETTING(cr_min)},
    {"cr_max", RH_OPTION_NUMBER, ADAPTIVE, ALL, false, 0, 1, SETTING(cr_max)},
    {"f", RH_OPTION_NUMBER, PLAIN, ALL, false, 0, 2, SETTING(f)},
    {"cr", RH_OPTION_NUMBER, PLAIN, ALL, false, 0, 1, SETTING(cr)},
    {"tabu_share", RH_OPTION_NUMBER, ADAPTIVE, ALL, false, 0, 1, SETTING(tabu_share)},
    {"tabu_candidates", RH_OPTION_INTEGER, ADAPTIVE, ALL, false, 1, 1000, SETTING(tabu_candidates)},
    {"tabu_tenure", RH_OPTION_INTEGER, ADAPTIVE, ALL, false, 0, 1000, SETTING(tabu_tenure)},
    {"tabu_iterations", RH_OPTION_INTEGER, ADAPTIVE, ALL, false, 1, 1000000,
     SETTING(tabu_iterations)},
    {"c1", RH_OPTION_NUMBER, ALL, MATCHING, false, -1000, 1000, WEIGHT(c1)},
    /* With a reward for waiting, a later schedule would always be better. */
    {"c2", RH_OPTION_NUMBER, ALL, MATCHING, false, 0, 1000, WEIGHT(c2)},
    {"on_infeasible", RH_OPTION_ON_INFEASIBLE, ALL, ALL, false, 0, 0, 0},
    {"start_run", RH_OPTION_START_RUN, EVOLVING, ALL, false, 0, 0, 0},
    {"move_threshold", RH_OPTION_NUMBER, ONLY(RH_ALGORITHM_DE_TABU), ALL, true, 0, 1000,
     SETTING(move_threshold)},
};

const int rh_option_count = sizeof rh_options / sizeof rh_options[0];

RhRequest rh_request_default(RhAlgorithm algorithm, RhObjectiveKind objective)
{
    return (RhRequest){
        .objective = {.kind = objective, .c1 = 1, .c2 = 1},
        .algorithm = algorithm,
        .settings =
            algorithm == RH_ALGORITHM_DE_TABU ? de_tabu_defaults : paper_defaults[algorithm],
    };
}

const RhOption *rh_option_find(const char *name)
{
    for (int i = 0; i < rh_option_count; i++)
        if (strcmp(rh_options[i].name, name) == 0)
            return &rh_options[i];
    return NULL;
}

bool rh_option_applies(const RhOption *option, const RhRequest *request)
{
    return (option->algorithms & ONLY(request->algorithm)) &&
           (option->objectives & ONLY(request->objective.kind));
}

bool rh_option_set(const RhOption *option, RhRequest *request, double value)
{
    void *field = (char *)request + option->offset;

    if (!(value >= option->least && value <= option->most))
        return false;
    if (option->kind == RH_OPTION_NUMBER)
        *(double *)field = value;
    else if (option->kind == RH_OPTION_INTEGER && value == floor(value))
        *(int *)field = (int)value;
    else
        return false;
    return true;
}

const char *rh_options_conflict(const RhRequest *request)
{
    const RhObjective *objective = &request->objective;

    if (request->settings.cr_min > request->settings.cr_max)
        return "option \"cr_min\" must not be above option \"cr_max\"";
    if (objective->kind == RH_OBJECTIVE_MATCHING && objective->c1 == 0 && objective->c2 == 0)
        return "options \"c1\" and \"c2\" must not both be 0";
    return NULL;
}
