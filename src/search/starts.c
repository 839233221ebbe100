#include "search/starts.h"

/* Billets whose arrival temperatures differ by less than this belong to one run. */
#define RUN_STEP_C 300

/* The chances from which a pattern is drawn. One furnace always works throughout. */
#define OPENS_LATE 0.35
#define CLOSES_EARLY 0.25
#define STAYS_OFF 0.15
#define AT_A_RUN 0.7
#define IN_BLOCKS 0.25

typedef enum Sharing {
    SHARE_ALL,     /* every furnace at work takes its turn */
    SHARE_BY_HEAT, /* cold billets have furnaces of their own */
    SHARE_BY_RUN   /* each run has some of the furnaces */
} Sharing;

typedef struct Pattern {
    int opens[RH_MAX_FURNACES], closes[RH_MAX_FURNACES];
    Sharing sharing;
    RhFurnaceSet cold;
    bool in_blocks; /* a furnace takes many billets in a row, and not just one */
} Pattern;

static bool begins_run(const RhProblem *problem, int i)
{
    return i == 0 || fabs(problem->tasks[i].arrival_temp_c - problem->tasks[i - 1].arrival_temp_c) >
                         RUN_STEP_C;
}

/* A place in the stretch, which is often the beginning of a run. */
static int any_place(RhSearch *search, int from, int to)
{
    int place = rh_random_between(&search->random, from, to - 1), run = place;

    while (run > from && !begins_run(search->problem, run))
        run--;
    return run > from && rh_random_chance(&search->random, AT_A_RUN) ? run : place;
}

static Pattern draw_pattern(RhSearch *search, int from, int to)
{
    RhRandom *random = &search->random;
    Pattern pattern = {.sharing = (Sharing)rh_random_below(random, 3)};
    int steady = rh_random_below(random, search->problem->furnace_count);

    for (int k = 0; k < search->problem->furnace_count; k++) {
        bool late = k != steady && rh_random_chance(random, OPENS_LATE);
        bool early = k != steady && rh_random_chance(random, CLOSES_EARLY);

        pattern.opens[k] = late ? any_place(search, from, to) : from;
        pattern.closes[k] = early ? any_place(search, from, to) : to;
        if (k != steady && rh_random_chance(random, STAYS_OFF))
            pattern.closes[k] = from;
    }
    pattern.cold = rh_any_furnaces(search);
    pattern.in_blocks = rh_random_chance(random, IN_BLOCKS);
    return pattern;
}

void rh_deal_pattern(RhWalk *walk, RhChoice *choice, int from, int to)
{
    RhSearch *search = walk->search;
    const RhProblem *problem = search->problem;
    Pattern pattern = draw_pattern(search, from, to);
    RhFurnaceSet wish = 0;
    int stay = 0;
    int k = rh_random_below(&search->random, problem->furnace_count);

    for (int i = from; i < to; i++) {
        const RhTask *task = &problem->tasks[i];
        RhFurnaceSet working = 0;

        for (int other = 0; other < problem->furnace_count; other++)
            if (pattern.opens[other] <= i && i < pattern.closes[other])
                working |= rh_set_of(other);
        if (pattern.sharing == SHARE_BY_HEAT)
            wish = task->arrival_temp_c < RUN_STEP_C ? pattern.cold : ~pattern.cold;
        else if (pattern.sharing == SHARE_BY_RUN && (i == from || begins_run(problem, i)))
            wish = rh_any_furnaces(search);

        RhFurnaceSet open = rh_set_narrow(rh_set_narrow(rh_walk_allowed(walk, i), working), wish);

        if (--stay <= 0 || !rh_set_has(open, k)) {
            do
                k = (k + 1) % problem->furnace_count;
            while (!rh_set_has(open, k));
            stay = pattern.in_blocks
                       ? rh_random_between(&search->random, 1, problem->hearths[k].capacity)
                       : 1;
        }
        choice->furnace[i] = (uint8_t)k;
    }
    for (k = 0; k < problem->furnace_count && from == walk->from; k++)
        if (rh_walk_can_hold_back(walk, k))
            choice->start[k] = 0;
}
