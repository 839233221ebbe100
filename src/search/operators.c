#include "search/operators.h"

#include "search/evolution.h"
#include "search/jump.h"
#include "search/pacing.h"
#include "search/patterns.h"
#include "search/tuning.h"

#define LEAST_POPULATION 6

/* The work of breeding and scoring one, without tabu search. */
#define STEPS_PER_OFFSPRING 1000

/* Where a count of iterations is asked for, one that takes more steps counts as more than one. */
#define MOST_STEPS_PER_TRIAL 200

typedef struct RhIndividual {
    RhChoice choice;
    RhScore score;
    bool scored;
    struct RhIndividual *next;
} RhIndividual;

void rh_operators_work_with(RhOperators *operators, RhFurnaceSet working)
{
    bool names_matter = operators->search->request->settings.move_threshold > 0;

    if (operators->splicer.problem && operators->hood->working == working)
        return;
    operators->hood->working = working;
    operators->splicer = rh_splicer_create(operators->search->problem, names_matter ? 0 : working);
}

RhOperators *rh_operators_create(RhSearch *search)
{
    const RhHost *host = search->host;
    const RhObjective *objective = &search->request->objective;
    RhOperators *operators = RH_NEW(host, RhOperators, 1);

    operators->search = search;
    operators->hood = rh_neighbourhood_create(search, rh_objective_is_fuel(objective) ||
                                                          objective->kind == RH_OBJECTIVE_MAKESPAN);

    operators->tabu = rh_tabu_create(operators->hood);
    operators->move_penalty = rh_search_move_penalty(search);
    rh_operators_work_with(operators, operators->hood->working);

    operators->best = rh_search_new_choice(search);
    operators->founder = rh_search_new_choice(search);
    operators->spare = rh_search_new_choice(search);
    return operators;
}

void rh_operators_offer(RhOperators *operators, const RhChoice *choice)
{
    RhSearch *search = operators->search;
    RhScore score = rh_decode_quick(search->decoder, choice);

    score.value += operators->move_penalty * rh_search_count_moves(search, choice);
    rh_search_offer(search, choice, &score);
}

static void offer_best(RhOperators *operators)
{
    rh_neighbourhood_export(operators->hood, &operators->best, &operators->spare);
    rh_operators_offer(operators, &operators->spare);
}

static void keep_if_best(RhOperators *operators, const RhIndividual *individual)
{
    if (rh_score_compare(&individual->score, &operators->best_score) >= 0)
        return;
    operators->best_score = individual->score;
    rh_choice_copy(operators->search->problem, &operators->best, &individual->choice);
    /* Timing the whole plan would take longer than a stage of a long one. */
    if (operators->hood->horizon == operators->search->problem->count)
        offer_best(operators);
}

static void mend(RhOperators *operators, RhIndividual *individual, double length, double noise)
{
    const RhSettings *settings = &operators->search->request->settings;
    RhTabuRun run = {INFINITY, length * operators->trial_steps, noise, rh_tuning.last_noise};

    if (settings->tabu_iterations > 0) {
        run.iterations = length * settings->tabu_iterations / rh_tuning.elite_length;
        run.steps = run.iterations * MOST_STEPS_PER_TRIAL * settings->tabu_candidates;
    }
    individual->scored = settings->tabu_share > 0;
    if (!individual->scored)
        return;
    individual->score = rh_tabu_search(&operators->tabu, &individual->choice, &run);
    keep_if_best(operators, individual);
}

/* A stretch of the stage that is `share` of it long, or less where it hangs over an end. */
static RhStretch any_stretch(const RhOperators *operators, double share)
{
    const RhNeighbourhood *hood = operators->hood;
    int length = 1 + (int)(share * (hood->to - hood->from));
    int from = rh_random_between(&operators->search->random, hood->from, hood->to - 1) - length / 2;

    return (RhStretch){rh_max(from, hood->from), rh_min(from + length, hood->to)};
}

static void *create(void *context)
{
    RhOperators *operators = context;
    RhIndividual *individual = *operators->unused;

    if (!individual) {
        individual = *operators->unused = RH_NEW(operators->search->host, RhIndividual, 1);
        individual->choice = rh_search_new_choice(operators->search);
    }
    operators->unused = &individual->next;
    return individual;
}

static void deal_best_pattern(RhOperators *operators, RhChoice *choice, int from, int to,
                              int patterns)
{
    RhNeighbourhood *hood = operators->hood;
    RhScore best = {0};

    rh_choice_copy(operators->search->problem, &operators->spare, choice);
    for (int tried = 0; tried < patterns; tried++) {
        if (tried > 0 && rh_search_is_late(operators->search))
            return;
        rh_jump_to_pattern(hood, &operators->spare, (RhStretch){from, to});
        if (tried == 0 || rh_score_compare(&hood->score, &best) < 0) {
            best = hood->score;
            rh_choice_copy(operators->search->problem, choice, &operators->spare);
        }
    }
}

static void initialise(void *context, void *memory, int index)
{
    RhOperators *operators = context;
    RhIndividual *individual = memory;
    const RhNeighbourhood *hood = operators->hood;
    int from = hood->from;

    rh_choice_copy(operators->search->problem, &individual->choice, &operators->founder);
    /* Where the founder has been searched already, most starts keep a part of it. */
    if (from > operators->search->problem->finished || operators->search->request->start)
        from += rh_random_below(&operators->search->random,
                                (int)((hood->to - from) * rh_tuning.founder_share) + 1);
    if (index > 0)
        deal_best_pattern(operators, &individual->choice, rh_min(from, hood->to - 1), hood->to,
                          index % 2 ? rh_tuning.few_patterns : rh_tuning.many_patterns);
    mend(operators, individual, rh_tuning.start_length, rh_tuning.start_noise);
}

