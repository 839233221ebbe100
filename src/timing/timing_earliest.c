/*
 * Billets are placed in rolling order, each as early as those before it allow. Only mill_idle
 * points backwards: where the mill would idle too long, the discharges before are pushed later and
 * placing resumes from the first that moved. If the billet that pushed then moves again, and no
 * stop or outage had a part in it, the rules form a cycle that no timing can keep.
 */
#include "timing/timing_steps.h"

/* Work allowed for one timing, in billets placed: a fixed part and a part for each billet. */
#define STEPS_EXACT 2000000
#define STEPS_PER_BILLET 200

RhTiming *rh_timing_create(const RhHost *host, const RhProblem *problem)
{
    RhTiming *timing = RH_NEW(host, RhTiming, 1);
    RhTimingScratch *scratch = RH_NEW(host, RhTimingScratch, 1);
    int count = problem->count;

    *scratch = (RhTimingScratch){.behind = RH_NEW(host, int32_t, count),
                                 .limit = RH_NEW(host, int32_t, count),
                                 .grant = RH_NEW(host, int32_t, count),
                                 .kept_charge = RH_NEW(host, int32_t, count),
                                 .kept_discharge = RH_NEW(host, int32_t, count),
                                 .kept_lays = RH_NEW(host, RhLay, problem->has_beam ? count : 0),
                                 .pushes = RH_NEW(host, Push, count)};
    *timing = (RhTiming){.host = host,
                         .problem = problem,
                         .count = count,
                         .links = RH_NEW(host, RhLink, count),
                         .lays = RH_NEW(host, RhLay, problem->has_beam ? count : 0),
                         .charge = RH_NEW(host, int32_t, count),
                         .discharge = RH_NEW(host, int32_t, count),
                         .scratch = scratch};
    return timing;
}

void rh_timing_empty_queues(RhTiming *timing)
{
    for (int k = 0; k < timing->problem->furnace_count; k++)
        timing->scratch->queues[k] = (Queue){.oldest = -1, .newest = -1, .blocker = -1};
}

void rh_timing_enqueue(RhTiming *timing, Queue *queue, int furnace, int i)
{
    const RhHearth *hearth = &timing->problem->hearths[furnace];
    const RhTask *tasks = timing->problem->tasks;
    int32_t *behind = timing->scratch->behind;
    int64_t length = hearth->length < RH_FAR ? hearth->length : INT64_MAX;
    int ahead = queue->newest;

    if (ahead < 0)
        queue->oldest = i;
    else
        behind[ahead] = i;
    queue->newest = i;
    queue->inside++;
    queue->length += tasks[i].width + hearth->billet_gap;
    while (queue->oldest != i && (queue->inside > hearth->capacity || queue->length > length)) {
        queue->blocker = queue->oldest;
        queue->oldest = behind[queue->blocker];
        queue->inside--;
        queue->length -= tasks[queue->blocker].width + hearth->billet_gap;
    }
    timing->links[i] = (RhLink){furnace, ahead, queue->blocker};
}

void rh_timing_link(RhTiming *timing, const RhChoice *choice)
{
    rh_timing_empty_queues(timing);
    for (int i = 0; i < timing->count; i++)
        rh_timing_enqueue(timing, &timing->scratch->queues[choice->furnace[i]], choice->furnace[i],
                          i);
}

/* The charge that max_residence and the outages ask for, given the discharge. */
static int32_t delayed_charge(RhTiming *timing, int i, int furnace, int32_t charge,
                              int32_t discharge)
{
    const RhTask *task = &timing->problem->tasks[i];
    const RhIntervals *outages = &timing->problem->hearths[furnace].outages;
    int32_t delayed = rh_charge_for(timing->problem, i, furnace, charge, discharge);

    /* While its heating time still grows, so does the time for which it may stay. */
    if (delayed > charge && task->overstay &&
        rh_task_heating(task, furnace, charge) <
            task->polylines[furnace].knots[task->polylines[furnace].count - 1].heating_s)
        timing->scratch->leaps++;
    if (outages->count > 0) {
        int next = rh_intervals_after(outages, delayed);

        if (next < outages->count && outages->items[next].from < discharge) {
            timing->scratch->leaps++;
            timing->met_outage = true;
            return outages->items[next].to;
        }
    }
    return delayed;
}

