/* A plan as the tables give it, exact to the microsecond. Checking and pricing work on this. */
#ifndef REHEAT_PLAN_PLAN_H
#define REHEAT_PLAN_PLAN_H

#include "base/host.h"
#include "base/finding.h"
#include "thermal/heat_balance.h"
#include "thermal/steel.h"

#define RH_MAX_BILLETS 20000
#define RH_MAX_FURNACES 16

/* From the first instant of a plan to its last. No duration is longer either. */
#define RH_MAX_SPAN_S (366 * 86400)

/*
 * The billets' heating, rolling, pauses, transfers, charge gaps, throughput lags and passages on
 * the beam, laid end to end. With RH_MAX_SPAN_S, this keeps the times of every schedule well inside
 * 32 bits.
 */
#define RH_MAX_WORK_S 400000000

/* The travel of a beam that carries each billet through the hearth alone, one after the other. */
#define RH_MAX_TRAVEL_MM (1 << 30)

/* How far each line of the beam's rule may be missed. */
#define RH_BEAM_TOLERANCE_MM 1.0

/* An outage that ends later than this after the present has no end in sight. */
#define RH_IN_SIGHT (48 * RH_HOUR)

/* The max_residence of a rejected billet: longer than any schedule. */
#define RH_ANY_RESIDENCE ((RH_MAX_SPAN_S + RH_MAX_WORK_S) * RH_SECOND)

#define RH_NO_FURNACE (-1)

/* Bit k stands for furnace k. */
typedef uint32_t RhFurnaceSet;

typedef struct RhWindow {
    RhTime starts_at, ends_at;
} RhWindow;

/* Once the plan is prepared, these are in order and neither overlap nor touch. */
typedef struct RhWindows {
    int count;
    RhWindow *items;
    RhTime *before;   /* set by rh_windows_merge: running totals of their lengths */
    RhTime uncut_end; /* likewise: the end of the last one, before it was cut */
} RhWindows;

/* rh_furnaces_alike compares all that lies between `id` and `outages`. */
typedef struct RhFurnace {
    const char *id;
    int capacity;
    RhTime min_charge_gap, door_open_time, mix_gap;
    double hearth_length_mm; /* INFINITY if there is none */
    double billet_gap_mm;
    double mix_step_c; /* INFINITY if there is none */
    double holding_fraction, co2_kg_gj;
    double fuel_price_per_gj;  /* NAN if there is none */
    double max_throughput_t_h; /* 0 if there is no limit */
    double beam_speed_mm_min;  /* 0 if there is no beam */
    double overstay_scale_per_h;
    RhHeatInputs heat;
    RhWindows outages;

    RhHeatRates rates; /* set by rh_plan_prepare */
} RhFurnace;

/*
 * A derived heating time against the wait before charging, in whole seconds. From one knot to the
 * next it is heating_s + (((wait - wait_s) * slope) >> RH_SLOPE_BITS), where that product fits 31
 * bits. It may step up at a knot and never falls. The first knot is at 0, and the last is flat.
 */
#define RH_SLOPE_BITS 12

typedef struct RhKnot {
    int32_t wait_s, heating_s, slope;
} RhKnot;

typedef struct RhPolyline {
    int count;
    const RhKnot *knots;
} RhPolyline;

static inline int32_t rh_polyline_at(const RhPolyline *polyline, int32_t wait_s)
{
    const RhKnot *knot = polyline->knots, *last = knot + polyline->count - 1;

    if (wait_s <= 0)
        return knot->heating_s;
    while (knot < last && knot[1].wait_s <= wait_s)
        knot++;
    return knot->heating_s + (((wait_s - knot->wait_s) * knot->slope) >> RH_SLOPE_BITS);
}

