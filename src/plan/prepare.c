/* Prepares a plan as it was loaded, and holds it to the limits. */
#include "plan/plan.h"

#include "plan/heating.h"
#include "plan/lags.h"

#define MAX_SPAN (RH_MAX_SPAN_S * RH_SECOND)

/* Decimal lengths are not exact in binary, and a billet that just fits must not be turned away. */
#define LENGTH_NOISE_MM 1e-8

/* An instant of the plan, and the column and billet that it comes from. */
typedef struct Mark {
    RhTime at;
    const char *column;
    const char *billet_id;
} Mark;

typedef struct Extent {
    Mark first, last;
} Extent;

static void extend(Extent *extent, RhTime at, const char *column, const char *billet_id)
{
    if (at == RH_UNSET)
        return;
    if (at < extent->first.at)
        extent->first = (Mark){at, column, billet_id};
    if (at > extent->last.at)
        extent->last = (Mark){at, column, billet_id};
}

static Extent plan_extent(const RhPlan *plan)
{
    Mark start = {plan->starts_at, "the plan's starts_at", NULL};
    Extent extent = {start, start};

    for (int i = 0; i < plan->billet_count; i++) {
        const RhBillet *billet = &plan->billets[i];

        extend(&extent, billet->arrives_at, "arrives_at", billet->id);
        extend(&extent, billet->not_before, "not_before", billet->id);
        extend(&extent, billet->due_at, "due_at", billet->id);
        extend(&extent, billet->charged_at, "charged_at", billet->id);
        extend(&extent, billet->discharged_at, "discharged_at", billet->id);
    }
    extend(&extent, plan->as_of, "as_of", NULL);
    return extent;
}

static const char *describe_mark(const RhHost *host, const Mark *mark)
{
    const char *at = rh_format_instant(host, mark->at);

    if (!mark->billet_id)
        return rh_format(host, "%s, %s", mark->column, at);
    return rh_format(host, "%s of billet \"%s\", %s", mark->column, mark->billet_id, at);
}

static bool check_extent(const RhHost *host, const RhPlan *plan, const Extent *extent,
                         RhFindings *findings)
{
    /* Unsigned, since the difference of two instants need not fit. */
    uint64_t span = (uint64_t)extent->last.at - (uint64_t)extent->first.at;

    if (span <= (uint64_t)MAX_SPAN)
        return true;
    rh_findings_add(
        host, findings,
        (RhFinding){.severity = RH_ERROR_LIMIT,
                    .rule = "limit",
                    .amount = (double)(span - (uint64_t)MAX_SPAN) / (double)RH_SECOND,
                    .message =
                        rh_format(host, "plan %lld spans %.1f days, more than the limit of %d",
                                  (long long)plan->id, (double)span / (86400.0 * RH_SECOND),
                                  RH_MAX_SPAN_S / 86400),
                    .detail = rh_format(host, "Its first instant is %s. Its last is %s.",
                                        describe_mark(host, &extent->first),
                                        describe_mark(host, &extent->last)),
                    .hint = "Correct the date, or move finished billets out with reheat_split."});
    return false;
}

static void add_error(const RhHost *host, RhFindings *findings, RhSeverity severity,
                      const char *rule, const char *message, const char *hint)
{
    rh_findings_add(
        host, findings,
        (RhFinding){.severity = severity, .rule = rule, .message = message, .hint = hint});
}

static bool check_counts(const RhHost *host, const RhPlan *plan, RhFindings *findings)
{
    int before = findings->count;

    if (plan->billet_count > RH_MAX_BILLETS)
        add_error(host, findings, RH_ERROR_LIMIT, "limit",
                  rh_format(host, "plan %lld has %d billets, more than the limit of %d",
                            (long long)plan->id, plan->billet_count, RH_MAX_BILLETS),
                  "Divide the plan, or move finished billets out with reheat_split.");
    if (plan->furnace_count > RH_MAX_FURNACES)
        add_error(host, findings, RH_ERROR_LIMIT, "limit",
                  rh_format(host, "line \"%s\" has %d furnaces, more than the limit of %d",
                            plan->line_id, plan->furnace_count, RH_MAX_FURNACES),
                  NULL);
    if (plan->furnace_count == 0)
        add_error(host, findings, RH_ERROR_DATA, "one_furnace",
                  rh_format(host, "line \"%s\" of plan %lld has no furnaces", plan->line_id,
                            (long long)plan->id),
                  "Insert its furnaces into reheat_furnace.");
    return findings->count == before;
}

