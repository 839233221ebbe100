#include "timing/problem.h"

#include "plan/heating.h"
#include "plan/lags.h"

/* Decimal lengths are not exact in binary; this keeps 1500.01 mm from rounding up a step. */
#define LENGTH_NOISE 1e-6

static int32_t seconds_down(RhProblem *problem, RhTime duration)
{
    RhTime rest = duration % RH_SECOND;

    problem->rounded |= rest != 0;
    return (int32_t)(duration / RH_SECOND - (rest < 0));
}

static int32_t seconds_up(RhProblem *problem, RhTime duration)
{
    return -seconds_down(problem, -duration);
}

static int32_t instant_down(RhProblem *problem, RhTime instant)
{
    return seconds_down(problem, instant - problem->origin);
}

static int32_t instant_up(RhProblem *problem, RhTime instant)
{
    return seconds_up(problem, instant - problem->origin);
}

static int32_t hundredths_up(double mm)
{
    return (int32_t)ceil(mm * 100 - LENGTH_NOISE);
}

static RhIntervals round_windows(const RhHost *host, RhProblem *problem, const RhWindows *windows,
                                 RhTime earlier_by, bool outwards)
{
    RhIntervals intervals = {.items = RH_NEW(host, RhInterval, windows->count),
                             .before = RH_NEW(host, int32_t, windows->count + 1)};

    for (int w = 0; w < windows->count; w++) {
        RhTime from = windows->items[w].starts_at - earlier_by;
        RhTime to = windows->items[w].ends_at - earlier_by;
        RhInterval interval =
            outwards ? (RhInterval){instant_down(problem, from), instant_up(problem, to)}
                     : (RhInterval){instant_up(problem, from), instant_down(problem, to)};

        if (intervals.count > 0 && interval.from <= intervals.items[intervals.count - 1].to)
            intervals.items[intervals.count - 1].to = interval.to;
        else if (interval.from < interval.to)
            intervals.items[intervals.count++] = interval;
    }
    for (int s = 0; s < intervals.count; s++)
        intervals.before[s + 1] =
            intervals.before[s] + intervals.items[s].to - intervals.items[s].from;
    return intervals;
}

/* At full speed a tick takes 2^-shift seconds. */
static double ticks_per_mm(const RhFurnace *furnace, int shift)
{
    return ldexp(rh_beam_lag_s(furnace, 1), shift);
}

/* Each length is off by less than a tick, which is within what the rule allows. */
static RhBeam build_beam(const RhFurnace *furnace)
{
    RhBeam beam = {0};

    if (furnace->beam_speed_mm_min == 0)
        return beam;
    while (ticks_per_mm(furnace, beam.shift) * RH_BEAM_TOLERANCE_MM < 1)
        beam.shift++;

    double per_mm = ticks_per_mm(furnace, beam.shift);

    beam.length = rh_max(1, (int32_t)(furnace->hearth_length_mm * per_mm + LENGTH_NOISE));
    beam.billet_gap = (int32_t)ceil(furnace->billet_gap_mm * per_mm - LENGTH_NOISE);
    beam.length_s = rh_beam_lag(&beam, beam.length);
    return beam;
}

static RhFit build_fit(RhProblem *problem, int i, int k)
{
    const RhFurnace *furnace = &problem->plan->furnaces[k];
    const RhBillet *billet = &problem->plan->billets[i];
    const RhBeam *beam = &problem->hearths[k].beam;
    RhTime throughput = (RhTime)ceil(rh_throughput_lag_s(furnace, billet) * RH_SECOND - 1e-3);
    RhFit fit = {.discharge_gap =
                     seconds_up(problem, rh_later(throughput, problem->plan->discharge_transfer))};

    if (beam->length > 0)
        fit.beam_width =
            (int32_t)(billet->width_mm * ticks_per_mm(furnace, beam->shift) + LENGTH_NOISE);
    return fit;
}

static const RhFit *build_fits(const RhHost *host, RhProblem *problem, int k)
{
    const RhFurnace *furnaces = problem->plan->furnaces;

    for (int other = 0; other < k; other++)
        if (furnaces[other].max_throughput_t_h == furnaces[k].max_throughput_t_h &&
            furnaces[other].beam_speed_mm_min == furnaces[k].beam_speed_mm_min &&
            problem->hearths[other].beam.length == problem->hearths[k].beam.length)
            return problem->hearths[other].fits;

    RhFit *fits = RH_NEW(host, RhFit, problem->count);

    rh_poll(host);
    for (int i = 0; i < problem->count; i++)
        fits[i] = build_fit(problem, i, k);
    return fits;
}

