/*
 * The earliest schedule for a choice of furnaces.
 *
 * With the furnaces chosen, each rule says "if this is later, that must be later". So among all
 * the timings that keep the rules there is one that is earliest in every charge and discharge.
 *
 * A walking beam is the exception: a later discharge can let the billets lie closer. There the
 * timing is only a valid one, a failure proves nothing, and a search tries other pacings.
 */
#ifndef REHEAT_TIMING_TIMING_H
#define REHEAT_TIMING_TIMING_H

#include "timing/arcs.h"

/* A lead that holds no charge back. */
#define RH_ANY_LEAD RH_MAX_WORK_S

/* How often max_residence moves a charge along a beam, before it waits for a billet to leave. */
#define RH_BEAM_CREEPS 3

/* A step places one billet. */
#define RH_STEPS_BETWEEN_POLLS 8192

/* How a billet is put off from its earliest times, in seconds. */
typedef struct RhPacing {
    int32_t hold;  /* the mill waits so long for it, once it is free */
    int32_t lead;  /* it is charged no more than this before it must be, to be hot by then */
    int32_t space; /* the beam first travels empty for so long */
} RhPacing;

/* What a search decides. */
typedef struct RhChoice {
    uint8_t *furnace;               /* for each billet, one that it is allowed */
    RhPacing *pacing;               /* for each billet; NULL puts none off */
    int32_t start[RH_MAX_FURNACES]; /* nothing new is charged before this; 0 holds nothing back */
} RhChoice;

/* Total seconds past the rules that may be relaxed, gravest first. */
typedef struct RhOverrun {
    int64_t max_residence, due_at, mill_idle;
} RhOverrun;

/* Working space and result in one. Reuse it from one choice to the next. */
typedef struct RhTiming {
    const RhHost *host;
    const RhProblem *problem;
    int count; /* only this many billets are timed; all of them unless the caller lowers it */
    RhLink *links;
    RhLay *lays; /* set for the billets on a beam */
    int32_t *charge, *discharge;
    RhOverrun overrun;
    /* The last failure proves nothing: times crept along stops or outages for too many steps. */
    bool undecided;
    bool met_outage; /* an outage delayed the billet that was tried last */
    struct RhTimingScratch *scratch;
} RhTiming;

RhTiming *rh_timing_create(const RhHost *host, const RhProblem *problem);

static inline int32_t *rh_time_of(const RhTiming *timing, RhEvent event)
{
    return &(event.kind == RH_CHARGE ? timing->charge : timing->discharge)[event.billet];
}

/* The seconds that an arc has to spare. */
static inline int32_t rh_arc_slack(const RhTiming *timing, RhArc arc)
{
    return *rh_time_of(timing, arc.to) - *rh_time_of(timing, arc.from) - arc.lag;
}

/* Raises a billet's times until its rule arcs hold, and its furnace has started. */
static inline void rh_timing_follow_arcs(RhTiming *timing, const RhChoice *choice, int i)
{
    if (!timing->problem->tasks[i].charged)
        timing->charge[i] = rh_max(timing->charge[i], choice->start[choice->furnace[i]]);
    RH_EACH_RULE_ARC(kind)
    {
        RhArc arc = rh_rule_arc(timing->problem, &timing->links[i], i, kind);

        if (rh_arc_holds_anything(arc))
            *rh_time_of(timing, arc.to) -= rh_min(0, rh_arc_slack(timing, arc));
    }
}

/* The instant from which a billet's hold counts, given the discharges. */
static inline int32_t rh_hold_counts_from(const RhProblem *problem, const int32_t *discharge,
                                          int billet)
{
    int before = problem->tasks[billet].rolled_before;

    return before < 0 ? problem->tasks[billet].earliest
                      : discharge[before] + problem->tasks[before].mill_gap;
}

/* When the mill comes free for a billet that has a `rolled_before`. */
static inline int32_t rh_mill_free_at(const RhTiming *timing, int billet)
{
    return rh_hold_counts_from(timing->problem, timing->discharge, billet);
}

#define RH_MAX_ARCS (RH_RULE_ARCS + RH_BEAM_ARCS)

/* Lists all that a billet adds, with those of the beam at its present place. Returns the count. */
int rh_timing_arcs(const RhTiming *timing, int billet, RhArc arcs[RH_MAX_ARCS]);

/* The last discharge. */
int32_t rh_timing_finish(const RhTiming *timing);

/* Sets only the links. The functions below do so themselves. */
void rh_timing_link(RhTiming *timing, const RhChoice *choice);

/* Finds the earliest timing. Returns false, and leaves no useful times, if the choice has none. */
bool rh_timing_earliest(RhTiming *timing, const RhChoice *choice);

/*
 * Raises the times that `timing` holds, as little as possible, until every rule holds again. The
 * links must be those of the choice. Returns false if no later timing keeps the rules.
 */
bool rh_timing_settle(RhTiming *timing, const RhChoice *choice);

/*
 * Always gives a timing: the earliest if there is one, else one that keeps every rule that cannot
 * be relaxed. Its overrun is small, but need not be the least.
 */
void rh_timing_lenient(RhTiming *timing, const RhChoice *choice);

/*
 * Timing for those who choose one billet's furnace at a time. rh_timing_deal sets `count` to 0.
 * rh_timing_try then gives billet `count` the times that it would have in its chosen furnace, and
 * rh_timing_append makes that choice final and counts it. Mill idle is treated leniently.
 */
void rh_timing_deal(RhTiming *timing);
void rh_timing_try(RhTiming *timing, const RhChoice *choice);
void rh_timing_append(RhTiming *timing, const RhChoice *choice);

/* By how many seconds the mill idles too long before this billet. */
int32_t rh_timing_idle_overrun(const RhTiming *timing, int billet);

/* Sets `overrun` from the times. */
void rh_timing_measure(RhTiming *timing, const RhChoice *choice);

/* Turns the times into a schedule, with recorded facts as recorded. */
void rh_timing_slots(const RhTiming *timing, const RhChoice *choice, RhSlot *slots);

/* It has no pacing. */
RhChoice rh_choice_create(const RhHost *host, const RhProblem *problem);

/* It has a pacing that puts no billet off. */
RhChoice rh_choice_create_paced(const RhHost *host, const RhProblem *problem);

/* A pacing is copied only into a choice that has one. */
void rh_choice_copy(const RhProblem *problem, RhChoice *to, const RhChoice *from);

/* The starts, and the billets from `first` to `end`. Both choices have a pacing, or neither. */
void rh_choice_copy_stretch(RhChoice *to, const RhChoice *from, int first, int end);

/* Below 0 if a is the smaller overrun, 0 if they are the same, else above 0. */
int rh_overrun_compare(const RhOverrun *a, const RhOverrun *b);

static inline bool rh_overrun_is_zero(const RhOverrun *overrun)
{
    return (overrun->max_residence | overrun->due_at | overrun->mill_idle) == 0;
}

#endif