void rh_furnace_set_rates(const RhHost *host, const RhPlan *plan, RhFurnace *furnace,
                          RhFindings *findings)
{
    RhHeatRates rates = furnace->rates = rh_heat_rates(&furnace->heat, plan->ambient_temp_c);

    /* Any less, and a billet's fuel would be too large to mean anything. */
    if (!(rates.useful_kj_m3 >= 1e-3))
        rh_findings_add(
            host, findings,
            (RhFinding){
                .severity = RH_ERROR_DATA,
                .rule = "heat_balance",
                .message =
                    rh_format(host, "the fuel of furnace \"%s\" gives no useful heat", furnace->id),
                .detail = rh_format(host,
                                    "With a heating value of %g kJ/m3, and %g m3 of flue gas "
                                    "leaving at %g C, each m3 of fuel leaves %.0f kJ in the "
                                    "furnace.",
                                    furnace->heat.fuel_lhv_kj_m3, furnace->heat.flue_volume_m3,
                                    furnace->heat.flue_temp_c, rates.useful_kj_m3),
                .hint = "Give fuel_lhv_kj_m3 in kJ, and air_demand_m3 and flue_volume_m3 for the "
                        "same gas. Check other_loss_fraction too."});
    if (!(rates.standing_kj_h >= 0 && rates.door_kj_h >= 0))
        add_error(host, findings, RH_ERROR_DATA, "heat_balance",
                  rh_format(host,
                            "furnace \"%s\" gains heat from its surroundings: it loses %.0f kJ/h "
                            "while it stands, and %.0f kJ/h through an open door",
                            furnace->id, rates.standing_kj_h, rates.door_kj_h),
                  "Check furnace_temp_c, other_loss_kw and the water and steam columns.");
}

static const char *fault_in_facts(const RhBillet *billet)
{
    if ((billet->charged_at == RH_UNSET) != (billet->charged_furnace == RH_NO_FURNACE))
        return "has only one of charged_at and charged_furnace_id";
    if (billet->discharged_at == RH_UNSET)
        return NULL;
    if (billet->charged_at == RH_UNSET)
        return "has a discharged_at but no charged_at";
    return billet->discharged_at <= billet->charged_at ? "is not discharged after it is charged"
                                                       : NULL;
}

/* Returns the latest recorded instant, or RH_UNSET. */
static RhTime check_facts(const RhHost *host, const RhPlan *plan, RhFindings *findings)
{
    RhTime latest = RH_UNSET;

    for (int i = 0; i < plan->billet_count; i++) {
        const RhBillet *billet = &plan->billets[i];
        const char *fault = fault_in_facts(billet);

        rh_poll_at(host, i);
        latest = rh_later(latest, rh_later(billet->charged_at, billet->discharged_at));
        if (fault)
            rh_findings_add(
                host, findings,
                (RhFinding){.severity = RH_ERROR_DATA,
                            .rule = "fact",
                            .billet_id = billet->id,
                            .message = rh_format(host, "billet \"%s\" %s", billet->id, fault)});
    }
    return latest;
}

static double longest_heating_s(const RhPlan *plan, const RhBillet *billet)
{
    int32_t longest = 0;

    if (billet->heating_time != RH_UNSET)
        return rh_seconds(billet->heating_time);
    for (int k = 0; k < plan->furnace_count; k++) {
        const RhPolyline *polyline = &billet->polylines[k];

        if (polyline->knots[polyline->count - 1].heating_s > longest)
            longest = polyline->knots[polyline->count - 1].heating_s;
    }
    return longest;
}

/* From the discharge ahead of the billet to its own, if each is alone on the beam. */
static double longest_lag_s(const RhPlan *plan, const RhBillet *billet)
{
    double longest_s = 0;

    for (int k = 0; k < plan->furnace_count; k++) {
        const RhFurnace *furnace = &plan->furnaces[k];
        double travel_mm = furnace->hearth_length_mm + billet->width_mm + furnace->billet_gap_mm;

        longest_s = fmax(longest_s, ceil(rh_throughput_lag_s(furnace, billet)) +
                                        ceil(rh_beam_lag_s(furnace, travel_mm)));
    }
    return longest_s;
}