static RhHearth build_hearth(const RhHost *host, RhProblem *problem, const RhFurnace *furnace)
{
    RhTime gap = problem->plan->charge_transfer + furnace->min_charge_gap;
    double length = floor(furnace->hearth_length_mm * 100 + LENGTH_NOISE);

    return (RhHearth){
        .capacity = furnace->capacity,
        .length = length < RH_FAR ? (int32_t)length : RH_FAR,
        .billet_gap = hundredths_up(furnace->billet_gap_mm),
        .charge_gap = seconds_up(problem, gap),
        .mix_gap = seconds_up(problem, gap + furnace->mix_gap) - seconds_up(problem, gap),
        .mix_step_c = furnace->mix_step_c,
        .beam = build_beam(furnace),
        .outages = round_windows(host, problem, &furnace->outages, 0, true),
    };
}

static void set_recorded_charge(RhProblem *problem, RhTask *task, const RhBillet *billet)
{
    int furnace = billet->charged_furnace;
    RhTime at = billet->charged_at;
    /* A furnace that is out heats nothing. */
    RhTime hot = rh_windows_advance(&problem->plan->furnaces[furnace].outages, at,
                                    rh_heating_time(billet, furnace, at));

    task->charged = true;
    task->allowed = rh_set_of(furnace);
    task->release = instant_up(problem, at);
    task->heating = instant_up(problem, hot) - task->release;
    task->max_residence =
        instant_down(problem, at + rh_max_residence(problem->plan, billet, furnace, at)) -
        task->release;
    problem->hearths[furnace].started = true;
}

static void set_derived_heating(RhProblem *problem, RhTask *task, const RhBillet *billet)
{
    const RhPlan *plan = problem->plan;
    bool constant = true;

    task->heating = RH_FAR;
    for (int k = 0; k < plan->furnace_count; k++) {
        const RhPolyline *polyline = &billet->polylines[k];

        constant &= polyline->count == 1 &&
                    polyline->knots->heating_s == billet->polylines->knots->heating_s;
        task->heating =
            rh_min(task->heating, rh_polyline_at(polyline, task->release - task->arrival));
    }
    task->polylines = constant ? NULL : billet->polylines;
    if (billet->max_residence != RH_UNSET) {
        task->max_residence = seconds_down(problem, billet->max_residence);
        return;
    }
    task->overstay = !constant;
    task->max_residence =
        seconds_down(problem, plan->max_overstay) + (constant ? task->heating : 0);
}

/* The furnaces that do not go out for good before the billet could be through them. */
static RhFurnaceSet in_service(const RhProblem *problem, const RhTask *task)
{
    RhFurnaceSet furnaces = 0;

    for (int k = 0; k < problem->furnace_count; k++) {
        const RhIntervals *outages = &problem->hearths[k].outages;
        const RhInterval *last = outages->count > 0 ? &outages->items[outages->count - 1] : NULL;

        if (!last || problem->origin + last->to * RH_SECOND < problem->plan->horizon ||
            task->release + task->heating <= last->from)
            furnaces |= rh_set_of(k);
    }
    return furnaces;
}

static void set_planned_charge(RhProblem *problem, RhTask *task, const RhBillet *billet,
                               RhFurnaceSet barred)
{
    const RhPlan *plan = problem->plan;
    RhTime ready = rh_later(billet->arrives_at + plan->charge_transfer, plan->starts_at);

    task->release = instant_up(problem, rh_later(ready, plan->as_of));
    for (int k = 0; k < plan->furnace_count; k++) {
        const RhHearth *hearth = &problem->hearths[k];

        if (task->width + hearth->billet_gap <= hearth->length)
            task->allowed |= rh_set_of(k);
    }
    if (billet->heating_time == RH_UNSET) {
        set_derived_heating(problem, task, billet);
    } else {
        task->heating = seconds_up(problem, billet->heating_time);
        task->max_residence =
            seconds_down(problem, rh_max_residence(plan, billet, 0, billet->arrives_at));
    }
    task->allowed =
        rh_set_narrow(task->allowed & billet->allowed & ~barred, in_service(problem, task));
}

