/*
 * A move is felt for about as many billets as the furnaces hold, and hardly further. So a long plan
 * is searched in overlapping stages from first billet to last, each by a population of its own, and
 * the time for each billet does not grow with the plan.
 */
#include "search/de_tabu.h"

#include "search/breeder.h"
#include "search/exact.h"
#include "search/in_turn.h"
#include "search/start_times.h"

/* The billets that a stage settles, and those after them that it searches to see what follows. */
#define STRIDE 70
#define OVERLAP 90

/* Iterations of tabu search for each billet, without a time limit. */
#define WORK_PER_BILLET 500
#define STAGED_WORK_SHARE 0.8

/* With a time limit, a quick first pass shows how much work the rest of the time will buy. */
#define FIRST_EFFORT (1.0 / 64)
#define MOST_EFFORT 32.0

/* The last search on a schedule that overruns. */
#define MENDING_STEPS 3e6
#define MENDING_ITERATIONS 2000

typedef struct Stages {
    int first, count;
} Stages;

static Stages plan_stages(const RhBreeder *breeder)
{
    const RhProblem *problem = breeder->search->problem;
    int first = rh_min(problem->finished, problem->count - 1);

    /* The decoder times the whole plan whatever the stage, so it gains nothing by stages. */
    if (!breeder->walk->trail)
        return (Stages){first, 1};
    return (Stages){first, rh_max(1, (problem->count - first - OVERLAP + STRIDE / 2) / STRIDE)};
}

/* `best` has been searched as far as `searched`; the best whole plan so far supplies the rest. */
static void run_stage(RhBreeder *breeder, Stages stages, int stage, double effort)
{
    RhSearch *search = breeder->search;
    int count = search->problem->count, span = count - stages.first - OVERLAP;
    int from = stages.first + span * stage / stages.count;
    int to = stages.first + span * (stage + 1) / stages.count + OVERLAP;
    double billets = (double)(count - stages.first) / stages.count;

    if (stage > 0 && search->request->settings.move_threshold == 0)
        rh_graft(&breeder->grafter, &breeder->best, &search->best, from + OVERLAP, count, count);
    search->part_size = 1.0 / stages.count;
    search->part_from = stage * search->part_size;
    rh_breed(breeder, from, to,
             effort * billets * WORK_PER_BILLET * (stages.count > 1 ? STAGED_WORK_SHARE : 1));
}

static void run_pass(RhBreeder *breeder, Stages stages, double effort)
{
    rh_choice_copy(breeder->search->problem, &breeder->best, &breeder->search->best);
    for (int stage = 0; stage < stages.count && !rh_search_is_late(breeder->search); stage++)
        run_stage(breeder, stages, stage, effort);
}

/* Gives each stage its share of the time that is left, by how long the effort so far has taken. */
static void run_until_late(RhBreeder *breeder, Stages stages)
{
    RhSearch *search = breeder->search;
    double began = rh_poll(search->host), spent = FIRST_EFFORT * stages.count;

    run_pass(breeder, stages, FIRST_EFFORT);
    for (int stage = 0; !rh_search_is_late(search); stage = (stage + 1) % stages.count) {
        double now = rh_poll(search->host);
        double affordable = spent * 0.97 * (1 - now) / fmax(now - began, 1e-12);
        double effort = fmin(fmax(affordable / (stages.count - stage), FIRST_EFFORT), MOST_EFFORT);

        if (stage == 0)
            rh_choice_copy(search->problem, &breeder->best, &search->best);
        run_stage(breeder, stages, stage, effort);
        spent += effort;
    }
}

/* A sweep only estimates an overrun, so a schedule that has one gets a search with the decoder. */
static void mend_overrun(RhBreeder *breeder, Stages stages)
{
    RhSearch *search = breeder->search;
    RhTabu tabu = rh_tabu_create(rh_walk_create(search, false));
    RhBurst burst = {MENDING_ITERATIONS, MENDING_STEPS / MENDING_ITERATIONS, 1, 0};

    rh_choice_copy(search->problem, &breeder->best, &search->best);
    for (int k = 0; k < search->problem->furnace_count; k++)
        breeder->best.start[k] = 0;
    rh_breeder_offer(breeder, &breeder->best);
    rh_choice_copy(search->problem, &breeder->best, &search->best);
    rh_walk_stage(tabu.walk, stages.first, search->problem->count, &breeder->best);
    rh_tabu_search(&tabu, &breeder->best, &burst);
    rh_breeder_offer(breeder, &breeder->best);
}

static void polish(RhBreeder *breeder)
{
    rh_choice_copy(breeder->search->problem, &breeder->best, &breeder->search->best);
    rh_polish_start_times(breeder->search, &breeder->best);
    rh_breeder_offer(breeder, &breeder->best);
}

/* Says whether a proof has left nothing to search for. */
static bool settle_exactly(RhSearch *search)
{
    if (!rh_exact_is_worth_trying(search) || !rh_search_exact(search))
        return false;
    search->proved_impossible = search->stop_reason != RH_STOP_OPTIMAL;
    return !search->proved_impossible;
}

void rh_search_de_tabu(RhSearch *search)
{
    const RhRequest *request = search->request;

    if (settle_exactly(search))
        return;

    RhChoice in_turn = rh_choice_create(search->host, search->problem);

    rh_deal_in_turn(rh_timing_create(search->host, search->problem), &in_turn);

    RhBreeder *breeder = rh_breeder_create(search);
    Stages stages = plan_stages(breeder);

    if (search->start)
        rh_breeder_offer(breeder, search->start);
    rh_breeder_offer(breeder, &in_turn);
    if (request->timed && request->settings.generations == 0)
        run_until_late(breeder, stages);
    else if (stages.count == 1 || 0 == 0)
        run_pass(breeder, stages, 1);
    else {
        run_pass(breeder, stages, 0);
        run_pass(breeder, stages, 1 - 0);
    }
    if (breeder->walk->trail && !rh_overrun_is_zero(&search->best_score.overrun) &&
        request->settings.tabu_share > 0)
        mend_overrun(breeder, stages);
    polish(breeder);
}