static void check_travel(const RhHost *host, const RhPlan *plan, const RhFurnace *furnace,
                         RhFindings *findings)
{
    double travel_mm = 0;

    if (furnace->beam_speed_mm_min == 0)
        return;
    if (isinf(furnace->hearth_length_mm)) {
        add_error(host, findings, RH_ERROR_DATA, "beam",
                  rh_format(host, "furnace \"%s\" has a beam_speed_mm_min but no hearth_length_mm",
                            furnace->id),
                  "Give its hearth_length_mm, or set beam_speed_mm_min to NULL.");
        return;
    }
    for (int i = 0; i < plan->billet_count; i++)
        travel_mm += furnace->hearth_length_mm + plan->billets[i].width_mm + furnace->billet_gap_mm;
    if (travel_mm > RH_MAX_TRAVEL_MM)
        add_error(host, findings, RH_ERROR_LIMIT, "limit",
                  rh_format(host,
                            "the beam of furnace \"%s\" may have to travel %.0f km for plan %lld, "
                            "more than the limit of %d",
                            furnace->id, ceil(travel_mm / 1e6), (long long)plan->id,
                            RH_MAX_TRAVEL_MM / 1000000),
                  "Each billet counts with its width and a whole hearth. Check hearth_length_mm "
                  "and width_mm, or divide the plan.");
}

static double total_work_s(const RhPlan *plan)
{
    RhTime gap = 0;
    double work_s = 0;

    for (int k = 0; k < plan->furnace_count; k++)
        gap = rh_later(gap, plan->furnaces[k].min_charge_gap + plan->furnaces[k].mix_gap);
    gap += plan->charge_transfer + plan->discharge_transfer;
    for (int i = 0; i < plan->billet_count; i++) {
        const RhBillet *billet = &plan->billets[i];

        work_s += longest_heating_s(plan, billet) + longest_lag_s(plan, billet) +
                  rh_seconds(gap + billet->rolling_time + billet->pause_after);
    }
    return work_s;
}

static void check_work(const RhHost *host, RhPlan *plan, RhFindings *findings)
{
    if (plan->hurry && total_work_s(plan) > RH_MAX_WORK_S)
        rh_heating_finish(plan, plan->billet_count);

    double work_s = total_work_s(plan);

    if (work_s > RH_MAX_WORK_S)
        add_error(host, findings, RH_ERROR_LIMIT, "limit",
                  rh_format(host,
                            "the heating, rolling, pauses and gaps of plan %lld add up to %.0f "
                            "days, more than the limit of %d",
                            (long long)plan->id, work_s / 86400, RH_MAX_WORK_S / 86400),
                  "Check the units of its durations, max_throughput_t_h and beam_speed_mm_min, or "
                  "divide the plan.");
}

/* The cut keeps every time inside 32 bits of seconds, however far off a window lies. */
static void merge_windows(const RhHost *host, RhPlan *plan, const Extent *extent)
{
    plan->horizon = extent->first.at + MAX_SPAN + RH_MAX_WORK_S * RH_SECOND;

    RhWindow bounds = {extent->first.at - MAX_SPAN, plan->horizon};

    rh_windows_merge(host, &plan->mill_stops, bounds);
    for (int k = 0; k < plan->furnace_count; k++)
        rh_windows_merge(host, &plan->furnaces[k].outages, bounds);
}

static bool has_error_since(const RhFindings *findings, int mark)
{
    while (mark < findings->count && findings->items[mark].severity == RH_WARNING)
        mark++;
    return mark < findings->count;
}

static void release_from_the_mill(RhBillet *billet)
{
    billet->heating_time = billet->rolling_time = billet->pause_after = 0;
    billet->max_residence = RH_ANY_RESIDENCE;
    billet->not_before = billet->due_at = RH_UNSET;
}

