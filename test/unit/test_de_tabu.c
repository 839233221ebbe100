/*
 * de_tabu's own promises. These builds also assert, as it runs, that what the kernel finds for a
 * stretch equals the general timing of the whole.
 */
#include "support/host.h"
#include "support/near.h"
#include "support/plans.h"

#include "plan/price.h"
#include "plan/rules.h"
#include "search/in_turn.h"
#include "search/jump.h"
#include "search/moves.h"
#include "search/options.h"
#include "search/solve.h"
#include "search/stored_pacing.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static const TestRecipe every_feature = {20, 70, 2, 5, TEST_EVERYTHING | TEST_MILL, true, 600};

static RhRequest brief_request(void)
{
    RhRequest request = rh_request_default(RH_ALGORITHM_DE_TABU, RH_OBJECTIVE_FUEL);

    request.settings.population = 6;
    request.settings.generations = 1;
    request.settings.tabu_iterations = 25;
    request.relax = true;
    return request;
}

static RhOutcome solve(const RhHost *host, const RhPlan *plan, const RhRequest *request)
{
    RhFindings findings = {0};
    RhOutcome outcome = rh_solve(host, plan, request, &findings);

    assert_non_null(outcome.slots);
    assert_int_equal(rh_check_rules(host, plan, outcome.slots, RH_CHECK_PLANNING).hard_count, 0);
    return outcome;
}

/* Hot slabs arrive as fast as the mill rolls them, and heat for an hour. */
static RhPlan *hot_plan(const RhHost *host, int furnaces, int capacity, int billets)
{
    RhPlan *plan = test_plan(host, furnaces, capacity, billets);

    for (int i = 0; i < billets; i++) {
        test_arrive(&plan->billets[i], MINUTES(2 * i + i * 7 % 5), 800);
        plan->billets[i].heating_time = HOURS(1);
    }
    return plan;
}

/* A run that resumes, gives up or pushes must leave nothing behind that a later one can see. */
static void a_trial_scores_the_same_whatever_was_tried_before(void **state)
{
    int compared = 0, given_up = 0;

    (void)state;
    for (int seed = 0; seed < 40 * test_case_count("SEARCH_ROUNDS", 1); seed++) {
        RhHost *host = test_host_create();
        RhPlan *plan = test_hidden_plan(host, &every_feature, (uint64_t)seed, NULL);
        RhRequest request = brief_request();

        request.objective.kind = seed % 3 ? RH_OBJECTIVE_FUEL : RH_OBJECTIVE_TOTAL_COST;

        RhSearch search = rh_search_create(host, rh_problem_build(host, plan), &request);
        RhNeighbourhood *hood = rh_neighbourhood_create(&search, true);
        RhNeighbourhood *whole = rh_neighbourhood_create(&search, true);
        RhStretch all = {rh_first_movable(search.problem), plan->billet_count};

        rh_deal_in_turn(host, search.problem, &search.best, RH_ALL_FURNACES);
        rh_neighbourhood_stage(hood, all, all.to, &search.best);
        for (int step = 0; step < 300; step++) {
            rh_moves_propose(hood);
            if (!rh_neighbour_mend(hood) || !rh_neighbour_price(hood, hood->step)) {
                rh_neighbour_reject(hood);
                given_up++;
                continue;
            }
            rh_neighbour_take(hood);
            rh_neighbourhood_stage(whole, all, all.to, &hood->current);
            assert_int_equal(rh_score_compare(&hood->score, &whole->score), 0);
            assert_memory_equal(hood->discharge, whole->discharge, sizeof(int32_t) * all.to);
            compared++;
        }
        test_host_free(host);
    }
    assert_true(compared > 1000 && given_up > 1000);
}

/* The value that the exact formulas give the current schedule, less what the kernel says. */
static double unexplained(RhNeighbourhood *hood)
{
    const RhSearch *search = hood->search;
    const RhFurnace *furnace = search->problem->plan->furnaces;
    double scale = hood->kernel->costs.per_kj[0] * furnace->rates.useful_kj_m3 /
                   rh_objective_per_m3(&search->request->objective, furnace);

    RhChoice exported = rh_search_new_choice(search);

    rh_neighbourhood_export(hood, &hood->current, &exported);

    RhScore exact = rh_decode_quick(search->decoder, &exported);

    assert_true(rh_overrun_is_zero(&exact.overrun));
    return exact.value - hood->score.value / scale;
}

