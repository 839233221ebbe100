/* Heating times that are estimated under a short time limit, against the ordinary ones. */
#include "support/near.h"

#include "base/random.h"
#include "plan/heating.h"
#include "plan/hurry.h"
#include "search/in_turn.h"
#include "support/host.h"
#include "support/plans.h"

#define BILLETS 6

/* How far an estimate may lie above the ordinary time, as docs/internals/heating.md says. */
#define TOLERANCE 0.15

static double drawn(RhRandom *random, double low, double high)
{
    return low * pow(high / low, rh_random_share(random));
}

/* They rise to a peak, which is the last zone or the one before it. */
static RhZones draw_zones(const RhHost *host, RhRandom *random, double last_c)
{
    int count = 2 + (int)rh_random_below(random, 4);
    RhFurnaceZone *zones = RH_NEW(host, RhFurnaceZone, count);
    double temp_c = last_c;

    for (int i = count - 1; i >= 0; i--) {
        zones[i] = (RhFurnaceZone){temp_c, drawn(random, 0.5, 1),
                                   drawn(random, 5, 20) * (i < count - 2 ? 1 : 1.5)};
        temp_c += i == count - 1 ? 80 - drawn(random, 10, 120) : -drawn(random, 20, 300);
    }
    return (RhZones){count, zones};
}

/* F1 has one zone and F2 has several. The same seed gives the same plan. */
static RhPlan *drawn_plan(const RhHost *host, uint64_t seed, int billets)
{
    RhPlan *plan = test_plan(host, 2, 2, billets);
    RhHeatingTables *tables = RH_NEW(host, RhHeatingTables, 1);
    RhRandom random = {seed};
    double last_c = drawn(&random, 1100, 1380);

    plan->heating_tables = tables;
    plan->cooling_model = seed % 2 ? RH_COOLING_CONDUCTION : RH_COOLING_EXPONENTIAL;
    plan->max_overstay = HOURS(24);
    plan->furnaces[0].heat.furnace_temp_c = last_c;
    tables->zones[1] = draw_zones(host, &random, last_c);
    for (int k = 0; k < 2 && seed % 3 > 0; k++) {
        plan->furnaces[k].hearth_length_mm = 12000;
        plan->furnaces[k].beam_speed_mm_min = 300;
    }
    for (int i = 0; i < billets; i++) {
        RhBillet *billet = &plan->billets[i];

        billet->heating_time = RH_UNSET;
        billet->steel = (RhSteel)rh_random_below(&random, RH_STEEL_KINDS);
        billet->thickness_mm = drawn(&random, 50, 450);
        billet->width_mm = billet->thickness_mm * drawn(&random, 0.8, 12);
        billet->target_temp_c = last_c - drawn(&random, 8, 220);
        billet->cooling_factor = drawn(&random, 0.05, 2);
        if (i % 3 > 0)
            test_arrive(billet, 0, 25 + 1200 * rh_random_share(&random));
    }
    return plan;
}

/* Prepares it with a time limit of so many polls. Returns how many it took. */
static int64_t prepare(const RhHost *host, RhPlan *plan, int64_t limit_polls)
{
    TestHost *test = test_host_state(host);
    RhFindings findings = {0};

    test->polls = 0;
    test->time_limit_polls = limit_polls;
    plan->may_hurry = true;
    assert_true(rh_plan_prepare(host, plan, &findings));
    return test->polls;
}

static void assert_same_times(const RhPlan *a, const RhPlan *b)
{
    assert_null(a->hurry);
    assert_int_equal(a->max_overstay, b->max_overstay);
    for (int i = 0; i < a->billet_count; i++) {
        assert_null(a->billets[i].least_polylines);
        for (int k = 0; k < a->furnace_count; k++) {
            const RhPolyline *one = &a->billets[i].polylines[k],
                             *other = &b->billets[i].polylines[k];

            assert_int_equal(one->count, other->count);
            assert_memory_equal(one->knots, other->knots, sizeof(RhKnot) * (size_t)one->count);
        }
    }
}

/* Of the estimates, as shares of the ordinary time. */
typedef struct Tally {
    int count;
    double least_above, most_above, sum_above, least_below;
} Tally;

static void compare_billet(const RhPlan *plans[3], int i, int k, Tally *tally)
{
    const RhBillet *hurried = &plans[2]->billets[i];
    bool estimated = hurried->least_polylines &&
                     hurried->least_polylines[k].knots != hurried->polylines[k].knots;

    for (RhTime at = 0; at < HOURS(1000); at += RH_SECOND + at / 16) {
        double heating[3];
        RhTime residence[3];

        for (int n = 0; n < 3; n++) {
            heating[n] = rh_seconds(rh_heating_time(&plans[n]->billets[i], k, at));
            residence[n] = rh_max_residence(plans[n], &plans[n]->billets[i], k, at);
        }
        assert_true(residence[0] >= residence[1] && residence[1] >= residence[2]);
        if (!estimated) {
            assert_true(heating[0] == heating[1] && heating[1] == heating[2]);
            continue;
        }
        tally->count++;
        tally->least_above = fmin(tally->least_above, heating[2] / heating[1] - 1);
        tally->most_above = fmax(tally->most_above, heating[2] / heating[1] - 1);
        tally->sum_above += heating[2] / heating[1] - 1;
        tally->least_below = fmin(tally->least_below, 1 - heating[0] / heating[1]);
    }
}