/* From a discharge, as it is rounded, until the mill is free again. */
static RhTime mill_busy(RhProblem *problem, const RhBillet *billet)
{
    RhTime busy = billet->rolling_time + billet->pause_after;

    if (billet->discharged_at == RH_UNSET)
        return busy;
    return busy + billet->discharged_at - problem->origin -
           instant_up(problem, billet->discharged_at) * RH_SECOND;
}

static void set_discharge(RhProblem *problem, int index)
{
    const RhPlan *plan = problem->plan;
    const RhBillet *billet = &plan->billets[index];
    RhTask *task = &problem->tasks[index];

    task->discharged = billet->discharged_at != RH_UNSET;
    task->rolling = seconds_up(problem, billet->rolling_time);
    task->mill_gap = seconds_up(problem, mill_busy(problem, billet));
    task->due = RH_FAR;
    if (task->discharged) {
        task->not_before = instant_up(problem, billet->discharged_at);
    } else {
        RhTime not_before = rh_later(billet->not_before, plan->as_of);

        task->not_before = not_before == RH_UNSET ? task->release : instant_up(problem, not_before);
        if (billet->due_at != RH_UNSET)
            task->due = instant_down(problem, billet->due_at);
    }
}

/* Links each rolled billet to the one before it, and sets how long the mill may idle between. */
static void link_mill(RhProblem *problem)
{
    const RhPlan *plan = problem->plan;

    problem->last_rolled = -1;
    for (int i = 0; i < problem->count; i++) {
        RhTask *task = &problem->tasks[i];
        int before = task->rolled_before = task->rejected ? -1 : problem->last_rolled;

        task->max_idle = RH_FAR;
        if (before >= 0 && !task->discharged)
            task->max_idle = seconds_down(problem, mill_busy(problem, &plan->billets[before]) +
                                                       plan->max_mill_idle) -
                             problem->tasks[before].mill_gap;
        if (!task->rejected)
            problem->last_rolled = i;
    }
}

/* The last discharge is that of the last rolled billet, or of a rejected one. */
static void limit_delay(RhProblem *problem)
{
    RhTime finish = rh_plan_latest_finish(problem->plan);

    for (int i = problem->finished; i < problem->count && finish != RH_UNSET; i++)
        if (i == problem->last_rolled || problem->tasks[i].rejected)
            problem->tasks[i].due = rh_min(problem->tasks[i].due, instant_down(problem, finish));
}

/* Starting from these bounds spares every timing the pushes that all choices have in common. */
static void bound_discharges(RhProblem *problem)
{
    RhTask *tasks = problem->tasks;

    for (int i = 0; i < problem->count; i++) {
        int before = tasks[i].rolled_before;

        tasks[i].earliest = tasks[i].not_before;
        tasks[i].latest = rh_task_deadline(&tasks[i]);
        if (tasks[i].discharged)
            continue;
        tasks[i].earliest = rh_max(tasks[i].earliest, tasks[i].release + tasks[i].heating);
        if (before >= 0)
            tasks[i].earliest =
                rh_max(tasks[i].earliest, tasks[before].earliest + tasks[before].mill_gap);
    }
    for (int i = problem->last_rolled; i >= 0 && tasks[i].rolled_before >= problem->finished;
         i = tasks[i].rolled_before) {
        RhTask *before = &tasks[tasks[i].rolled_before];
        int32_t free_at =
            rh_intervals_rewind(&problem->idle_credit, tasks[i].earliest, tasks[i].max_idle);

        before->latest = rh_min(before->latest, tasks[i].latest - before->mill_gap);
        before->earliest =
            rh_max(before->earliest, rh_min(free_at - before->mill_gap, before->latest));
    }
}

static bool may_be_trapped(const RhProblem *problem, const RhTask *task)
{
    if (!task->charged || task->discharged)
        return false;

    const RhIntervals *outages = &problem->hearths[rh_set_first(task->allowed)].outages;

    return rh_intervals_after(outages, rh_max(task->not_before, task->release + task->heating)) <
           outages->count;
}

