/*
 * Drives the core with any plan that the tables would accept, and any request.
 *
 * The first bytes choose a made-up plan and the request. The rest are edits, each of which sets one
 * column to a value anywhere within that column's check. So short inputs already reach the search,
 * and long ones leave nothing of the plan that they began with.
 */
#include "diagnosis/diagnosis.h"
#include "floor/floor.h"
#include "plan/price.h"
#include "plan/rules.h"
#include "plan_edits.h"
#include "search/in_turn.h"
#include "search/options.h"
#include "search/solve.h"
#include "support/host.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The search ends after this many polls, whatever its options say. */
#define TIME_LIMIT_POLLS 100

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds, const char *claim, const RhPlan *plan, const RhSlot *slots)
{
    if (holds)
        return;
    test_print_plan(plan, slots);
    fprintf(stderr, "It is not true that %s.\n", claim);
    abort();
}

static RhRequest take_request(Bytes *bytes)
{
    RhAlgorithm algorithm = take_below(bytes, RH_ALGORITHM_COUNT);
    RhRequest request = rh_request_default(algorithm, take_below(bytes, RH_OBJECTIVE_COUNT));
    int flags = take_below(bytes, 256);

    request.relax = flags & 1;
    request.timed = flags & 2;
    request.trace = flags & 4;
    request.seed = take_below(bytes, 256);
    for (int left = take_below(bytes, 4); left > 0; left--) {
        const RhOption *option = &rh_options[take_below(bytes, rh_option_count)];
        double value = take_number(bytes, option->least, fmin(option->most, 200));

        if (option->kind == RH_OPTION_INTEGER && rh_option_applies(option, &request))
            rh_option_set(option, &request, round(value));
        else if (option->kind == RH_OPTION_NUMBER && rh_option_applies(option, &request))
            rh_option_set(option, &request, value);
    }
    return request;
}

/* A user's own schedule, or a stored one of an older plan: it need keep no rule. */
static RhSlot *make_up_slots(const RhHost *host, const RhPlan *plan, uint64_t seed)
{
    RhRandom random = {seed};
    RhSlot *slots = RH_NEW(host, RhSlot, plan->billet_count);

    for (int i = 0; i < plan->billet_count; i++) {
        slots[i].furnace = rh_random_between(&random, RH_NO_FURNACE, plan->furnace_count - 1);
        slots[i].charge_at = plan->starts_at + SECONDS(rh_random_between(&random, -600, 9000));
        slots[i].discharge_at = slots[i].charge_at + SECONDS(rh_random_below(&random, 9000));
    }
    return slots;
}

static void audit(const RhHost *host, const RhPlan *plan, const RhSlot *slots)
{
    RhFindings findings = {0};

    if (!rh_slots_within_limits(host, plan, slots, &findings))
        return;

    RhVerdict verdict = rh_check_rules(host, plan, slots, RH_CHECK_AUDIT);

    for (int v = 0; v < verdict.count; v++)
        require(rh_violation_finding(host, plan, slots, &verdict.items[v]).amount > 0,
                "a violation has an amount", plan, slots);
    require(isfinite(rh_price(host, plan, slots).energy_gj), "any schedule has a price", plan,
            slots);
}

static void judge_schedule(const RhHost *host, const RhPlan *plan, const RhRequest *request,
                           const RhOutcome *outcome)
{
    const RhSlot *slots = outcome->slots;
    RhVerdict verdict = rh_check_rules(host, plan, slots, RH_CHECK_PLANNING);
    double energy_gj = rh_price(host, plan, slots).energy_gj;

    for (int v = 0; verdict.hard_count > 0 && v < verdict.count; v++)
        fprintf(stderr, "%s\n", rh_violation_finding(host, plan, slots, &verdict.items[v]).message);
    require(verdict.hard_count == 0, "the schedule keeps every hard rule", plan, slots);
    require(verdict.count == 0 || (outcome->relaxed && request->relax),
            "only a relaxed schedule overruns", plan, slots);
    require(isfinite(energy_gj), "the energy is finite", plan, slots);
    require(isfinite(rh_objective_value(host, plan, &request->objective, slots)) ||
                plan->billet_count == 0,
            "the objective is finite", plan, slots);

    double floor_gj = rh_floor_energy_gj(host, plan, outcome->relaxed);

    require(floor_gj <= energy_gj + 1e-6 * fabs(energy_gj) + 1e-6,
            "no schedule burns less than the floor", plan, slots);
}

static void solve(const RhHost *host, const RhPlan *plan, const RhRequest *request)
{
    RhFindings findings = {0};
    TestHost *state = test_host_state(host);

    state->polls = 0;
    state->time_limit_polls = TIME_LIMIT_POLLS;

    RhOutcome outcome = rh_solve(host, plan, request, &findings);
    const RhFinding *error = rh_findings_error(&findings);

    require(!outcome.slots == (error != NULL), "there is a schedule or an error", plan, NULL);
    if (outcome.slots) {
        judge_schedule(host, plan, request, &outcome);
        return;
    }
    require(!request->relax || error->severity < RH_ERROR_IMPOSSIBLE,
            "relaxing always gives a schedule", plan, NULL);
    if (error->severity == RH_ERROR_IMPOSSIBLE) {
        RhObjective fuel = {.kind = RH_OBJECTIVE_FUEL};
        const RhSlot *baseline = rh_solve_baseline(host, plan, &fuel);

        require(!baseline, "an impossible plan has no baseline", plan, baseline);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    RhHost *host = test_host_create();
    Bytes bytes = {.next = data, .left = size};
    RhRequest request = take_request(&bytes);
    bool has_start = take_below(&bytes, 4) == 1;
    Bytes again = bytes;
    RhFindings checked = {0}, findings = {0};

    rh_check_plan(host, take_plan(host, &again), &checked);

    RhPlan *plan = take_plan(host, &bytes);

    rh_plan_prepare(host, plan, &findings);
    if (!rh_findings_error(&findings) && !rh_options_conflict(&request)) {
        audit(host, plan, make_up_slots(host, plan, request.seed));
        rh_plan_mend_order(host, plan, &findings);
        plan->prompt_finish = rh_prompt_finish(host, plan);
        if (has_start && rh_option_applies(rh_option_find("start_run"), &request))
            request.start = make_up_slots(host, plan, request.seed);
        solve(host, plan, &request);
    }
    test_host_free(host);
    return 0;
}