typedef struct RhBillet {
    const char *id;
    const char *grade; /* may be NULL */
    int32_t seq;
    RhSteel steel;
    double thickness_mm, width_mm, length_mm, mass_kg;
    double arrival_temp_c, target_temp_c, cooling_factor;
    RhTime arrives_at;    /* the plan's starts_at if from_yard */
    bool from_yard;       /* the row has no arrives_at */
    RhTime heating_time;  /* RH_UNSET: derived */
    RhTime max_residence; /* RH_UNSET: the heating time plus the line's max_overstay */
    RhTime rolling_time, pause_after;
    RhTime not_before, due_at; /* may be RH_UNSET */
    RhFurnaceSet allowed;
    int charged_furnace;              /* may be RH_NO_FURNACE */
    RhTime charged_at, discharged_at; /* may be RH_UNSET */
    /*
     * It is not rolled, and the mill's rules pass over it. rh_plan_prepare gives it no heating
     * time, rolling time, pause, not_before or due_at, and RH_ANY_RESIDENCE.
     */
    bool rejected;

    /* Set by rh_plan_prepare for a derived time: one for each furnace. Equal ones share knots. */
    const RhPolyline *polylines;
    const RhPolyline *least_polylines; /* NULL unless those are estimates: see plan/hurry.h */
    const struct RhCooling *cooling;   /* set by rh_plan_prepare under the conduction model */
} RhBillet;

typedef enum RhCoolingModel {
    RH_COOLING_EXPONENTIAL,
    RH_COOLING_CONDUCTION
} RhCoolingModel;

typedef struct RhPlan {
    int64_t id;
    const char *line_id;
    RhTime starts_at;
    RhTime as_of; /* RH_UNSET becomes the latest recorded fact, if there is one */
    RhTime max_mill_idle, charge_transfer, discharge_transfer, max_overstay;
    RhTime max_delay; /* RH_UNSET if there is no limit */
    RhTime frozen_for;
    double steel_price_per_t; /* NAN if there is none */
    double ambient_temp_c, cooling_coefficient;
    RhCoolingModel cooling_model;
    RhWindows mill_stops;
    int furnace_count;
    RhFurnace *furnaces; /* in byte order of their ids */
    int billet_count;
    RhBillet *billets;  /* in rolling order */
    int left_out_count; /* so many follow the last of `billets`: see rh_plan_mend_order */
    const struct RhHeatingTables *heating_tables; /* may be NULL */
    RhTime horizon;       /* set by rh_plan_prepare: windows are cut here, some 13 years ahead */
    RhTime prompt_finish; /* set by rh_prompt_finish, once the order is mended */

    bool may_hurry; /* lets rh_plan_prepare estimate heating times if the time limit is short */
    struct RhPreparer *hurry; /* if it did: what rh_heating_finish needs. Otherwise NULL. */
    RhTime overstay_cut;      /* what it took off max_overstay for that */
} RhPlan;

/* A schedule is an array of these, one for each billet of the plan and in its order. */
typedef struct RhSlot {
    int furnace;
    RhTime charge_at, discharge_at;
} RhSlot;

/*
 * Merges the windows, works out the heat rates, as_of and derived heating times, and reports data
 * that is wrong in combination or past a limit. After an error the plan must go no further,
 * except that a diagnosis can go on if this returns true, which says that its times are sound.
 * Windows do not count towards the plan's year: a furnace may be out until further notice.
 */
bool rh_plan_prepare(const RhHost *host, RhPlan *plan, RhFindings *findings);

/* Works out the furnace's heat rates, and reports a heat balance that cannot hold. */
void rh_furnace_set_rates(const RhHost *host, const RhPlan *plan, RhFurnace *furnace,
                          RhFindings *findings);

/*
 * Reorders a prepared plan's billets so that the recorded facts fit, and warns of the moves.
 * Afterwards the discharged billets come first, by time; each furnace's other recorded billets
 * follow in the order of their charges; and charge_order leaves every billet an allowed furnace.
 *
 * It leaves out the billets that get no row: rejected ones that are not charged, and those that an
 * outage with no end in sight has trapped. They move past billet_count.
 */