static void the_ordinary_plan_lies_between_the_lenient_and_the_hurried(void **state)
{
    const RhHost *host = *state;
    int cases = test_case_count("THERMAL_CASES", 6);
    Tally tally = {.least_above = 1, .least_below = 1};

    for (int seed = 0; seed < cases; seed++) {
        RhPlan *ordinary = drawn_plan(host, seed, BILLETS),
               *hurried = drawn_plan(host, seed, BILLETS);

        prepare(host, ordinary, 0);
        prepare(host, hurried, 1);

        const RhPlan *plans[] = {rh_hurry_lenient_plan(host, hurried), ordinary, hurried};

        for (int i = 0; i < 2 * BILLETS; i++)
            compare_billet(plans, i / 2, i % 2, &tally);
        assert_true(rh_prompt_finish(host, plans[0]) <= rh_prompt_finish(host, ordinary));
    }
    print_message("%.2f%% to %.2f%% above, %.2f%% on average; at least %.2f%% below\n",
                  100 * tally.least_above, 100 * tally.most_above,
                  100 * tally.sum_above / tally.count, 100 * tally.least_below);
    assert_true(tally.count > 0);
    assert_between(tally.least_above, 0, 1);
    assert_between(tally.most_above, 0, TOLERANCE);
    assert_between(tally.least_below, 0, 1);
}

/* Slabs that can all be estimated. */
static RhPlan *slab_plan(const RhHost *host)
{
    RhPlan *plan = drawn_plan(host, 0, BILLETS);

    for (int i = 0; i < BILLETS; i++) {
        RhBillet *billet = &plan->billets[i];

        billet->steel = RH_STEEL_CARBON;
        billet->thickness_mm = 230;
        billet->width_mm = 1200;
        billet->target_temp_c = plan->furnaces[0].heat.furnace_temp_c - 15 - 15 * i;
        test_arrive(billet, 0, 700);
    }
    return plan;
}

static void a_hurry_saves_work_and_can_be_undone(void **state)
{
    RhPlan *ordinary = slab_plan(*state), *hurried = slab_plan(*state), *ample = slab_plan(*state);
    int64_t polls = prepare(*state, ordinary, 0);

    assert_true(prepare(*state, hurried, 1) < polls / 3);
    assert_non_null(hurried->hurry);
    rh_heating_finish(hurried, 1);
    assert_null(hurried->billets[0].least_polylines);
    assert_non_null(hurried->billets[1].least_polylines);
    rh_heating_finish(hurried, BILLETS - 1);
    assert_same_times(hurried, ordinary);
    prepare(*state, ample, 2 * polls + 2);
    assert_same_times(ample, ordinary);
}

static void a_recorded_billet_is_never_estimated(void **state)
{
    RhPlan *plan = slab_plan(*state);

    test_record(&plan->billets[0], 0, 0, RH_UNSET);
    prepare(*state, plan, 1);
    assert_null(plan->billets[0].least_polylines);
    assert_non_null(plan->billets[BILLETS - 1].least_polylines);
}

static void a_tight_overstay_forbids_a_hurry(void **state)
{
    RhPlan *plan = slab_plan(*state), *ordinary = slab_plan(*state);

    plan->max_overstay = ordinary->max_overstay = MINUTES(1);
    prepare(*state, plan, 1);
    prepare(*state, ordinary, 0);
    assert_same_times(plan, ordinary);
}

static void an_outage_forbids_a_hurry_under_max_delay(void **state)
{
    RhPlan *plan = slab_plan(*state);
    RhWindow outage = {HOURS(1), HOURS(2)};

    plan->may_hurry = true;
    plan->furnaces[1].outages = (RhWindows){.count = 1, .items = &outage};
    plan->max_delay = RH_UNSET;
    assert_true(rh_hurry_is_safe(plan));
    plan->max_delay = MINUTES(15);
    assert_false(rh_hurry_is_safe(plan));
    outage = (RhWindow){HOURS(-2), HOURS(-1)};
    assert_true(rh_hurry_is_safe(plan));
    test_record(&plan->billets[0], 1, HOURS(-3), RH_UNSET);
    assert_false(rh_hurry_is_safe(plan));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH_HOST(the_ordinary_plan_lies_between_the_lenient_and_the_hurried),
        TEST_WITH_HOST(a_hurry_saves_work_and_can_be_undone),
        TEST_WITH_HOST(a_recorded_billet_is_never_estimated),
        TEST_WITH_HOST(a_tight_overstay_forbids_a_hurry),
        TEST_WITH_HOST(an_outage_forbids_a_hurry_under_max_delay),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