static int32_t clear_discharge(RhTiming *timing, int i, int32_t discharge)
{
    int32_t clear = rh_clear_discharge(timing->problem, i, discharge);

    timing->scratch->leaps += clear > discharge;
    return clear;
}

static void follow_pacing(RhTiming *timing, const RhPacing *pacing, int i)
{
    const RhProblem *problem = timing->problem;
    const RhTask *task = &problem->tasks[i];
    int32_t free_at = rh_hold_counts_from(problem, timing->discharge, i);
    int32_t held = pacing->hold > 0 ? rh_min(free_at + pacing->hold, task->latest) : -RH_FAR;
    int32_t discharge = clear_discharge(timing, i, rh_max(timing->discharge[i], held));
    int32_t stay = rh_least_stay(problem, i, timing->links[i].furnace);

    timing->discharge[i] = discharge;
    if (!task->charged)
        timing->charge[i] = rh_max(timing->charge[i], discharge - stay - pacing->lead);
}

/* The first discharge that the beam allows a billet that has just been laid. */
static int32_t carried_out(const RhTiming *timing, int i, int32_t charge)
{
    const RhLink *link = &timing->links[i];
    RhArc arc = rh_beam_arc(timing->problem, link, timing->lays, i, RH_ARC_BEAM_DISCHARGES);
    int32_t through = charge + rh_passage(timing->problem, i, link->furnace);

    return rh_arc_holds_anything(arc) ? rh_max(through, *rh_time_of(timing, arc.from) + arc.lag)
                                      : through;
}

void rh_timing_place(RhTiming *timing, const RhChoice *choice, int i)
{
    const RhTask *task = &timing->problem->tasks[i];
    int furnace = choice->furnace[i];
    bool on_beam = timing->problem->hearths[furnace].beam.length > 0;

    rh_timing_follow_arcs(timing, choice, i);
    if (choice->pacing)
        follow_pacing(timing, &choice->pacing[i], i);

    int32_t charge = timing->charge[i], discharge = timing->discharge[i];

    for (int round = 0;; round++) {
        if (++timing->scratch->steps % RH_STEPS_BETWEEN_POLLS == 0)
            rh_poll(timing->host);
        if (on_beam) {
            charge = rh_timing_lay(timing, i, choice->pacing ? choice->pacing[i].space : 0, charge);
            discharge = rh_max(discharge, carried_out(timing, i, charge));
        }
        discharge = clear_discharge(
            timing, i, rh_max(discharge, charge + rh_task_heating(task, furnace, charge)));

        int32_t delayed =
            task->charged ? charge : delayed_charge(timing, i, furnace, charge, discharge);

        if (delayed == charge)
            break;
        charge = delayed;
        if (on_beam && round >= RH_BEAM_CREEPS && timing->lays[i].next_out != i)
            charge = rh_max(charge, timing->discharge[timing->lays[i].next_out]);
    }
    timing->charge[i] = charge;
    timing->discharge[i] = discharge;
}

void rh_timing_keep(RhTiming *timing, int billet)
{
    RhTimingScratch *scratch = timing->scratch;

    while (scratch->kept_from > billet) {
        int i = --scratch->kept_from;

        scratch->kept_charge[i] = timing->charge[i];
        scratch->kept_discharge[i] = timing->discharge[i];
        if (timing->problem->has_beam)
            scratch->kept_lays[i] = timing->lays[i];
    }
}

/* Seconds by which a placed billet is past what it may be. */
static int32_t lateness(const RhTiming *timing, const RhChoice *choice, int i)
{
    const RhTask *task = &timing->problem->tasks[i];
    int32_t charge = timing->charge[i], discharge = timing->discharge[i];
    int32_t late = discharge - timing->scratch->limit[i];

    if (timing->scratch->lenient)
        return late;
    return rh_max(late,
                  discharge - charge - rh_task_max_residence(task, choice->furnace[i], charge));
}

