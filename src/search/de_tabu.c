/* The order of de_tabu's passes over a plan, and the effort that each one gets. */
#include "search/de_tabu.h"

#include "search/backtrack.h"
#include "search/exact/exact.h"
#include "search/in_turn.h"
#include "search/jump.h"
#include "search/options.h"
#include "search/pacing.h"
#include "search/stages.h"
#include "search/start_times.h"
#include "search/tail_price.h"
#include "search/tuning.h"

static void guide_by_best(RhStages *stages)
{
    const RhSearch *search = stages->operators->search;

    rh_choice_copy(search->problem, &stages->guide, &search->best);
}

static void polish(RhOperators *operators)
{
    RhSearch *search = operators->search;

    rh_choice_copy(search->problem, &operators->best, &search->best);
    rh_polish_start_times(search, &operators->best);
    /* It is no worse, but may only tie, and would then be turned down. */
    search->has_best = false;
    rh_operators_offer(operators, &operators->best);
}

/* A pacing has so many small decisions that one long tabu search does more than many short ones. */
static void refine(RhStages *stages, double effort)
{
    const RhTuningByPace *tuning = stages->operators->hood->tuning;

    if (stages->operators->search->request->settings.tabu_share > 0)
        rh_stages_refine(stages, effort * tuning->refine_effort, tuning->refine_noise);
}

static void improve_best(RhStages *stages, double effort)
{
    guide_by_best(stages);
    rh_stages_pass(
        stages, effort * (stages->count > 1 ? stages->operators->hood->tuning->staged_effort : 1));
    refine(stages, effort);
}

/* Gives each stage its share of the time that is left, by how long the effort so far has taken. */
static void run_until_late(RhStages *stages, double began)
{
    RhSearch *search = stages->operators->search;
    double refining = stages->operators->hood->tuning->refine_effort;

    for (int stage = 0; !rh_search_is_late(search); stage = (stage + 1) % stages->count) {
        double now = rh_poll(search->host);
        double affordable = stages->spent * (rh_tuning.usable_time - now) /
                            fmax(now - began, 1e-12) / (1 + refining);
        double effort = fmin(fmax(affordable / (stages->count - stage), rh_tuning.pilot_effort),
                             rh_tuning.most_effort);

        if (stage == 0)
            guide_by_best(stages);
        rh_stages_evolve(stages, stage, effort);
        if (stage < stages->count - 1)
            continue;
        polish(stages->operators);
        refine(stages, effort);
    }
}

static void deal_in_turn(RhSearch *search, RhChoice *choice, RhFurnaceSet working)
{
    rh_deal_in_turn(search->host, search->problem, choice, working);
    rh_pace_as_usual(search, choice);
}

/* The working furnace that burns the most for each billet that it holds, or RH_NO_FURNACE. */
static int least_useful(const RhKernel *kernel, RhFurnaceSet working)
{
    double most = 0;
    int furnace = RH_NO_FURNACE;

    for (int k = 0; k < kernel->problem->furnace_count; k++) {
        double cost = kernel->costs.per_span_s[k] / kernel->problem->hearths[k].capacity;

        if (rh_set_has(working, k) && working != rh_set_of(k) && cost > 0 && cost >= most) {
            most = cost;
            furnace = k;
        }
    }
    return furnace;
}

/* A quick pass in which a furnace closes at this billet. It stays so if that is the best so far. */
static bool try_closing(RhStages *stages, RhFurnaceSet others, int furnace, int billet)
{
    RhOperators *operators = stages->operators;
    RhSearch *search = operators->search;
    int count = search->problem->count, before = stages->closes[furnace];
    RhScore score = search->best_score;

    guide_by_best(stages);
    deal_in_turn(search, &operators->spare, others);
    rh_choice_copy_stretch(&stages->guide, &operators->spare, billet, count);
    stages->closes[furnace] = billet;
    rh_stages_begin_at(stages, billet - rh_tuning.stride);
    rh_stages_pass(stages, rh_tuning.pilot_effort);
    rh_stages_begin_at(stages, 0);
    if (rh_score_compare(&search->best_score, &score) < 0)
        return true;
    stages->closes[furnace] = before;
    return false;
}

/*
 * No stage can tell whether a furnace is worth keeping lit for the rest of a week. So quick passes
 * go without one furnace after another, and then without one from the most promising billet on.
 */
static void choose_furnaces(RhStages *stages)
{
    RhSearch *search = stages->operators->search;
    const RhKernel *kernel = stages->operators->hood->kernel;
    int count = search->problem->count;
    RhFurnaceSet working = rh_set_of(search->problem->furnace_count) - 1;
    int k = least_useful(kernel, working);

    while (k != RH_NO_FURNACE && try_closing(stages, working & ~rh_set_of(k), k, 0))
        k = least_useful(kernel, working &= ~rh_set_of(k));
    if (k == RH_NO_FURNACE || rh_search_is_late(search))
        return;
    rh_decode_quick(search->decoder, &search->best);

    int billet = rh_best_closing(kernel, rh_decoder_timing(search->decoder), working, k,
                                 (RhStretch){stages->first, count - rh_tuning.overlap},
                                 rh_max(rh_tuning.stride, count / 32));

    if (billet < count)
        try_closing(stages, working & ~rh_set_of(k), k, billet);
}

/* The kernel only estimates an overrun, so a schedule that has one gets a search with the decoder.
 */
