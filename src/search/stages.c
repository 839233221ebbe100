#include "search/stages.h"

#include "search/jump.h"
#include "search/tail_price.h"
#include "search/tuning.h"

/* A plan of so many times `many_billets` gets the least work for each billet. */
#define MOST_THINNING 4.0

RhStages rh_stages_create(RhSearch *search)
{
    const RhProblem *problem = search->problem;
    RhStages stages = {.operators = rh_operators_create(search),
                       .guide = rh_search_new_choice(search)};

    for (int k = 0; k < problem->furnace_count; k++)
        stages.closes[k] = problem->count;
    rh_choice_copy(problem, &stages.guide, &search->best);
    rh_stages_begin_at(&stages, 0);
    return stages;
}

void rh_stages_begin_at(RhStages *stages, int first)
{
    const RhProblem *problem = stages->operators->search->problem;

    stages->first = rh_min(rh_max(first, rh_first_movable(problem)), problem->count - 1);
    stages->count = 1;
    /* The decoder times the whole plan whatever the stage, so it gains nothing by stages. */
    if (stages->operators->hood->kernel && problem->count - stages->first > rh_tuning.one_stage)
        stages->count = (problem->count - stages->first - rh_tuning.overlap) / rh_tuning.stride;
}

/* The steps of work that an effort buys for so many billets. */
static double work_for(const RhStages *stages, double effort, double billets)
{
    const RhNeighbourhood *hood = stages->operators->hood;

    double all = hood->search->problem->count - hood->search->problem->finished;
    double work = effort * billets * rh_tuning.steps_per_billet;

    if (!hood->kernel)
        return work * rh_tuning.decoder_effort;
    if (all > rh_tuning.many_billets)
        work *= sqrt(rh_tuning.many_billets / fmin(all, MOST_THINNING * rh_tuning.many_billets));
    if (all <= rh_tuning.one_stage && !hood->current.pacing)
        work *= fmax(1, (1 + all / rh_tuning.usual_billets) / 2);
    return work * hood->tuning->effort;
}

static RhFurnaceSet working_at(const RhStages *stages, int billet)
{
    RhFurnaceSet working = 0;

    for (int k = 0; k < stages->operators->search->problem->furnace_count; k++)
        working |= stages->closes[k] > billet ? rh_set_of(k) : 0;
    return working;
}

/* Moves the neighbourhood to a stage of the choice, with a price for what follows. */
static void enter(RhStages *stages, RhStretch stage, int horizon, const RhChoice *choice)
{
    RhNeighbourhood *hood = stages->operators->hood;
    RhSearch *search = hood->search;

    rh_operators_work_with(stages->operators, working_at(stages, stage.from));
    if (hood->kernel)
        hood->kernel->tail = (RhTailPrice){0};
    rh_neighbourhood_stage(hood, stage, horizon, choice);
    if (!hood->kernel || horizon == search->problem->count)
        return;
    rh_decode_quick(search->decoder, &search->best);
    hood->kernel->tail =
        rh_price_tail(hood->kernel, rh_decoder_timing(search->decoder), working_at(stages, horizon),
                      horizon, hood->discharge[horizon - 1]);
    rh_neighbourhood_jump(hood, choice);
}

void rh_stages_evolve(RhStages *stages, int stage, double effort)
{
    RhOperators *operators = stages->operators;
    RhSearch *search = operators->search;
    int count = search->problem->count, overlap = rh_tuning.overlap;
    int span = count - stages->first - overlap;
    RhStretch stretch = {stages->first + span * stage / stages->count,
                         stages->first + span * (stage + 1) / stages->count + overlap};

    if (stage == 0)
        rh_choice_copy(search->problem, &operators->best, &stages->guide);
    else
        rh_splice(&operators->splicer, &operators->best, &stages->guide, stretch.from + overlap,
                  count, count);
    search->part_from = stages->spent / stages->count;
    search->part_size = effort / stages->count;
    stages->spent += effort;
    enter(stages, stretch, stretch.to, &operators->best);
    rh_operators_evolve(operators,
                        work_for(stages, effort, (double)(count - stages->first) / stages->count));
}

void rh_stages_pass(RhStages *stages, double effort)
{
    RhSearch *search = stages->operators->search;

    for (int stage = 0; stage < stages->count && !rh_search_is_late(search); stage++)
        rh_stages_evolve(stages, stage, effort);
}

void rh_stages_refine(RhStages *stages, double effort, double noise)
{
    RhOperators *operators = stages->operators;
    RhSearch *search = operators->search;
    int count = search->problem->count, first = rh_first_movable(search->problem);
    int stride = operators->hood->kernel ? rh_tuning.refine_stride : count;

    stages->spent += effort * stages->count;
    rh_choice_copy(search->problem, &operators->best, &search->best);
    for (int from = first, to = from; to < count && !rh_search_is_late(search); from += stride) {
        int horizon = rh_min(count, from + stride + rh_tuning.nearby + rh_tuning.refine_horizon);

        to = horizon == count ? count : from + stride + rh_tuning.nearby;
        enter(stages, (RhStretch){from, to}, horizon, &operators->best);
        rh_operators_refine(operators, work_for(stages, effort, to - from), noise);
    }
}
