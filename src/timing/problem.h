/*
 * A plan in whole seconds from an origin, which is what timing and search work on.
 *
 * Every bound is rounded to its safe side, so a schedule that keeps these rules keeps the plan's.
 * A recorded time is rounded up, and the durations that count from it make up for that.
 */
#ifndef REHEAT_TIMING_PROBLEM_H
#define REHEAT_TIMING_PROBLEM_H

#include <math.h>

#include "plan/plan.h"
#include "timing/intervals.h"

/* Beyond every time, with room to add a few durations. */
#define RH_FAR 1000000000

typedef struct RhTask {
    int32_t arrival;       /* rounded down: a polyline's wait counts from here */
    int32_t release;       /* the earliest charge; the recorded one if `charged` */
    int32_t not_before;    /* the earliest discharge; the recorded one if `discharged` */
    int32_t earliest;      /* no valid timing discharges it sooner, whatever the furnaces */
    int32_t latest;        /* a later discharge would make it, or one after it, miss a deadline */
    int32_t due;           /* its due_at, or what max_delay allows; RH_FAR if there is neither */
    int32_t heating;       /* with polylines, the least in any furnace; longer by an outage */
    int32_t max_residence; /* counts from the end of heating if `overstay` */
    int32_t mill_gap;      /* from this discharge to the next: rolling and pause */
    int32_t rolling;       /* from this discharge, what must be clear of mill_stops */
    int32_t
        rolled_before;    /* the last billet before it that is rolled; -1 if none, or if rejected */
    int32_t max_idle;     /* before this billet; RH_FAR without `rolled_before`, or if discharged */
    int32_t width;        /* in hundredths of a mm */
    RhFurnaceSet allowed; /* after charge_order and hearth_length; one bit if `charged` */
    bool charged, discharged, rejected;
    bool cools;    /* it arrives warmer than the air */
    bool overstay; /* only with polylines */
    double arrival_temp_c;
    const RhPolyline
        *polylines; /* NULL unless the heating time grows with the wait or varies by furnace */
} RhTask;

/*
 * A walking beam's travel is counted in ticks. A tick is at most a millimetre, and so short that a
 * whole power of 2 of them pass in a second at full speed.
 */
typedef struct RhBeam {
    int32_t length; /* of the hearth; 0 if the furnace has no beam */
    int32_t billet_gap;
    int shift;        /* 1 << shift ticks pass in a second */
    int32_t length_s; /* the seconds that the whole hearth takes, rounded up */
} RhBeam;

/* The seconds that the beam needs for so many ticks. */
static inline int32_t rh_beam_lag(const RhBeam *beam, int32_t ticks)
{
    return (rh_max(ticks, 0) + (1 << beam->shift) - 1) >> beam->shift;
}

/* The ticks that it can travel in so many seconds, up to about one hearth. */
static inline int32_t rh_beam_travel(const RhBeam *beam, int32_t seconds)
{
    return rh_min(rh_max(seconds, 0), beam->length_s) << beam->shift;
}

/* What depends on both a billet and its furnace. */
typedef struct RhFit {
    int32_t discharge_gap; /* after the billet ahead: discharge_transfer, or throughput */
    int32_t beam_width;    /* in ticks */
} RhFit;

typedef struct RhHearth {
    int capacity;
    int32_t length;     /* in hundredths of a mm; RH_FAR if there is none */
    int32_t billet_gap; /* likewise */
    int32_t charge_gap; /* charge_transfer and min_charge_gap */
    int32_t mix_gap;    /* further, where arrival temperatures differ by more than mix_step_c */
    double mix_step_c;
    RhBeam beam;
    const RhFit *fits;   /* for each billet; furnaces with the same limits share them */
    RhIntervals outages; /* rounded outwards */
    bool started;        /* it has a recorded charge, so its start is history */
} RhHearth;

typedef struct RhProblem {
    const RhPlan *plan;
    RhTime origin; /* the whole second at or before starts_at */
    bool rounded;  /* some input had a fraction of a second, so a bound may be 2 s too strict */
    int count;
    int finished;    /* the billets before this one are discharged */
    int last_rolled; /* the last billet that is not rejected, or -1 */
    RhTask *tasks;
    int furnace_count;
    RhHearth hearths[RH_MAX_FURNACES];
    bool has_beam, has_rejected;
    bool may_trap; /* an outage could catch a billet that is already inside */
    /* Both are moved earlier by discharge_transfer, so that they compare with discharges. */
    RhIntervals mill_stops;  /* rounded outwards: nothing is rolled in them */
    RhIntervals idle_credit; /* rounded inwards: they do not count as idle */
} RhProblem;