bool rh_plan_prepare(const RhHost *host, RhPlan *plan, RhFindings *findings)
{
    if (!check_counts(host, plan, findings))
        return false;
    for (int k = 0; k < plan->furnace_count; k++)
        rh_furnace_set_rates(host, plan, &plan->furnaces[k], findings);
    for (int i = 0; i < plan->billet_count; i++)
        if (plan->billets[i].rejected)
            release_from_the_mill(&plan->billets[i]);
    plan->prompt_finish = RH_UNSET;

    int mark = findings->count;
    RhTime latest_fact = check_facts(host, plan, findings);
    Extent extent = plan_extent(plan);

    if (plan->as_of == RH_UNSET)
        plan->as_of = latest_fact;
    if (!check_extent(host, plan, &extent, findings) || has_error_since(findings, mark))
        return false;
    merge_windows(host, plan, &extent);
    for (int k = 0; k < plan->furnace_count; k++)
        check_travel(host, plan, &plan->furnaces[k], findings);
    rh_heating_prepare(host, plan, findings);
    if (!has_error_since(findings, mark))
        check_work(host, plan, findings);
    return !has_error_since(findings, mark);
}

bool rh_slots_within_limits(const RhHost *host, const RhPlan *plan, const RhSlot *slots,
                            RhFindings *findings)
{
    Extent extent = plan_extent(plan);

    for (int i = 0; i < plan->billet_count; i++) {
        if (slots[i].furnace == RH_NO_FURNACE)
            continue;
        extend(&extent, slots[i].charge_at, "charge_at", plan->billets[i].id);
        extend(&extent, slots[i].discharge_at, "discharge_at", plan->billets[i].id);
    }
    return check_extent(host, plan, &extent, findings);
}

static bool reaches_horizon(const RhPlan *plan, const RhWindows *windows)
{
    return windows->count > 0 && windows->uncut_end > plan->horizon - RH_MAX_WORK_S / 2 * RH_SECOND;
}

static void refuse_endless_wait(const RhHost *host, const RhPlan *plan, const RhBillet *billet,
                                const RhFurnace *furnace, RhFindings *findings)
{
    bool stop = reaches_horizon(plan, &plan->mill_stops);
    const RhWindows *windows = stop ? &plan->mill_stops : &furnace->outages;

    if (!reaches_horizon(plan, windows)) {
        add_error(host, findings, RH_ERROR_LIMIT, "limit",
                  rh_format(host, "billet \"%s\" of plan %lld cannot be rolled within 13 years",
                            billet->id, (long long)plan->id),
                  "Look for mill stops or outages that last for years.");
        return;
    }
    add_error(
        host, findings, RH_ERROR_LIMIT, stop ? "mill_stop" : "outage",
        rh_format(host,
                  "billet \"%s\" of plan %lld must wait for the %s from %s to %s, which ends "
                  "too far ahead to plan for",
                  billet->id, (long long)plan->id,
                  stop ? "mill stop" : rh_format(host, "outage of furnace \"%s\"", furnace->id),
                  rh_format_instant(host, windows->items[windows->count - 1].starts_at),
                  rh_format_instant(host, windows->uncut_end)),
        "Set its ends_at to your best estimate, and correct it when you know more.");
}

bool rh_slots_within_horizon(const RhHost *host, const RhPlan *plan, const RhSlot *slots,
                             RhFindings *findings)
{
    for (int i = 0; i < plan->billet_count; i++) {
        const RhBillet *billet = &plan->billets[i];

        if (slots[i].discharge_at + plan->discharge_transfer + billet->rolling_time >
            plan->horizon) {
            refuse_endless_wait(host, plan, billet, &plan->furnaces[slots[i].furnace], findings);
            return false;
        }
    }
    return true;
}

RhFurnaceSet rh_billet_furnaces(const RhPlan *plan, const RhBillet *billet)
{
    RhFurnaceSet fits = 0;

    for (int k = 0; k < plan->furnace_count; k++) {
        const RhFurnace *furnace = &plan->furnaces[k];

        if (billet->width_mm + furnace->billet_gap_mm <=
            furnace->hearth_length_mm + LENGTH_NOISE_MM)
            fits |= (RhFurnaceSet)1 << k;
    }
    return fits & billet->allowed;
}

bool rh_plan_is_under_way(const RhPlan *plan)
{
    bool begun = false, unfinished = false;

    for (int i = 0; i < plan->billet_count + plan->left_out_count; i++)
        begun |= plan->billets[i].charged_at != RH_UNSET;
    for (int i = 0; i < plan->billet_count; i++)
        unfinished |= plan->billets[i].discharged_at == RH_UNSET;
    return begun && unfinished;
}
