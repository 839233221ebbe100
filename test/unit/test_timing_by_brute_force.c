/* The earliest timing of a choice, against every timing that the checker accepts. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/random.h"
#include "support/brute.h"
#include "support/host.h"
#include "support/plans.h"

typedef struct Case {
    RhHost *host;
    uint64_t seed;
    RhPlan *plan;
    RhChoice choice;
    RhTiming *timing;
    RhSlot *slots;
} Case;

static Case draw_case(unsigned features, int max_billets, uint64_t seed)
{
    TestRecipe recipe = {2, max_billets, 1, 3, features, .some_features = seed % 2, .unit_s = 1};
    RhHost *host = test_host_create();
    RhPlan *plan = test_random_plan(host, &recipe, seed);
    RhProblem *problem = rh_problem_build(host, plan);
    RhChoice choice = rh_choice_create(host, problem);
    RhRandom random = {~seed};

    for (int i = 0; i < problem->count; i++) {
        do
            choice.furnace[i] = (uint8_t)rh_random_below(&random, problem->furnace_count);
        while (!rh_set_has(problem->tasks[i].allowed, choice.furnace[i]));
    }
    for (int k = 0; k < problem->furnace_count; k++)
        choice.start[k] = rh_random_chance(&random, 0.3) ? rh_random_below(&random, 10) : 0;
    return (Case){host,
                  seed,
                  plan,
                  choice,
                  rh_timing_create(host, problem),
                  RH_NEW(host, RhSlot, problem->count)};
}

static void demand(const Case *test, bool holds, const char *what)
{
    if (holds)
        return;
    test_print_plan(test->plan, test->slots);
    fail_msg("seed %llu: %s", (unsigned long long)test->seed, what);
}

static void earliest_timing_is_earliest_in_every_time(void **state)
{
    int cases = test_case_count("TIMING_CASES", 150), valid = 0;

    (void)state;
    for (int seed = 0; seed < cases; seed++) {
        Case test = draw_case(TEST_EVERYTHING & ~TEST_FRACTIONS, 4, (uint64_t)seed);
        RhSlot *expected = brute_earliest(test.host, test.plan, &test.choice);
        bool found = rh_timing_earliest(test.timing, &test.choice);

        if (found)
            rh_timing_slots(test.timing, &test.choice, test.slots);
        demand(&test, found == (expected != NULL), "brute force disagrees on feasibility");
        for (int i = 0; found && expected && i < test.plan->billet_count; i++) {
            demand(&test, test.slots[i].charge_at == expected[i].charge_at, "a charge differs");
            demand(&test, test.slots[i].discharge_at == expected[i].discharge_at,
                   "a discharge differs");
        }
        valid += found;
        test_host_free(test.host);
    }
    assert_in_range(valid, cases / 4, cases - cases / 10);
}

/* With fractions of a second the problem may be too strict, but never too lax. */
static void every_timing_keeps_the_rules_that_it_claims(void **state)
{
    (void)state;
    for (int seed = 0; seed < 10 * test_case_count("TIMING_CASES", 150); seed++) {
        Case test = draw_case(TEST_EVERYTHING, 12, (uint64_t)seed);
        const RhOverrun *claimed = &test.timing->overrun;
        double overrun[3];

        rh_timing_lenient(test.timing, &test.choice);
        rh_timing_slots(test.timing, &test.choice, test.slots);
        demand(&test, brute_judge(test.host, test.plan, test.slots, overrun), "a hard rule breaks");
        demand(&test,
               overrun[0] <= (double)claimed->max_residence &&
                   overrun[1] <= (double)claimed->due_at &&
                   overrun[2] <= (double)claimed->mill_idle,
               "the overrun is more than claimed");
        test_host_free(test.host);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(earliest_timing_is_earliest_in_every_time),
        cmocka_unit_test(every_timing_keeps_the_rules_that_it_claims),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