/* A difference is a stretch of up to F of the stage: the donor's, or else a new pattern. */
static void mutate(void *context, void *memory, const RhMutation *mutation)
{
    RhOperators *operators = context;
    RhRandom *random = &operators->search->random;
    RhIndividual *mutant = memory;
    const RhIndividual *base = mutation->base;

    rh_choice_copy(operators->search->problem, &mutant->choice, &base->choice);
    mutant->scored = false;
    for (int d = 0; d < mutation->differences; d++) {
        const RhIndividual *plus = mutation->plus[d];
        RhStretch stretch = any_stretch(operators, mutation->f * rh_random_share(random));

        if (rh_random_chance(random, rh_tuning.new_pattern))
            deal_best_pattern(operators, &mutant->choice, stretch.from, stretch.to,
                              rh_tuning.mutant_patterns);
        else if (rh_random_chance(random, rh_tuning.donor_stretch))
            rh_splice(&operators->splicer, &mutant->choice, &plus->choice, stretch.from, stretch.to,
                      operators->hood->to);
    }
}

/* The mutant's share is one stretch: scattered billets would carry none of its structure. */
static void cross(void *context, void *memory, const void *target, double cr)
{
    RhOperators *operators = context;
    const RhProblem *problem = operators->search->problem;
    RhIndividual *trial = memory;
    RhStretch stretch = any_stretch(operators, (cr + rh_tuning.least_crossover) * 2 *
                                                   rh_random_share(&operators->search->random));

    rh_choice_copy(problem, &operators->spare, &trial->choice);
    rh_choice_copy(problem, &trial->choice, &((const RhIndividual *)target)->choice);
    rh_splice(&operators->splicer, &trial->choice, &operators->spare, stretch.from, stretch.to,
              operators->hood->to);
    mend(operators, trial, 1, rh_tuning.trial_noise);
}

static RhScore score(void *context, void *memory)
{
    RhOperators *operators = context;
    RhIndividual *individual = memory;

    if (!individual->scored) {
        rh_neighbourhood_jump(operators->hood, &individual->choice);
        individual->score = operators->hood->score;
        individual->scored = true;
        keep_if_best(operators, individual);
    }
    return individual->score;
}

static void improve(void *context, RhMember *member)
{
    RhIndividual *individual = member->individual;

    mend(context, individual, rh_tuning.elite_length, rh_tuning.elite_noise);
    member->score = individual->score;
}

/* How many tabu searches an evolution makes, in lengths of that on a trial. */
static double count_tabu_runs(const RhEvolution *evolution)
{
    const RhSettings *settings = &evolution->settings;
    double runs = rh_tuning.start_length * settings->population;

    for (int generation = 1; generation <= settings->generations; generation++)
        runs += rh_population_at(evolution, generation) *
                (1 + settings->tabu_share * rh_tuning.elite_length);
    return runs;
}

/* More work buys more individuals, more generations and longer searches, in about equal parts. */
static void share_out(RhOperators *operators, RhEvolution *evolution, double work)
{
    const RhSettings *asked = &operators->search->request->settings;
    RhSettings *settings = &evolution->settings;
    const RhNeighbourhood *hood = operators->hood;
    double usual = rh_tuning.usual_work * (hood->kernel ? 1 : rh_tuning.decoder_effort);
    double scale = cbrt(work / (usual * (hood->to - hood->from)));

    *settings = *asked;
    settings->population = (int)fmax(LEAST_POPULATION, hood->tuning->population * scale);
    settings->generations = (int)fmax(1, hood->tuning->generations * scale);
    evolution->last_population = (int)fmax(LEAST_POPULATION, LEAST_POPULATION * scale / 2);
    evolution->quorum = asked->generations > 0 ? 0 : rh_tuning.quorum;
    evolution->agreement = rh_tuning.agreement / rh_tuning.fitness_unit;
    operators->trial_steps = work / count_tabu_runs(evolution);
    /* Without tabu search, the work goes into generations. */
    if (asked->tabu_share == 0)
        settings->generations = 1 + (int)(work / STEPS_PER_OFFSPRING / settings->population);
    if (asked->generations > 0)
        settings->generations = asked->generations;
    if (asked->population > 0) {
        settings->population = asked->population;
        evolution->last_population = 0;
    }
}

void rh_operators_evolve(RhOperators *operators, double work)
{
    RhEvolution evolution = {
        .species = {operators, create, initialise, mutate, cross, score, improve},
        .strategy = RH_STRATEGY_ADAPTIVE_RAND_2,
        .unit = operators->hood->step * rh_tuning.fitness_unit};

    rh_choice_copy(operators->search->problem, &operators->founder, &operators->best);
    operators->best_score = operators->hood->score;
    operators->unused = &operators->individuals;
    share_out(operators, &evolution, work);
    rh_evolve(operators->search, &evolution);
    offer_best(operators);
}

void rh_operators_refine(RhOperators *operators, double work, double noise)
{
    RhTabuRun run = {INFINITY, work, noise, rh_tuning.last_noise};

    rh_tabu_search(&operators->tabu, &operators->best, &run);
    offer_best(operators);
}