static bool take_a_valid_move(RhNeighbourhood *hood)
{
    for (int tries = 0; tries < 16; tries++) {
        rh_moves_propose(hood);
        if (rh_neighbour_mend(hood) && rh_neighbour_price(hood, INFINITY) &&
            rh_overrun_is_zero(&hood->trial_score.overrun)) {
            rh_neighbour_take(hood);
            return true;
        }
        rh_neighbour_reject(hood);
    }
    return false;
}

/* The kernel leaves out only what no choice can change, so its error must be nearly a constant. */
static void the_kernel_prices_moves_as_the_exact_formulas_do(void **state)
{
    int compared = 0, on_beams = 0;

    (void)state;
    for (int seed = 0; seed < 80; seed++) {
        RhHost *host = test_host_create();
        RhSlot *hidden;
        RhPlan *plan = test_hidden_plan(host, &every_feature, (uint64_t)seed, &hidden);
        RhRequest request = brief_request();

        request.objective.kind = seed % 3 ? RH_OBJECTIVE_FUEL : RH_OBJECTIVE_TOTAL_COST;

        RhSearch search = rh_search_create(host, rh_problem_build(host, plan), &request);
        RhNeighbourhood *hood = rh_neighbourhood_create(&search, true);
        RhStretch all = {rh_first_movable(search.problem), plan->billet_count};
        double value = rh_objective_value(host, plan, &request.objective, hidden), constant = NAN;

        for (int i = 0; i < plan->billet_count; i++)
            search.best.furnace[i] = (uint8_t)hidden[i].furnace;
        rh_pace_as_stored(host, search.problem, &search.best, hidden);
        rh_neighbourhood_stage(hood, all, all.to, &search.best);
        for (int step = 0; step < 60; step++) {
            if (!take_a_valid_move(hood))
                continue;
            if (isnan(constant))
                constant = unexplained(hood);
            if (fabs(unexplained(hood) - constant) > 2e-4 * fabs(value))
                fail_msg("seed %d: %g of %g unexplained", seed, unexplained(hood) - constant,
                         value);
            compared++;
            on_beams += search.problem->has_beam;
        }
        test_host_free(host);
    }
    assert_in_range(compared, 2000, 80 * 60);
    assert_in_range(on_beams, 200, compared);
}

/* Two furnaces of 20 hold the 30 slabs that are heating at any time, so a third only burns. */
static void a_long_plan_goes_without_a_furnace_that_it_does_not_need(void **state)
{
    RhPlan *plan = hot_plan(*state, 3, 20, 420);
    RhRequest request = brief_request();

    test_prepare(*state, plan);
    assert_int_equal(rh_price(*state, plan, solve(*state, plan, &request).slots).furnaces_used, 2);
}

static void a_time_limit_ends_the_search_with_a_schedule(void **state)
{
    RhPlan *plan = hot_plan(*state, 3, 14, 300);
    RhRequest request = rh_request_default(RH_ALGORITHM_DE_TABU, RH_OBJECTIVE_FUEL);
    TestHost *clock = test_host_state(*state);
    int64_t evaluations = 0;

    test_prepare(*state, plan);
    request.timed = true;
    for (int64_t polls = 1; polls <= 10000; polls *= 100) {
        clock->polls = 0;
        clock->time_limit_polls = polls;

        RhOutcome outcome = solve(*state, plan, &request);

        assert_int_equal(outcome.stop_reason, RH_STOP_TIME_LIMIT);
        assert_true(outcome.evaluations >= evaluations);
        evaluations = outcome.evaluations;
    }
    assert_true(evaluations > 10000);
}

static void a_billet_moves_only_for_a_saving_above_the_threshold(void **state)
{
    RhPlan *plan = hot_plan(*state, 3, 20, 60);
    RhRequest request = brief_request();
    int moved = 0;

    test_prepare(*state, plan);
    request.start = rh_solve_baseline(*state, plan, &request.objective);

    const RhSlot *free_to_move = solve(*state, plan, &request).slots;

    request.settings.move_threshold = 100;

    const RhSlot *held = solve(*state, plan, &request).slots;

    for (int i = 0; i < plan->billet_count; i++) {
        assert_int_equal(held[i].furnace, request.start[i].furnace);
        moved += free_to_move[i].furnace != request.start[i].furnace;
    }
    assert_true(moved > 0);
}

