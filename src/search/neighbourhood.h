/* The schedule that a tabu search stands on, and the stage of the plan that it may change. */
#ifndef REHEAT_SEARCH_NEIGHBOURHOOD_H
#define REHEAT_SEARCH_NEIGHBOURHOOD_H

#include "search/kernel/kernel.h"
#include "search/tuning.h"

/* Billets in rolling order. It is empty unless `from` is below `to`. */
typedef struct RhStretch {
    int from, to;
} RhStretch;

#define RH_NO_STRETCH ((RhStretch){RH_MAX_BILLETS, 0})

static inline void rh_stretch_cover(RhStretch *stretch, int from, int to)
{
    *stretch = (RhStretch){rh_min(stretch->from, from), rh_max(stretch->to, to)};
}

typedef struct RhNeighbourhood {
    RhSearch *search;
    const RhTuningByPace *tuning;
    RhKernel *kernel; /* NULL: the decoder scores each trial */
    int from, to;     /* the stage: these billets may move */
    int horizon;      /* the kernel sees no billet from here on */
    int focus;        /* the billet at which the last move began */

    RhFurnaceSet working; /* the others take only billets that are allowed nowhere else */
    bool keeps_furnaces;  /* only the timing is searched */
    bool restricted;      /* some billet of the stage may not go into every furnace */

    RhChoice current;
    RhScore score;
    int first[RH_MAX_FURNACES], last[RH_MAX_FURNACES]; /* each furnace's billets, or -1 */
    int32_t first_charge[RH_MAX_FURNACES];
    int32_t *charge, *discharge;

    RhChoice trial;     /* see neighbour.h */
    RhFurnaceSet *open; /* for each billet, where it may be dealt */
    RhScore trial_score;
    RhStretch moved, repaced, restarted; /* what a move has changed */

    double step;       /* the size of a typical small gain in a score's value */
    double noise_step; /* the unit of the tabu search's noise */
    double per_gj;     /* what energy weighs beside the value, where it breaks ties */
    double per_move;   /* what the decoder's value gains for each billet that leaves its furnace */
    int64_t steps;     /* a count of the work done, the same on every CPU */
#ifdef REHEAT_DEBUG
    struct RhNeighbourhoodCheck *check;
#endif
} RhNeighbourhood;

/* The kernel needs an objective that is fuel, a weighted fuel or the makespan. */
RhNeighbourhood *rh_neighbourhood_create(RhSearch *search, bool uses_kernel);

static inline RhFurnaceSet rh_neighbourhood_allowed(const RhNeighbourhood *hood, int billet)
{
    return rh_set_narrow(hood->search->problem->tasks[billet].allowed, hood->working);
}

/* Whether the furnace has no billet before the stage, and no recorded one. */
static inline bool rh_neighbourhood_can_start(const RhNeighbourhood *hood, int furnace)
{
    return !hood->search->problem->hearths[furnace].started &&
           (hood->first[furnace] < 0 || hood->first[furnace] >= hood->from);
}

/* Debug builds assert now and then that the kernel agrees with the general timing. */
void rh_neighbourhood_check(RhNeighbourhood *hood);

#endif
