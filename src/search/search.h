/* What the caller asks of a search, and what every algorithm shares while it runs. */
#ifndef REHEAT_SEARCH_SEARCH_H
#define REHEAT_SEARCH_SEARCH_H

#include "base/random.h"
#include "timing/objective.h"

typedef enum RhAlgorithm {
    RH_ALGORITHM_DE_TABU,
    RH_ALGORITHM_PAPER,
    RH_ALGORITHM_DE_RAND_1,
    RH_ALGORITHM_DE_BEST_1,
    RH_ALGORITHM_DE_CURRENT_TO_BEST_1,
    RH_ALGORITHM_IN_TURN
} RhAlgorithm;

typedef enum RhStopReason {
    RH_STOP_WORK_LIMIT,
    RH_STOP_TIME_LIMIT,
    RH_STOP_OPTIMAL
} RhStopReason;

/* The numeric options of the same names. */
typedef struct RhSettings {
    int population;
    int generations; /* 0: the algorithm's own count, or as many as the time limit allows */
    double f_max, cr_const, cr_min, cr_max; /* fitness-adaptive control, (36) to (41) */
    double f, cr;                           /* the fixed control of the plain three */
    double tabu_share;
    int tabu_candidates, tabu_tenure, tabu_iterations;
    /*
     * Each billet that leaves its furnace in `start` must save this share of a mean billet's value.
     */
    double move_threshold;
} RhSettings;

typedef struct RhRequest {
    RhObjective objective;
    RhAlgorithm algorithm;
    RhSettings settings;
    uint64_t seed;
    bool timed; /* search until the host's time is spent, not for a count of work */
    bool relax; /* give a relaxed schedule where there is no valid one */
    bool trace; /* record each generation */
    /* NULL, or a slot for each billet to begin from; RH_NO_FURNACE for a billet that is new. */
    const RhSlot *start;
} RhRequest;

/* The best schedule so far, at the end of one generation. */
typedef struct RhGeneration {
    int generation;
    int64_t evaluations;
    double objective_value, fuel_m3, mu1, mu2;
} RhGeneration;

typedef struct RhSearch {
    const RhHost *host;
    const RhProblem *problem;
    const RhRequest *request;
    RhDecoder *decoder;
    RhRandom random;
    int64_t evaluations;
    RhStopReason stop_reason;
    const RhChoice *start; /* request->start made whole and allowed, or NULL */
    bool has_best;
    RhChoice best;
    RhScore best_score;
    int trace_count, trace_room;
    RhGeneration *trace;
    bool best_is_traced;
    int generations;
    double part_from, part_size; /* the share of the whole search that is now under way */
    bool proved_impossible;      /* every choice was tried, and none has a valid timing */
} RhSearch;

RhSearch rh_search_create(const RhHost *host, const RhProblem *problem, const RhRequest *request);

/* Keeps the choice if it is the best so far, and says whether it was. */
bool rh_search_offer(RhSearch *search, const RhChoice *choice, const RhScore *score);

/*
 * Whether this furnace would take a billet out of one that the starting run gave it and may keep.
 */
static inline bool rh_search_is_a_move(const RhSearch *search, int billet, int furnace)
{
    const RhSlot *start = search->request->start;

    return start && start[billet].furnace != RH_NO_FURNACE && start[billet].furnace != furnace &&
           rh_set_has(search->problem->tasks[billet].allowed, start[billet].furnace);
}

/* Whether the search also decides each billet's pacing. */
static inline bool rh_search_is_paced(const RhSearch *search)
{
    return search->problem->has_beam || search->request->objective.kind == RH_OBJECTIVE_TOTAL_COST;
}

/* With a pacing if the search is paced. */
RhChoice rh_search_new_choice(const RhSearch *search);

/* A random set of one or more furnaces. */
static inline RhFurnaceSet rh_any_furnaces(RhSearch *search)
{
    return (RhFurnaceSet)rh_random_between(&search->random, 1,
                                           (1 << search->problem->furnace_count) - 1);
}

int rh_search_count_moves(const RhSearch *search, const RhChoice *choice);

/* The move_threshold in the objective's unit, for one billet; 0 if there is none. */
double rh_search_move_penalty(RhSearch *search);

/* Ends a generation: traces it if that was asked, and reports the share of the work done. */
void rh_search_generation(RhSearch *search, double share);

/* The figures of a schedule, as a row of the trace. */
RhGeneration rh_search_describe(const RhSearch *search, const RhSlot *slots);

/* Polls the host. True, with stop_reason set, once the time is spent. */
bool rh_search_is_late(RhSearch *search);

#endif
