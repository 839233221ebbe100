#include "search/solve.h"

#include <string.h>

#include "diagnosis/diagnosis.h"
#include "plan/rules.h"
#include "search/de_tabu.h"
#include "search/in_turn.h"
#include "search/options.h"
#include "search/pacing.h"
#include "search/paper/paper.h"
#include "search/stored_pacing.h"

/* Where frozen charges cannot all keep their furnaces, the move_threshold is at least this. */
#define THAWED_MOVE_THRESHOLD 1.0

/* The stored run's furnaces where they are still allowed, and furnaces in turn for the rest. */
static const RhChoice *choice_from_run(const RhSearch *search, const RhSlot *slots)
{
    const RhHost *host = search->host;
    const RhProblem *problem = search->problem;
    RhChoice *choice = RH_NEW(host, RhChoice, 1);
    RhFurnaceSet seen = 0;

    *choice = rh_search_new_choice(search);
    rh_deal_in_turn(host, problem, choice, RH_ALL_FURNACES);
    for (int i = 0; i < problem->count; i++) {
        int k = slots[i].furnace;

        if (k != RH_NO_FURNACE && rh_set_has(problem->tasks[i].allowed, k))
            choice->furnace[i] = (uint8_t)k;
        if (choice->furnace[i] == k && !rh_set_has(seen, k) && !problem->hearths[k].started &&
            slots[i].charge_at > problem->origin &&
            slots[i].charge_at < problem->origin + RH_MAX_SPAN_S * RH_SECOND)
            choice->start[k] = (int32_t)((slots[i].charge_at - problem->origin) / RH_SECOND);
        seen |= rh_set_of(choice->furnace[i]);
    }
    rh_pace_as_usual(search, choice);
    rh_pace_as_stored(host, problem, choice, slots);
    return choice;
}

static void run_algorithm(RhSearch *search)
{
    if (search->request->algorithm == RH_ALGORITHM_IN_TURN)
        rh_search_in_turn(search);
    else if (search->request->algorithm == RH_ALGORITHM_DE_TABU)
        rh_search_de_tabu(search);
    else
        rh_search_paper(search);
    if (search->request->algorithm != RH_ALGORITHM_DE_TABU && rh_search_is_paced(search))
        rh_search_pacing(search);
}

/* Gives the search's best choice its best timing. */
static RhOutcome conclude(RhSearch *search)
{
    RhScore score = rh_decode_final(search->decoder, &search->best);
    RhOutcome outcome = {.slots = RH_NEW(search->host, RhSlot, search->problem->count),
                         .relaxed = !rh_overrun_is_zero(&score.overrun),
                         .overrun = score.overrun,
                         .stop_reason = search->stop_reason,
                         .evaluations = search->evaluations,
                         .proved_impossible = search->proved_impossible};

    rh_timing_slots(rh_decoder_timing(search->decoder), &search->best, outcome.slots);
    /* Rounding to whole seconds can see an overrun where the exact times have none. */
    if (outcome.relaxed && search->problem->rounded &&
        rh_check_rules(search->host, search->problem->plan, outcome.slots, RH_CHECK_PLANNING)
                .count == 0) {
        outcome.relaxed = false;
        outcome.overrun = (RhOverrun){0};
    }
    /* The best timing can better what the search knew of, and a proof ends it before a trace. */
    if (search->trace_count == 0)
        rh_search_generation(search, 1);
    outcome.trace_count = search->trace_count;
    outcome.trace = search->trace;
    if (outcome.trace_count > 0) {
        RhGeneration *last = &outcome.trace[outcome.trace_count - 1];
        int generation = last->generation;

        *last = rh_search_describe(search, outcome.slots);
        last->generation = generation;
    }
    return outcome;
}

static RhOutcome search_problem(const RhHost *host, const RhProblem *problem,
                                const RhRequest *request)
{
    RhSearch search = rh_search_create(host, problem, request);

    if (request->start)
        search.start = choice_from_run(&search, request->start);
    run_algorithm(&search);
    return conclude(&search);
}