/* Hot slabs on three beams, with every fifth cold and slow to heat. */
static RhPlan *beam_plan(const RhHost *host, int billets)
{
    RhPlan *plan = hot_plan(host, 3, 30, billets);

    plan->max_mill_idle = HOURS(1);
    plan->steel_price_per_t = 400;
    for (int k = 0; k < plan->furnace_count; k++) {
        plan->furnaces[k].hearth_length_mm = 14000;
        plan->furnaces[k].beam_speed_mm_min = 600;
        plan->furnaces[k].overstay_scale_per_h = 0.0015;
        plan->furnaces[k].fuel_price_per_gj = 10;
    }
    for (int i = 0; i < billets; i += 5) {
        test_arrive(&plan->billets[i], 0, plan->ambient_temp_c);
        plan->billets[i].heating_time = HOURS(2);
    }
    test_prepare(host, plan);
    return plan;
}

/* A run holds no pacing, and one that is a little wrong jams the beams for hours. */
static void a_stored_run_is_timed_again_as_it_was(void **state)
{
    RhPlan *plan = beam_plan(*state, 60);
    RhRequest request = brief_request();

    request.objective.kind = RH_OBJECTIVE_TOTAL_COST;
    request.settings.tabu_iterations = 200;

    const RhSlot *slots = solve(*state, plan, &request).slots;
    RhSearch search = rh_search_create(*state, rh_problem_build(*state, plan), &request);
    double stored = rh_objective_value(*state, plan, &request.objective, slots);

    for (int i = 0; i < plan->billet_count; i++)
        search.best.furnace[i] = (uint8_t)slots[i].furnace;
    rh_pace_as_stored(*state, search.problem, &search.best, slots);
    assert_within(rh_decode_quick(search.decoder, &search.best).value, stored, 5e-4 * stored);
}

static void a_good_run_is_adapted_with_little_work_and_a_poor_one_searched_afresh(void **state)
{
    RhPlan *plan = hot_plan(*state, 3, 10, 24);
    RhRequest request = rh_request_default(RH_ALGORITHM_DE_TABU, RH_OBJECTIVE_FUEL);

    for (int i = 0; i < plan->billet_count; i++)
        plan->billets[i].heating_time = MINUTES(30);
    test_prepare(*state, plan);

    RhOutcome fresh = solve(*state, plan, &request);
    double energy_gj = rh_price(*state, plan, fresh.slots).energy_gj;

    request.start = fresh.slots;

    RhOutcome adapted = solve(*state, plan, &request);

    assert_true(adapted.evaluations < fresh.evaluations / 10);
    assert_true(rh_price(*state, plan, adapted.slots).energy_gj <= energy_gj * (1 + 1e-9));
    request.start = rh_solve_baseline(*state, plan, &request.objective);
    assert_true(solve(*state, plan, &request).evaluations > fresh.evaluations / 2);
}

/* Without holding fuel, cold slabs burn the same today as next week. */
static void work_that_could_wait_for_nothing_begins_at_once(void **state)
{
    RhPlan *plan = test_plan(*state, 3, 20, 50);
    RhRequest request = brief_request();

    test_prepare(*state, plan);
    for (request.seed = 0; request.seed < 4; request.seed++)
        assert_int_equal(solve(*state, plan, &request).slots[0].charge_at, plan->starts_at);
}

static void a_furnace_that_is_out_for_good_is_not_waited_for(void **state)
{
    RhPlan *plan = test_plan(*state, 2, 20, 3);

    test_add_window(*state, &plan->furnaces[0].outages, MINUTES(30), HOURS(1000000));
    test_prepare(*state, plan);
    assert_int_equal(rh_problem_build(*state, plan)->tasks[0].allowed, rh_set_of(1));
}

/* The second slab was put into a full hearth, so the third has room only once the first is out. */
static void the_kernel_makes_room_behind_an_overfull_history(void **state)
{
    RhPlan *plan = test_plan(*state, 1, 20, 3);
    RhRequest request = brief_request();

    plan->furnaces[0].hearth_length_mm = 1900;
    plan->billets[2].width_mm = 500;
    plan->max_mill_idle = HOURS(3);
    test_record(&plan->billets[0], 0, 0, RH_UNSET);
    test_record(&plan->billets[1], 0, MINUTES(1), RH_UNSET);
    test_prepare(*state, plan);

    RhSearch search = rh_search_create(*state, rh_problem_build(*state, plan), &request);
    RhNeighbourhood *hood = rh_neighbourhood_create(&search, true);

    rh_neighbourhood_stage(hood, (RhStretch){0, 3}, 3, &search.best);
    assert_int_equal(hood->discharge[2], 2 * 7200);
}