static RhProblem *build(const RhHost *host, const RhPlan *plan)
{
    RhProblem *problem = RH_NEW(host, RhProblem, 1);
    RhTime fraction = (plan->starts_at % RH_SECOND + RH_SECOND) % RH_SECOND;
    RhFurnaceSet barred = 0;

    problem->plan = plan;
    problem->origin = plan->starts_at - fraction;
    problem->count = plan->billet_count;
    problem->tasks = RH_NEW(host, RhTask, plan->billet_count);
    problem->furnace_count = plan->furnace_count;
    problem->mill_stops =
        round_windows(host, problem, &plan->mill_stops, plan->discharge_transfer, true);
    problem->idle_credit =
        round_windows(host, problem, &plan->mill_stops, plan->discharge_transfer, false);
    for (int k = 0; k < plan->furnace_count; k++) {
        problem->hearths[k] = build_hearth(host, problem, &plan->furnaces[k]);
        problem->has_beam |= problem->hearths[k].beam.length > 0;
    }

    /* Backwards, since a recorded charge bars its furnace to every billet before it. */
    for (int i = plan->billet_count - 1; i >= 0; i--) {
        const RhBillet *billet = &plan->billets[i];
        RhTask *task = &problem->tasks[i];

        rh_poll_at(host, i);
        task->arrival = instant_down(problem, billet->arrives_at);
        task->arrival_temp_c = billet->arrival_temp_c;
        task->cools = billet->arrival_temp_c > plan->ambient_temp_c;
        task->width = hundredths_up(billet->width_mm);
        task->rejected = billet->rejected;
        if (billet->charged_at == RH_UNSET) {
            set_planned_charge(problem, task, billet, barred);
        } else {
            set_recorded_charge(problem, task, billet);
            barred |= task->allowed;
        }
        set_discharge(problem, i);
        problem->finished += task->discharged;
        problem->has_rejected |= task->rejected;
        problem->may_trap |= may_be_trapped(problem, task);
    }
    for (int k = 0; k < plan->furnace_count; k++)
        problem->hearths[k].fits = build_fits(host, problem, k);
    link_mill(problem);
    return problem;
}

RhProblem *rh_problem_build(const RhHost *host, const RhPlan *plan)
{
    RhProblem *problem = build(host, plan);

    limit_delay(problem);
    bound_discharges(problem);
    return problem;
}

RhProblem *rh_problem_build_unlimited(const RhHost *host, const RhPlan *plan)
{
    RhProblem *problem = build(host, plan);

    for (int i = 0; i < problem->count; i++) {
        problem->tasks[i].max_residence = RH_PUSH_HORIZON;
        problem->tasks[i].due = problem->tasks[i].max_idle = RH_FAR;
    }
    bound_discharges(problem);
    return problem;
}

int32_t rh_clear_discharge_slowly(const RhProblem *problem, int billet, int32_t discharge)
{
    const RhTask *task = &problem->tasks[billet];

    for (;;) {
        discharge = rh_intervals_clear(&problem->mill_stops, discharge, task->rolling);
        if (!task->charged)
            return discharge;

        const RhIntervals *outages = &problem->hearths[rh_set_first(task->allowed)].outages;
        int next = rh_intervals_after(outages, discharge);

        if (next == outages->count || outages->items[next].from >= discharge)
            return discharge;
        discharge = outages->items[next].to;
    }
}

static int32_t first_charge_for(const RhTask *task, int furnace, int32_t charge, int32_t discharge)
{
    if (!task->overstay)
        return rh_max(charge, discharge - task->max_residence);

    int32_t high = discharge - task->max_residence - rh_task_heating(task, furnace, charge);

    while (charge < high) {
        int32_t middle = charge + (high - charge) / 2;

        if (middle + rh_task_max_residence(task, furnace, middle) >= discharge)
            high = middle;
        else
            charge = middle + 1;
    }
    return charge;
}

int32_t rh_charge_for(const RhProblem *problem, int billet, int furnace, int32_t charge,
                      int32_t discharge)
{
    const RhTask *task = &problem->tasks[billet];
    int32_t delayed = first_charge_for(task, furnace, charge, discharge);

    /* A billet that needs longer than it may stay would chase its own discharge for ever. */
    if (delayed > charge &&
        rh_max(rh_task_heating(task, furnace, delayed), rh_passage(problem, billet, furnace)) >
            rh_task_max_residence(task, furnace, delayed))
        return charge;
    return delayed;
}

double rh_mean_mill_gap(const RhProblem *problem)
{
    double gaps = 0;

    for (int i = 0; i < problem->count; i++)
        gaps += problem->tasks[i].mill_gap;
    return gaps / problem->count;
}