static bool is_frozen(const RhProblem *problem, int i, const RhSlot *slot)
{
    const RhPlan *plan = problem->plan;
    RhFurnaceSet allowed = problem->tasks[i].allowed;

    return slot->furnace != RH_NO_FURNACE && rh_set_has(allowed, slot->furnace) &&
           allowed != rh_set_of(slot->furnace) &&
           slot->charge_at < rh_plan_present(plan) + plan->frozen_for &&
           rh_windows_overlap(&plan->furnaces[slot->furnace].outages, slot->charge_at,
                              slot->discharge_at) == 0;
}

/* The problem in which the run's next charges have no other furnace. NULL if there are none. */
static const RhProblem *freeze(const RhHost *host, const RhProblem *problem, const RhSlot *start)
{
    RhPlan *plan = NULL;

    for (int i = 0; i < problem->count && start && problem->plan->frozen_for > 0; i++) {
        if (!is_frozen(problem, i, &start[i]))
            continue;
        if (!plan) {
            plan = RH_NEW(host, RhPlan, 1);
            *plan = *problem->plan;
            plan->billets = memcpy(RH_NEW(host, RhBillet, problem->count), plan->billets,
                                   sizeof(RhBillet) * (size_t)problem->count);
        }
        plan->billets[i].allowed = rh_set_of(start[i].furnace);
    }
    return plan ? rh_problem_build(host, plan) : NULL;
}

/* Frozen charges keep their furnaces, unless moving them would lessen an overrun. */
static RhOutcome search_frozen_first(const RhHost *host, const RhProblem *problem,
                                     const RhRequest *request)
{
    const RhProblem *frozen = freeze(host, problem, request->start);

    if (!frozen)
        return search_problem(host, problem, request);

    RhOutcome kept = search_problem(host, frozen, request);
    RhRequest thawing = *request;

    /* A proof about the frozen plan says nothing of the plan itself. */
    kept.proved_impossible = false;
    if (kept.stop_reason == RH_STOP_OPTIMAL)
        kept.stop_reason = RH_STOP_WORK_LIMIT;
    if (!kept.relaxed)
        return kept;
    thawing.settings.move_threshold = fmax(request->settings.move_threshold, THAWED_MOVE_THRESHOLD);

    RhOutcome thawed = search_problem(host, problem, &thawing);

    return rh_overrun_compare(&thawed.overrun, &kept.overrun) < 0 ? thawed : kept;
}

RhOutcome rh_solve(const RhHost *host, const RhPlan *plan, const RhRequest *request,
                   RhFindings *findings)
{
    if (!rh_objective_check(host, plan, &request->objective, findings))
        return (RhOutcome){0};
    if (plan->billet_count == 0)
        return (RhOutcome){.slots = RH_NEW(host, RhSlot, 0), .stop_reason = RH_STOP_OPTIMAL};

    const RhProblem *problem = rh_problem_build(host, plan);

    if (request->relax ? rh_find_unplaceable(host, problem, findings)
                       : rh_prove_impossible(host, problem, findings))
        return (RhOutcome){0};

    RhOutcome outcome = search_frozen_first(host, problem, request);

    if (!rh_slots_within_horizon(host, plan, outcome.slots, findings))
        return (RhOutcome){0};
    if (outcome.relaxed && !request->relax) {
        rh_explain_miss(host, problem, outcome.slots, outcome.proved_impossible, findings);
        return (RhOutcome){0};
    }
    if (outcome.relaxed)
        rh_warn_overruns(host, plan, outcome.slots, findings);
    rh_warn_inside_at_outage(host, plan, outcome.slots, findings);
    rh_warn_late_finish(host, plan, outcome.slots, findings);
    return outcome;
}

RhSlot *rh_solve_baseline(const RhHost *host, const RhPlan *plan, const RhObjective *objective)
{
    RhRequest request =
        rh_request_default(RH_ALGORITHM_IN_TURN,
                           rh_objective_is_fuel(objective) ? objective->kind : RH_OBJECTIVE_FUEL);
    RhFindings ignored = {0};

    return rh_solve(host, plan, &request, &ignored).slots;
}
