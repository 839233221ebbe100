/*
 * Times and prices a trial choice that differs a little from a kept one.
 *
 * A run resumes at the first billet that differs, and gives up once the trial falls too far behind.
 * It follows rh_timing_earliest, but pushes back only a few times for one billet, and counts what
 * is then left as overrun. A run without overrun holds exactly that timing.
 */
#ifndef REHEAT_SEARCH_KERNEL_KERNEL_H
#define REHEAT_SEARCH_KERNEL_KERNEL_H

#include "search/kernel/cost_table.h"

typedef enum RhLine {
    RH_LINE_PLAIN,   /* no hearth length, mix_gap, throughput, stop, outage or polyline */
    RH_LINE_UNPACED, /* any rule but the beam */
    RH_LINE_PACED
} RhLine;

/* A furnace's state once a billet has joined its queue. */
typedef struct RhEntry {
    int32_t charge, discharge;
    int32_t start;   /* the latest first charge that delays nothing and cools nothing */
    int32_t door;    /* that start, plus the charge gaps up to this billet */
    uint32_t length; /* a running total, which may wrap */
    int32_t billet;
    int32_t entry, exit;       /* on a beam, as in RhLay */
    int16_t blocker, next_out; /* these count entries back from this one */
} RhEntry;

typedef struct RhQueue {
    RhEntry *newest;
    RhEntry *empty; /* the entry before the first billet. A furnace full of copies precedes it. */
    ptrdiff_t capacity;
    int32_t charge_gap;
    float per_kj;
    int recorded;    /* so many billets have a recorded charge here */
    RhInterval open; /* some stretch between its outages */
    int queued;      /* so many of the billets before RhKernel.queued are here */
    const RhHearth *hearth;
    double per_span_s;
} RhQueue;

/* What the kernel reads and writes of one billet, close together. */
typedef struct RhKernelBillet {
    int32_t release, heating, max_residence, mill_gap, max_idle;
    int32_t least;    /* discharge: the earliest, unless mill_idle has pushed it */
    int32_t usual_to; /* a later discharge needs more care than place_quickly takes */
    int32_t warm_for; /* it could be charged so long before its discharge for nothing, or RH_FAR */
    RhLossCurve loss;

    /* Its times in the last run, and the totals up to it. */
    int32_t charge, discharge;
    int32_t overruns; /* indexes RhKernel.overruns */
    int32_t kept_least;
    bool crossed, kept_crossed; /* a push from a later billet came this far */
    double cost;
    double outlook, kept_outlook; /* that cost, before any later billet had pushed */
} RhKernelBillet;

#define RH_TAIL_KNOTS 17

/* What the billets after the horizon cost, by when the last before it leaves. */
typedef struct RhTailPrice {
    RhFurnaceSet burning; /* these go on working; none at the plan's end */
    int32_t expected;     /* the time of the middle knot, from which the costs cover their fuel */
    int32_t spacing;
    double costs[RH_TAIL_KNOTS];
} RhTailPrice;

/* A run gives up where the trial's outlook is too far above the kept one's. */
typedef struct RhKernelTrial {
    int changed;   /* before this billet, the trial is the kept choice */
    int watched;   /* from this billet on, */
    double behind; /* it may be so far behind */
    /* NULL, or the discharges of a valid schedule. A run then also gives up at any overrun. */
    const int32_t *to_beat;
} RhKernelTrial;

typedef struct RhKernel {
    RhQueue queues[RH_MAX_FURNACES];
    RhKernelBillet *billets; /* from -1 on */
    const RhHost *host;
    const RhProblem *problem;
    const RhChoice *choice; /* the trial */
    RhCostTable costs;
    RhTailPrice tail;
    int frozen;  /* no push reaches a billet before this one */
    int horizon; /* no billet from here on is timed */

    /* The results of a run. */
    RhScore score;
    int timed_from; /* no time before this billet was changed */
    int64_t steps;  /* a count of the billets timed */

    RhInterval rolls;           /* some stretch between the mill's stops */
    const RhKnot **knots;       /* for each billet and furnace, where its polyline was last read */
    RhOverrun *overruns;        /* running totals, with a new one wherever they change */
    uint8_t *queued_in;         /* the furnace of each billet before `queued` */
    int queued;                 /* where the last run resumed */
    int agreed;                 /* before this billet, the last run's times are the kept choice's */
    int pushed_from, pushed_to; /* the billets whose `least` the last run may have raised */
    int64_t polled;             /* the count of steps at the last poll */
    int32_t lag_limit;          /* the most seconds that a billet which pushes may be behind */
    RhLine line;
    bool mixes, interrupted; /* the line has a mix_gap; it has a stop or an outage */
} RhKernel;

/* For objectives that the earliest timing suits. It reads the trial from `choice` at every run. */
RhKernel *rh_kernel_create(const RhSearch *search, const RhChoice *choice);

/* Returns false if it gave up. */
bool rh_kernel_run(RhKernel *kernel, const RhKernelTrial *trial);

/* How billets are dealt: each to the furnace that can take it soonest, but for these seconds. */
typedef struct RhDealing {
    const RhFurnaceSet *open; /* for each billet */
    int32_t bias[RH_MAX_FURNACES];
    int32_t to_change; /* for any furnace but that of the billet before */
} RhDealing;

/* Writes the trial's furnaces from one billet up to another. It is new from `changed` on. */
void rh_kernel_deal(RhKernel *kernel, int changed, int from, int to, const RhDealing *dealing);

/* The trial of the last run, which did not give up, becomes the kept choice. */
void rh_kernel_keep(RhKernel *kernel);

/* The first charge of a furnace that has billets, as the last run's score counts it. */
static inline int32_t rh_kernel_first_charge(const RhKernel *kernel, int furnace)
{
    return kernel->queues[furnace].newest->start;
}

#endif