/* The plan must be prepared and mended. A billet that no furnace can take has `allowed` 0. */
RhProblem *rh_problem_build(const RhHost *host, const RhPlan *plan);

/* The same without max_residence, due_at, delay and mill_idle, the rules that may be relaxed. */
RhProblem *rh_problem_build_unlimited(const RhHost *host, const RhPlan *plan);

/* The first billet whose times a search may change, or the last if all are history. */
static inline int rh_first_movable(const RhProblem *problem)
{
    return rh_min(problem->finished, problem->count - 1);
}

/* The seconds from one discharge to the next, where the mill never waits. */
double rh_mean_mill_gap(const RhProblem *problem);

static inline const RhFit *rh_fit(const RhProblem *problem, int billet, int furnace)
{
    return &problem->hearths[furnace].fits[billet];
}

#define RH_ALL_FURNACES (~(RhFurnaceSet)0)

static inline RhFurnaceSet rh_set_of(int furnace)
{
    return (RhFurnaceSet)1 << furnace;
}

static inline bool rh_set_has(RhFurnaceSet set, int furnace)
{
    return (set >> furnace & 1) != 0;
}

/* Those of the set that are wished for, or the whole set if none is. */
static inline RhFurnaceSet rh_set_narrow(RhFurnaceSet set, RhFurnaceSet wish)
{
    return (set & wish) != 0 ? set & wish : set;
}

/* The set must not be empty. */
static inline int rh_set_first(RhFurnaceSet set)
{
    return __builtin_ctz(set);
}

/* The first of the set that comes after this furnace, going round. */
static inline int rh_set_next(RhFurnaceSet set, int furnace)
{
    return rh_set_first(rh_set_narrow(set, ~(rh_set_of(furnace + 1) - 1)));
}

static inline int32_t rh_task_heating(const RhTask *task, int furnace, int32_t charge)
{
    return task->polylines ? rh_polyline_at(&task->polylines[furnace], charge - task->arrival)
                           : task->heating;
}

/* The seconds that the beam needs to carry a planned billet through. 0 without a beam. */
static inline int32_t rh_passage(const RhProblem *problem, int billet, int furnace)
{
    const RhBeam *beam = &problem->hearths[furnace].beam;

    if (beam->length == 0 || problem->tasks[billet].charged)
        return 0;
    return rh_beam_lag(beam, beam->length - rh_fit(problem, billet, furnace)->beam_width);
}

/* How long a billet must be inside, if it is charged without a wait. */
static inline int32_t rh_least_stay(const RhProblem *problem, int billet, int furnace)
{
    const RhTask *task = &problem->tasks[billet];

    return rh_max(rh_passage(problem, billet, furnace),
                  rh_task_heating(task, furnace, task->release));
}

static inline int32_t rh_task_max_residence(const RhTask *task, int furnace, int32_t charge)
{
    return task->max_residence + (task->overstay ? rh_task_heating(task, furnace, charge) : 0);
}

/* No time is pushed past this, which leaves the rest of RH_FAR for the billets that follow. */
#define RH_PUSH_HORIZON (RH_FAR / 2)

/* The latest discharge that the billet's own facts and due time allow. */
static inline int32_t rh_task_deadline(const RhTask *task)
{
    int32_t deadline = rh_min(task->due, RH_PUSH_HORIZON);

    if (task->discharged)
        return task->not_before;
    return task->charged ? rh_min(deadline, task->release + task->max_residence) : deadline;
}

int32_t rh_clear_discharge_slowly(const RhProblem *problem, int billet, int32_t discharge);

/*
 * The first discharge from this one on that rolls in no mill stop. A billet that is already inside
 * also waits out its furnace's outages; a planned one is charged after them instead.
 */
static inline int32_t rh_clear_discharge(const RhProblem *problem, int billet, int32_t discharge)
{
    return problem->mill_stops.count > 0 || problem->tasks[billet].charged
               ? rh_clear_discharge_slowly(problem, billet, discharge)
               : discharge;
}

/* The first charge from `charge` on that lets the billet stay until `discharge`, if any will do. */
int32_t rh_charge_for(const RhProblem *problem, int billet, int furnace, int32_t charge,
                      int32_t discharge);

/* From the charge of the billet `ahead` to that of `task`, next in the same furnace (28). */
static inline int32_t rh_charge_gap(const RhHearth *hearth, const RhTask *ahead, const RhTask *task)
{
    bool mixed = fabs(ahead->arrival_temp_c - task->arrival_temp_c) > hearth->mix_step_c;

    return hearth->charge_gap + (mixed ? hearth->mix_gap : 0);
}

#endif
