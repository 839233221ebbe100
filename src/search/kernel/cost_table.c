#include "search/kernel/cost_table.h"

#include <float.h>

#include "plan/heating.h"
#include "plan/price.h"
#include "search/tuning.h"

/* Energy's weight beside cost or CO2: enough to decide between schedules that tie on those. */
#define TIE_WEIGHT 1e-5

/* A loss curve reaches at least this share of all that the billet can lose. */
#define CURVE_REACH 0.999
#define LEAST_OFFSET_S 16

/* Stands in for the worth of a m³ where all fuel is free. */
#define FREE_FUEL_WORTH 1e-3

/* What a second of overstay weighs where it only breaks ties. */
#define TIE_STEPS_PER_S 1e-8

/* What each furnace's m³ is worth as a share of the dearest, whose worth it returns. */
static double weigh_furnaces(const RhSearch *search, double *weights)
{
    const RhPlan *plan = search->problem->plan;
    double dearest = 0, richest = 0;

    for (int k = 0; k < plan->furnace_count; k++) {
        weights[k] = rh_objective_per_m3(&search->request->objective, &plan->furnaces[k]);
        dearest = fmax(dearest, weights[k]);
        richest = fmax(richest, rh_gj_per_m3(&plan->furnaces[k]));
    }
    for (int k = 0; k < plan->furnace_count; k++)
        weights[k] = (dearest > 0 ? weights[k] / dearest : 0) +
                     TIE_WEIGHT * rh_gj_per_m3(&plan->furnaces[k]) / richest;
    return dearest;
}

static double temp_after(const RhProblem *problem, int i, double seconds_past_release)
{
    const RhBillet *billet = &problem->plan->billets[i];
    RhTime release = problem->origin + problem->tasks[i].release * RH_SECOND;

    return rh_charge_temp(problem->plan, billet,
                          (double)(release - billet->arrives_at) / RH_SECOND +
                              seconds_past_release);
}

static double heat_after(const RhProblem *problem, int i, double seconds_past_release)
{
    const RhBillet *billet = &problem->plan->billets[i];

    return billet->mass_kg *
           rh_steel_enthalpy(billet->steel, temp_after(problem, i, seconds_past_release));
}

/* The time from a curve's origin to the beginning of a piece, where the release is at `offset_s`.
 */
static double time_at(int32_t offset_s, int piece)
{
    return (1 + piece % 8 / 8.0) * (1 << piece / 8) * offset_s;
}

static RhLossCurve build_loss_curve(const RhSearch *search, int i)
{
    static const RhPiece no_loss = {0};
    const RhProblem *problem = search->problem;
    const RhTask *task = &problem->tasks[i];
    bool cools = task->cools && !task->charged;
    double heat = cools ? heat_after(problem, i, 0) : 0, lost = 0;
    double all = cools ? heat - heat_after(problem, i, RH_MAX_SPAN_S) : 0;
    int32_t offset_s = LEAST_OFFSET_S;

    if (all <= 0)
        return (RhLossCurve){&no_loss, task->release - 1, 1, rh_loss_piece(1)};

    RhPiece *pieces = RH_NEW(search->host, RhPiece, RH_LOSS_PIECES + 1);

    /* The finest pieces that still reach far enough. */
    while (heat - heat_after(problem, i, time_at(offset_s, RH_LOSS_PIECES) - offset_s) <
           CURVE_REACH * all)
        offset_s *= 2;
    for (int piece = 0; piece < RH_LOSS_PIECES; piece++) {
        double from = time_at(offset_s, piece), to = time_at(offset_s, piece + 1);
        double rise = fmax(0, heat - heat_after(problem, i, to - offset_s) - lost);

        pieces[piece] =
            (RhPiece){(float)(lost - from * rise / (to - from)), (float)(rise / (to - from))};
        lost += rise;
    }
    pieces[RH_LOSS_PIECES].kj = (float)lost;
    return (RhLossCurve){pieces, task->release - offset_s,
                         (int32_t)time_at(offset_s, RH_LOSS_PIECES),
                         rh_loss_piece((float)offset_s)};
}

/* Fills a billet's cells, and returns what it costs in its cheapest furnace. */
static double fill_cells(const RhSearch *search, const double *weights, int i, RhFitCost *cells)
{
    const RhProblem *problem = search->problem;
    const RhPlan *plan = problem->plan;
    RhFurnaceSet allowed = problem->tasks[i].allowed;
    double temp_c = temp_after(problem, i, 0), cheapest = INFINITY, costs[RH_MAX_FURNACES];

    for (int k = 0; k < plan->furnace_count; k++) {
        costs[k] = weights[k] * rh_own_fuel_m3(&plan->furnaces[k], &plan->billets[i], temp_c);
        if (rh_set_has(allowed, k))
            cheapest = fmin(cheapest, costs[k]);
    }
    for (int k = 0; k < plan->furnace_count; k++)
        cells[k] = (RhFitCost){.placing = rh_set_has(allowed, k) ? (float)(costs[k] - cheapest) : 0,
                               .discharge_gap = rh_fit(problem, i, k)->discharge_gap,
                               .least_stay = rh_least_stay(problem, i, k)};
    return cheapest;
}