/* Pushes the discharges before a billet. Returns the lateness that this causes, or 0. */
static int32_t push_back(RhTiming *timing, Push *push)
{
    const RhProblem *problem = timing->problem;
    RhTimingScratch *scratch = timing->scratch;
    int32_t *discharge = timing->discharge;
    int32_t late = 0;

    for (int i = push->billet; problem->tasks[i].max_idle < RH_FAR;) {
        int before = problem->tasks[i].rolled_before;
        int32_t idle = problem->tasks[i].max_idle + scratch->grant[i];
        int32_t free_at = rh_intervals_rewind(&problem->idle_credit, discharge[i], idle);
        int32_t pushed = free_at - problem->tasks[before].mill_gap;

        if (pushed <= discharge[before])
            break;
        scratch->leaps += free_at != discharge[i] - idle;
        scratch->steps++;
        late = rh_max(late, pushed - scratch->limit[before]);
        if (problem->tasks[before].discharged)
            break;
        rh_timing_keep(timing, before);
        discharge[before] = pushed;
        i = push->lowest = before;
    }
    return late;
}

/*
 * A cycle holds wherever it is moved, unless a mill stop comes to excuse some of its idle. So skip
 * ahead to the next stop. Returns false if there is none.
 */
static bool escape_cycle(RhTiming *timing, const Push *push)
{
    const RhIntervals *credit = &timing->problem->idle_credit;
    int next = rh_intervals_after(credit, timing->discharge[push->lowest]);

    if (next == credit->count || timing->scratch->lenient)
        return false;
    timing->discharge[push->billet] =
        rh_max(timing->discharge[push->billet], credit->items[next].from);
    timing->scratch->leaps++;
    return true;
}

int32_t rh_timing_close_idle(RhTiming *timing, const RhChoice *choice, int last)
{
    RhTimingScratch *scratch = timing->scratch;
    int depth = 0;

    for (int i = last;; rh_timing_place(timing, choice, i)) {
        int32_t late = lateness(timing, choice, i);
        int32_t idle = rh_timing_idle_overrun(timing, i) - scratch->grant[i];

        if (late > 0)
            return late;
        if (depth > 0 && scratch->pushes[depth - 1].billet == i) {
            const Push *push = &scratch->pushes[--depth];

            if (depth > 0)
                scratch->pushes[depth - 1].lowest = rh_min(push[-1].lowest, push->lowest);
            if (idle > 0 && push->leaps == scratch->leaps) {
                if (!escape_cycle(timing, push))
                    return idle;
                continue;
            }
        }
        if (idle <= 0) {
            if (i++ == last)
                return 0;
            continue;
        }
        timing->undecided = scratch->steps > scratch->step_limit;
        if (timing->undecided)
            return idle;

        Push *push = &scratch->pushes[depth++];

        *push = (Push){.billet = i, .lowest = i, .leaps = scratch->leaps};
        late = push_back(timing, push);
        if (late > 0)
            return late;
        i = push->lowest;
    }
}

void rh_timing_reset(RhTiming *timing)
{
    for (int i = 0; i < timing->count; i++) {
        timing->charge[i] = timing->problem->tasks[i].release;
        timing->discharge[i] = timing->problem->tasks[i].earliest;
    }
}

void rh_timing_begin(RhTiming *timing, bool lenient, int64_t steps)
{
    const RhProblem *problem = timing->problem;
    RhTimingScratch *scratch = timing->scratch;

    scratch->lenient = lenient;
    scratch->kept_from = 0;
    scratch->step_limit = scratch->steps + steps + (int64_t)STEPS_PER_BILLET * timing->count;
    timing->undecided = false;
    for (int i = 0; i < timing->count; i++) {
        scratch->grant[i] = 0;
        scratch->limit[i] = rh_task_deadline(&problem->tasks[i]);
    }
}

bool rh_timing_settle_within(RhTiming *timing, const RhChoice *choice, int64_t steps)
{
    rh_timing_begin(timing, false, steps);
    for (int i = timing->problem->finished; i < timing->count; i++) {
        rh_timing_place(timing, choice, i);
        if (rh_timing_close_idle(timing, choice, i) > 0)
            return false;
    }
    timing->overrun = (RhOverrun){0};
    return true;
}

bool rh_timing_settle(RhTiming *timing, const RhChoice *choice)
{
    return rh_timing_settle_within(timing, choice, STEPS_EXACT);
}

bool rh_timing_earliest(RhTiming *timing, const RhChoice *choice)
{
    rh_timing_link(timing, choice);
    rh_timing_reset(timing);
    return rh_timing_settle_within(timing, choice, STEPS_EXACT);
}