static void mend_overrun(RhOperators *operators)
{
    RhSearch *search = operators->search;
    const RhProblem *problem = search->problem;

    if (!operators->hood->kernel || rh_overrun_is_zero(&search->best_score.overrun) ||
        search->request->settings.tabu_share == 0)
        return;

    RhTabu tabu = rh_tabu_create(rh_neighbourhood_create(search, false));
    RhTabuRun run = {rh_tuning.mending_iterations, rh_tuning.mending_steps, 1, 0};
    RhStretch all = {rh_first_movable(problem), problem->count};

    tabu.hood->keeps_furnaces = operators->hood->keeps_furnaces;
    rh_choice_copy(problem, &operators->best, &search->best);
    for (int k = 0; k < problem->furnace_count; k++)
        operators->best.start[k] = 0;
    rh_operators_offer(operators, &operators->best);
    rh_choice_copy(problem, &operators->best, &search->best);
    rh_neighbourhood_stage(tabu.hood, all, all.to, &operators->best);
    rh_tabu_search(&tabu, &operators->best, &run);
    rh_operators_offer(operators, &operators->best);
}

/* Says whether a proof has left nothing to search for. */
static bool settle_exactly(RhSearch *search)
{
    if (!rh_exact_is_worth_trying(search) || !rh_search_exact(search))
        return false;
    search->proved_impossible = search->stop_reason != RH_STOP_OPTIMAL;
    return !search->proved_impossible;
}

/* What the stored times are worth, whatever rules they now break. Infinite if any is missing. */
static double stored_value(const RhSearch *search)
{
    const RhProblem *problem = search->problem;
    const RhSlot *slots = search->request->start;

    for (int i = 0; i < problem->count; i++)
        if (slots[i].furnace == RH_NO_FURNACE ||
            slots[i].charge_at < problem->origin - RH_IN_SIGHT ||
            slots[i].charge_at > slots[i].discharge_at ||
            slots[i].discharge_at > problem->origin + RH_MAX_SPAN_S * RH_SECOND)
            return INFINITY;
    return rh_objective_value(search->host, problem->plan, &search->request->objective, slots);
}

/*
 * Adapts a stored run to a plan that has changed a little. Returns false if there seems to be more
 * to do than that: the run overruns now, or is short of many billets, or is now worth much more or
 * less.
 */
static bool adapt_start(RhStages *stages)
{
    RhSearch *search = stages->operators->search;
    const RhRequest *request = search->request;
    int count = search->problem->count, known = count, unknown = 0;

    if (request->timed || request->settings.tabu_share == 0 || request->settings.generations > 0 ||
        request->settings.population > 0 || request->settings.tabu_iterations > 0)
        return false;
    while (known > stages->first && request->start[known - 1].furnace == RH_NO_FURNACE)
        known--;
    for (int i = stages->first; i < known; i++)
        unknown += !search->problem->tasks[i].charged &&
                   search->start->furnace[i] != request->start[i].furnace;
    if (unknown > rh_tuning.few_unknown_share * (count - stages->first))
        return false;
    if (known < count) {
        guide_by_best(stages);
        rh_stages_begin_at(stages, known - rh_tuning.stride);
        rh_stages_pass(stages, fmin(1, (double)(count - known) / rh_tuning.stride));
        rh_stages_begin_at(stages, 0);
    }

    double before = fmin(search->best_score.value, stored_value(search));

    rh_stages_refine(stages, stages->operators->hood->tuning->warm_effort,
                     rh_tuning.unpaced.refine_noise);
    return rh_overrun_is_zero(&search->best_score.overrun) &&
           fabs(before - search->best_score.value) <= rh_tuning.small_gain * fabs(before);
}

/* Backtracking tries no pacing, so before a plan with a beam is given up, it is searched again. */
static void try_harder_on_a_beam(RhStages *stages)
{
    RhSearch *search = stages->operators->search;

    for (int round = 0; round < rh_tuning.further_rounds && search->problem->has_beam &&
                        !search->request->relax && !rh_overrun_is_zero(&search->best_score.overrun);
         round++)
        improve_best(stages, 1);
}

static void search_afresh(RhStages *stages)
{
    RhSearch *search = stages->operators->search;
    bool fills_time = search->request->timed && search->request->settings.generations == 0;
    double began = rh_poll(search->host);

    guide_by_best(stages);
    if (fills_time || stages->count > 1) {
        rh_stages_pass(stages, rh_tuning.pilot_effort);
        rh_search_backtrack(search);
    }
    if (stages->count > 1)
        choose_furnaces(stages);
    if (fills_time)
        run_until_late(stages, began);
    else
        improve_best(stages, 1);
    mend_overrun(stages->operators);
    if (rh_search_backtrack(search))
        improve_best(stages, 1);
    try_harder_on_a_beam(stages);
}

void rh_search_de_tabu(RhSearch *search)
{
    if (settle_exactly(search))
        return;

    RhStages stages = rh_stages_create(search);

    if (search->start)
        rh_operators_offer(stages.operators, search->start);
    deal_in_turn(search, &stages.guide, RH_ALL_FURNACES);
    rh_operators_offer(stages.operators, &stages.guide);
    if (!search->start || !adapt_start(&stages))
        search_afresh(&stages);
    polish(stages.operators);
}

void rh_search_pacing(RhSearch *search)
{
    const RhRequest *asked = search->request;
    RhRequest request = *asked;
    int generations = search->generations;

    /* Its generations are not those of the algorithm that chose the furnaces. */
    request.settings = rh_request_default(RH_ALGORITHM_DE_TABU, request.objective.kind).settings;
    request.trace = false;
    search->request = &request;

    RhStages stages = rh_stages_create(search);

    stages.operators->hood->keeps_furnaces = true;
    rh_pace_as_usual(search, &stages.guide);
    rh_operators_offer(stages.operators, &stages.guide);
    improve_best(&stages, rh_tuning.pacing_effort);
    mend_overrun(stages.operators);
    polish(stages.operators);
    search->request = asked;
    search->generations = generations;
}
