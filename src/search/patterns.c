#include "search/patterns.h"

#include "search/dice.h"
#include "search/jump.h"
#include "search/neighbour.h"
#include "search/pacing.h"
#include "search/tuning.h"

/* Billets whose arrival temperatures differ by less than this belong to one run. */
#define RUN_STEP_C 300

typedef enum Sharing {
    SHARE_ALL,     /* every furnace at work takes its turn */
    SHARE_BY_HEAT, /* cold billets have furnaces of their own */
    SHARE_BY_RUN   /* each run has some of the furnaces */
} Sharing;

typedef struct Pattern {
    int opens[RH_MAX_FURNACES], closes[RH_MAX_FURNACES];
    int fills[RH_MAX_FURNACES]; /* from here until it closes, it takes every billet */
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
    return run > from && rh_random_chance(&search->random, rh_tuning.at_a_run) ? run : place;
}

static Pattern draw_pattern(RhSearch *search, int from, int to)
{
    RhRandom *random = &search->random;
    Pattern pattern = {.sharing = rh_random_chance(random, rh_tuning.share_all) ? SHARE_ALL
                                  : rh_random_chance(random, rh_tuning.by_run)  ? SHARE_BY_RUN
                                                                                : SHARE_BY_HEAT};
    int steady = rh_random_below(random, search->problem->furnace_count);
    bool plain = search->problem->has_beam && rh_random_chance(random, rh_tuning.plain_on_beams);

    for (int k = 0; k < search->problem->furnace_count; k++) {
        bool varies = !plain && k != steady;
        bool late = varies && rh_random_chance(random, rh_tuning.opens_late);
        bool early = varies && rh_random_chance(random, rh_tuning.closes_early);

        pattern.opens[k] = late ? any_place(search, from, to) : from;
        pattern.closes[k] = early ? any_place(search, from, to) : to;
        pattern.fills[k] = pattern.closes[k];
        if (!plain && rh_random_chance(random, rh_tuning.fills_up))
            pattern.fills[k] -=
                rh_random_between(random, 1, rh_min(to, search->problem->hearths[k].capacity));
        if (varies && rh_random_chance(random, rh_tuning.stays_off))
            pattern.closes[k] = from;
    }
    pattern.cold = rh_any_furnaces(search);
    pattern.in_blocks = !plain && rh_random_chance(random, rh_tuning.in_blocks);
    return pattern;
}

/* Where several furnaces would fill up at once, the one that closes first does. */
static RhFurnaceSet working_at(const Pattern *pattern, int furnace_count, int billet)
{
    RhFurnaceSet working = 0;
    int filling = RH_NO_FURNACE;

    for (int k = 0; k < furnace_count; k++) {
        if (billet < pattern->opens[k] || billet >= pattern->closes[k])
            continue;
        working |= rh_set_of(k);
        if (billet >= pattern->fills[k] &&
            (filling == RH_NO_FURNACE || pattern->closes[k] < pattern->closes[filling]))
            filling = k;
    }
    return filling == RH_NO_FURNACE ? working : rh_set_of(filling);
}

/* Sets each billet's `open` furnaces, and deals to those in turn. */
static void deal_furnaces(RhNeighbourhood *hood, RhChoice *choice, int from, int to)
{
    RhSearch *search = hood->search;
    const RhProblem *problem = search->problem;
    Pattern pattern = draw_pattern(search, from, to);
    RhFurnaceSet wish = 0;
    int stay = 0;
    int k = rh_random_below(&search->random, problem->furnace_count);

    for (int i = from; i < to; i++) {
        const RhTask *task = &problem->tasks[i];
        RhFurnaceSet working = working_at(&pattern, problem->furnace_count, i);

        if (pattern.sharing == SHARE_BY_HEAT)
            wish = task->arrival_temp_c < RUN_STEP_C ? pattern.cold : ~pattern.cold;
        else if (pattern.sharing == SHARE_BY_RUN && (i == from || begins_run(problem, i)))
            wish = rh_any_furnaces(search);

        RhFurnaceSet open =
            rh_set_narrow(rh_set_narrow(rh_neighbourhood_allowed(hood, i), working), wish);

        hood->open[i] = open;
        if (--stay <= 0 || !rh_set_has(open, k)) {
            k = rh_set_next(open, k);
            stay = pattern.in_blocks
                       ? rh_random_between(&search->random, 1, problem->hearths[k].capacity)
                       : 1;
        }
        choice->furnace[i] = (uint8_t)k;
    }
}

static void draw_pacing(RhSearch *search, RhChoice *choice, RhStretch stretch)
{
    RhLeads leads = rh_usual_leads(search);
    RhDice dice = rh_dice_throw(&search->random);

    if (rh_dice_below(&dice, 2))
        leads.cold = rh_dice_seconds(&dice);
    if (rh_dice_below(&dice, 2))
        leads.hot = rh_dice_seconds(&dice);
    rh_pace(search->problem, choice, stretch, leads);
    if (rh_dice_below(&dice, 2))
        choice->pacing[stretch.from].hold = rh_dice_seconds(&dice);
}

void rh_jump_to_pattern(RhNeighbourhood *hood, RhChoice *choice, RhStretch stretch)
{
    RhSearch *search = hood->search;

    if (!hood->keeps_furnaces)
        deal_furnaces(hood, choice, stretch.from, stretch.to);
    for (int k = 0; k < search->problem->furnace_count && stretch.from == hood->from; k++)
        if (rh_neighbourhood_can_start(hood, k))
            choice->start[k] = 0;
    if (choice->pacing)
        draw_pacing(search, choice, stretch);
    if (hood->kernel && !hood->keeps_furnaces &&
        rh_random_chance(&search->random, hood->tuning->greedy_share)) {
        rh_choice_copy_stretch(&hood->trial, choice, hood->from, stretch.to);
        rh_neighbour_deal(hood, hood->from, stretch);
        rh_choice_copy_stretch(choice, &hood->trial, stretch.from, stretch.to);
    }
    rh_neighbourhood_jump(hood, choice);
}