void rh_plan_mend_order(const RhHost *host, RhPlan *plan, RhFindings *findings);

/*
 * Rearranges a prepared plan and a user's slots for an audit. A billet that an outage caught in its
 * furnace moves back to where its discharge puts it, since the mill was right to roll around it.
 */
void rh_plan_follow_trips(const RhHost *host, RhPlan *plan, RhSlot *slots);

/* The instant from which the plan looks ahead. */
static inline RhTime rh_plan_present(const RhPlan *plan)
{
    return plan->as_of != RH_UNSET ? plan->as_of : plan->starts_at;
}

/* The latest discharge that the rule `delay` allows, or RH_UNSET. */
static inline RhTime rh_plan_latest_finish(const RhPlan *plan)
{
    return plan->max_delay == RH_UNSET || plan->prompt_finish == RH_UNSET
               ? RH_UNSET
               : plan->prompt_finish + plan->max_delay;
}

static inline bool rh_billet_is_inside(const RhBillet *billet)
{
    return billet->charged_at != RH_UNSET && billet->discharged_at == RH_UNSET;
}

/*
 * Whether two furnaces of a prepared plan can trade names without changing any rule or price:
 * they are built alike, have the same outages and no recorded billet, and every billet is allowed
 * in both or neither and heats alike in both.
 */
bool rh_furnaces_alike(const RhPlan *plan, int a, int b);

/* Whether all their columns are equal, but for the id. */
bool rh_furnaces_built_alike(const RhPlan *plan, int a, int b);

/* It has a recorded fact and a billet that is not yet discharged. */
bool rh_plan_is_under_way(const RhPlan *plan);

/*
 * Says whether a user's slots and the prepared plan lie within a year, and adds the error if not.
 * Slots with RH_NO_FURNACE do not count.
 */
bool rh_slots_within_limits(const RhHost *host, const RhPlan *plan, const RhSlot *slots,
                            RhFindings *findings);

/* Says whether a planned schedule ends before the horizon, and adds the error if not. */
bool rh_slots_within_horizon(const RhHost *host, const RhPlan *plan, const RhSlot *slots,
                             RhFindings *findings);

/* The furnaces that the billet is allowed in and whose hearth is long enough for it. */
RhFurnaceSet rh_billet_furnaces(const RhPlan *plan, const RhBillet *billet);

/* Cuts windows to `bounds`, sorts them, joins those that overlap or touch, and drops empty ones. */
void rh_windows_merge(const RhHost *host, RhWindows *windows, RhWindow bounds);

/* The first of the merged windows that ends after the instant, or their count. */
int rh_windows_after(const RhWindows *windows, RhTime instant);

/* How much of the time from `from` to `to` lies inside the merged windows. */
RhTime rh_windows_overlap(const RhWindows *windows, RhTime from, RhTime to);

/* The first instant by which `amount` of the windows has passed since `from`, or RH_UNSET. */
RhTime rh_windows_reach(const RhWindows *windows, RhTime from, RhTime amount);

/* The first instant by which `amount` outside the windows has passed since `from`. */
RhTime rh_windows_advance(const RhWindows *windows, RhTime from, RhTime amount);

/* The first instant from which at most `amount` outside the windows passes until `to`. */
RhTime rh_windows_rewind(const RhWindows *windows, RhTime to, RhTime amount);

static inline double rh_seconds(RhTime duration)
{
    return (double)duration / (double)RH_SECOND;
}

static inline RhTime rh_whole_second_up(RhTime time)
{
    RhTime rest = time % RH_SECOND;

    return time - rest + (rest > 0 ? RH_SECOND : 0);
}

static inline RhTime rh_earlier(RhTime a, RhTime b)
{
    return a < b ? a : b;
}

/* RH_UNSET is before every instant, so this passes over it. */
static inline RhTime rh_later(RhTime a, RhTime b)
{
    return a > b ? a : b;
}

#endif