/* Adds the threshold to every furnace but the one that the billet has in the starting run. */
static void charge_for_moves(const RhSearch *search, RhFitCost *cells, double threshold)
{
    const RhProblem *problem = search->problem;

    for (int i = 0; i < problem->count; i++)
        for (int k = 0; k < problem->furnace_count; k++)
            if (rh_search_is_a_move(search, i, k))
                cells[i * problem->furnace_count + k].placing += (float)threshold;
}

/* Scale has its price under total_cost. Otherwise it only breaks ties, where billets are paced. */
static void price_scaling(const RhSearch *search, RhFitCost *cells, double step, double per_m3)
{
    const RhProblem *problem = search->problem;

    for (int i = 0; i < problem->count; i++) {
        for (int k = 0; k < problem->furnace_count; k++, cells++) {
            double price =
                rh_objective_per_overstay_s(&search->request->objective, problem->plan, i, k);

            if (!problem->tasks[i].discharged && !problem->tasks[i].rejected)
                cells->per_overstay_s =
                    (float)fmin(FLT_MAX / RH_FAR / 4, fmax(price / per_m3, step * TIE_STEPS_PER_S));
        }
    }
}

static double mean_rolling_s(const RhProblem *problem)
{
    double total = 0;

    for (int i = 0; i < problem->count; i++)
        total += problem->tasks[i].rolling;
    return total / problem->count;
}

/* The most that a billet can cost, by its furnace and its wait. */
static double dearest_case(const RhCostTable *table, int furnace_count, int i)
{
    double most = 0;

    for (int k = 0; k < furnace_count; k++)
        most = fmax(most, table->cells[i * furnace_count + k].placing +
                              table->per_kj[k] * rh_loss_at(&table->loss[i], RH_FAR));
    return most;
}

RhCostTable rh_cost_table_build(const RhSearch *search)
{
    const RhHost *host = search->host;
    const RhProblem *problem = search->problem;
    const RhFurnace *furnaces = problem->plan->furnaces;
    int count = problem->count, furnace_count = problem->furnace_count;
    RhFitCost *cells = RH_NEW(host, RhFitCost, (furnace_count * (size_t)count));
    RhLossCurve *loss = RH_NEW(host, RhLossCurve, count);
    RhCostTable table = {.loss = loss, .cells = cells, .furnace_count = furnace_count};
    double weights[RH_MAX_FURNACES] = {0}, standing = 0, own = 0;
    double dearest = weigh_furnaces(search, weights);

    for (int k = 0; k < furnace_count; k++) {
        double per_second = weights[k] * rh_standing_m3_s(&furnaces[k]);

        table.per_kj[k] = weights[k] / furnaces[k].rates.useful_kj_m3;
        table.per_held_s[k] = per_second * furnaces[k].holding_fraction;
        table.per_span_s[k] = per_second - table.per_held_s[k];
        standing += per_second;
    }
    for (int i = 0; i < count; i++) {
        rh_poll(host);
        own += fill_cells(search, weights, i, cells + (size_t)i * furnace_count) / count;
        loss[i] = build_loss_curve(search, i);
    }

    double rolling_s = mean_rolling_s(problem);
    double mean_billet = fabs(own) + standing * rolling_s;

    table.step = fmax(fmax(standing * rolling_s / furnace_count, mean_billet / 100), 1e-12);
    /* Otherwise waiting out an outage, or beginning a day late, could tie with getting on. */
    table.per_makespan_s = TIE_WEIGHT * standing;
    if (search->request->settings.move_threshold > 0)
        charge_for_moves(search, cells, search->request->settings.move_threshold * mean_billet);
    if (rh_search_is_paced(search))
        price_scaling(search, cells, table.step, dearest > 0 ? dearest : FREE_FUEL_WORTH);
    if (search->request->objective.kind == RH_OBJECTIVE_MAKESPAN) {
        /* More than any second could save, so that fuel only decides between equal makespans. */
        table.per_makespan_s = table.step + standing * RH_MAX_SPAN_S / 100;
        for (int i = 0; i < count; i++)
            table.per_makespan_s += dearest_case(&table, furnace_count, i);
    }
    return table;
}

double rh_overrun_penalty(const RhOverrun *overrun, double step)
{
    int64_t graver = rh_tuning.graver;

    return step * rh_tuning.steps_per_overrun_s *
           (double)(graver * (graver * overrun->max_residence + overrun->due_at) +
                    overrun->mill_idle);
}