/* Deals a plan without any bias, and returns the furnaces. */
static const uint8_t *dealt(const RhHost *host, RhPlan *plan)
{
    RhRequest request = brief_request();
    RhFurnaceSet all = rh_set_of(plan->furnace_count) - 1, open[] = {all, all, all};

    test_prepare(host, plan);

    RhSearch search = rh_search_create(host, rh_problem_build(host, plan), &request);
    RhKernel *kernel = rh_kernel_create(&search, &search.best);

    rh_kernel_deal(kernel, 0, 0, plan->billet_count, &(RhDealing){.open = open});
    return search.best.furnace;
}

/*
 * The second slab arrives first, and would wait behind the first. The third could go in behind
 * either at once, and follows the later one, which leaves the other door free for longer.
 */
static void a_billet_is_dealt_to_the_furnace_that_can_take_it_soonest(void **state)
{
    RhPlan *plan = test_plan(*state, 2, 20, 3);

    test_arrive(&plan->billets[0], MINUTES(10), 800);
    test_arrive(&plan->billets[1], MINUTES(5), 800);
    test_arrive(&plan->billets[2], MINUTES(20), 800);
    assert_memory_equal(dealt(*state, plan), ((uint8_t[]){0, 1, 0}), 3);
}

/* The first furnace is free now, but goes out before a slab could be hot. */
static void no_billet_is_dealt_into_the_way_of_an_outage(void **state)
{
    RhPlan *plan = test_plan(*state, 2, 20, 3);

    test_add_window(*state, &plan->furnaces[0].outages, HOURS(1), HOURS(3));
    assert_memory_equal(dealt(*state, plan), ((uint8_t[]){1, 1, 1}), 3);
}

/* With one furnace there is nothing to disagree on. A count of generations is kept to even so. */
static void evolution_ends_once_its_best_members_agree(void **state)
{
    RhPlan *plan = hot_plan(*state, 1, 40, 30);
    RhRequest request = rh_request_default(RH_ALGORITHM_DE_TABU, RH_OBJECTIVE_FUEL);

    test_prepare(*state, plan);
    request.trace = true;
    assert_int_equal(solve(*state, plan, &request).trace_count, 2);
    request.settings.generations = 3;
    assert_int_equal(solve(*state, plan, &request).trace_count, 4);
}

/* Every arrival would push all the billets before it, if they did not start from a common bound. */
static void slow_arrivals_take_work_in_proportion(void **state)
{
    RhPlan *plan = test_plan(*state, 1, 20, 3000);

    for (int i = 0; i < plan->billet_count; i++)
        test_arrive(&plan->billets[i], MINUTES(20 * i), 800);
    test_prepare(*state, plan);

    const RhProblem *problem = rh_problem_build(*state, plan);
    RhChoice choice = rh_choice_create(*state, problem);
    RhTiming *timing = rh_timing_create(*state, problem);

    assert_true(rh_timing_earliest(timing, &choice));
    /* The last leaves 2 hours after it arrives, and each before it 2 + 10 minutes sooner. */
    assert_int_equal(timing->discharge[0], 2999 * 1200 + 7200 - 2999 * 720);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trial_scores_the_same_whatever_was_tried_before),
        cmocka_unit_test(the_kernel_prices_moves_as_the_exact_formulas_do),
        TEST_WITH_HOST(a_long_plan_goes_without_a_furnace_that_it_does_not_need),
        TEST_WITH_HOST(a_time_limit_ends_the_search_with_a_schedule),
        TEST_WITH_HOST(a_billet_moves_only_for_a_saving_above_the_threshold),
        TEST_WITH_HOST(a_stored_run_is_timed_again_as_it_was),
        TEST_WITH_HOST(a_good_run_is_adapted_with_little_work_and_a_poor_one_searched_afresh),
        TEST_WITH_HOST(work_that_could_wait_for_nothing_begins_at_once),
        TEST_WITH_HOST(a_furnace_that_is_out_for_good_is_not_waited_for),
        TEST_WITH_HOST(the_kernel_makes_room_behind_an_overfull_history),
        TEST_WITH_HOST(a_billet_is_dealt_to_the_furnace_that_can_take_it_soonest),
        TEST_WITH_HOST(no_billet_is_dealt_into_the_way_of_an_outage),
        TEST_WITH_HOST(evolution_ends_once_its_best_members_agree),
        TEST_WITH_HOST(slow_arrivals_take_work_in_proportion),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
