/*
 * The whole of rh_solve on made-up plans. REHEAT_HIDDEN_PLANS and REHEAT_UNTIDY_PLANS set how many
 * are tried; test/long/hidden.sh tries a thousand of each.
 */
#include "support/host.h"
#include "support/plans.h"

#include "plan/rules.h"
#include "search/options.h"
#include "search/solve.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void assert_kept(const RhHost *host, const RhPlan *plan, const RhOutcome *outcome, int seed)
{
    RhVerdict verdict = rh_check_rules(host, plan, outcome->slots, RH_CHECK_PLANNING);

    for (int v = 0; v < verdict.count; v++) {
        if (outcome->relaxed && rh_rule_can_relax(verdict.items[v].rule))
            continue;
        test_print_plan(plan, outcome->slots);
        fail_msg("seed %d: %s", seed,
                 rh_violation_finding(host, plan, outcome->slots, &verdict.items[v]).message);
    }
    if (outcome->relaxed && verdict.count == 0) {
        test_print_plan(plan, outcome->slots);
        fail_msg("seed %d is called relaxed, but overruns nothing", seed);
    }
}

static void find_hidden_schedules(unsigned features)
{
    int plans = test_case_count("REHEAT_HIDDEN_PLANS", 2), missed = 0;

    for (int seed = 0; seed < plans; seed++) {
        RhHost *host = test_host_create();
        TestRecipe recipe = {10, 60, 2, 4, TEST_EVERY_RULE | TEST_UNTIDY, false, 600};

        recipe.features |= features;

        RhPlan *plan = test_hidden_plan(host, &recipe, (uint64_t)seed, NULL);
        RhRequest request = rh_request_default(RH_ALGORITHM_DE_TABU, RH_OBJECTIVE_FUEL);
        RhFindings findings = {0};

        RhOutcome outcome = rh_solve(host, plan, &request, &findings);

        if (outcome.slots) {
            assert_false(outcome.relaxed);
            assert_kept(host, plan, &outcome, seed);
        } else {
            assert_int_equal(rh_findings_error(&findings)->severity, RH_ERROR_NOT_FOUND);
            print_message("missed seed %d: %d billets, %d furnaces, %g s over\n", seed,
                          plan->billet_count, plan->furnace_count,
                          rh_findings_error(&findings)->amount);
            missed++;
        }
        test_host_free(host);
    }
    print_message("found %d of %d\n", plans - missed, plans);
    assert_in_range(missed, 0, plans * 5 / 1000);
}

static void the_search_finds_995_of_1000_hidden_schedules(void **state)
{
    (void)state;
    find_hidden_schedules(0);
}

static void and_as_many_under_a_mills_rules(void **state)
{
    (void)state;
    find_hidden_schedules(TEST_MILL);
}

static void relaxing_keeps_the_hard_rules_and_the_facts_of_any_history(void **state)
{
    int plans = test_case_count("REHEAT_UNTIDY_PLANS", 30), relaxed = 0;

    (void)state;
    for (int seed = 0; seed < plans; seed++) {
        RhHost *host = test_host_create();
        TestRecipe recipe = {
            1, 16, 1, 4, TEST_EVERYTHING | TEST_MILL, seed % 4 == 0, seed % 5 ? 60 : 1};
        RhPlan *plan = test_random_plan(host, &recipe, (uint64_t)seed);
        RhRequest request = rh_request_default(
            seed % 3 ? RH_ALGORITHM_IN_TURN : RH_ALGORITHM_DE_TABU, RH_OBJECTIVE_FUEL);
        RhFindings findings = {0};

        request.relax = true;

        RhOutcome outcome = rh_solve(host, plan, &request, &findings);

        assert_null(rh_findings_error(&findings));
        assert_non_null(outcome.slots);
        assert_kept(host, plan, &outcome, seed);
        assert_true(!outcome.relaxed || findings.count > 0);
        relaxed += outcome.relaxed;
        test_host_free(host);
    }
    assert_true(relaxed > plans / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_search_finds_995_of_1000_hidden_schedules),
        cmocka_unit_test(and_as_many_under_a_mills_rules),
        cmocka_unit_test(relaxing_keeps_the_hard_rules_and_the_facts_of_any_history),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
