/* Times and prices one billet, and adds it to its furnace's queue: rh_timing_place, but quickly. */
#ifndef REHEAT_SEARCH_KERNEL_PLACE_H
#define REHEAT_SEARCH_KERNEL_PLACE_H

#include "search/kernel/kernel.h"

#define KERNEL static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(condition, 0)

/* Calls a function for the kernel's kind of line, so that it is compiled for each by itself. */
#define ON_OWN_LINE(function, kernel, ...)                                                         \
    ((kernel)->line == RH_LINE_PACED   ? function(kernel, __VA_ARGS__, RH_LINE_PACED)              \
     : (kernel)->line == RH_LINE_PLAIN ? function(kernel, __VA_ARGS__, RH_LINE_PLAIN)              \
                                       : function(kernel, __VA_ARGS__, RH_LINE_UNPACED))

/* Undoes the last run's pushes, and ends the queues at the billet that it returns. */
int rh_kernel_resume(RhKernel *kernel, int changed);

/* Places any billet, after those before it. Says whether the mill idles too long for it. */
bool rh_kernel_place(RhKernel *kernel, int i);

/* Mends the idle before a billet that has just been placed, as far as a few pushes can. */
void rh_kernel_close_idle(RhKernel *kernel, int last);

/* Sets the score. It adds what depends on the furnaces' spans, and on the billets to come. */
void rh_kernel_add_up(RhKernel *kernel);

/* Where a run stands, in few enough values for the CPU's registers. */
typedef struct Pass {
    RhKernel *kernel;
    const uint8_t *furnace; /* these three are the next billet's */
    RhKernelBillet *step;
    const RhFitCost *cells;
    int32_t mill_free, overruns;
    double cost;
} Pass;

/* A billet on its way into a furnace's queue. */
typedef struct Placing {
    RhKernel *kernel;
    RhKernelBillet *step;
    const RhTask *task;
    const RhFitCost *cell;
    const RhHearth *hearth;
    RhQueue *queue;
    RhEntry *ahead;
    int billet, furnace;
    int32_t gap; /* after the charge of the billet ahead */
    int32_t charge, discharge, heating;
} Placing;

/* The billets before this one must be placed. */
KERNEL Pass pass_at(RhKernel *kernel, int i)
{
    const RhProblem *problem = kernel->problem;
    RhKernelBillet *step = &kernel->billets[i];
    int before = i < problem->count ? problem->tasks[i].rolled_before : -1;

    return (Pass){.kernel = kernel,
                  .furnace = &kernel->choice->furnace[i],
                  .step = step,
                  .cells = &kernel->costs.cells[(ptrdiff_t)i * problem->furnace_count],
                  .mill_free = before < 0 ? -RH_FAR
                                          : kernel->billets[before].discharge +
                                                kernel->billets[before].mill_gap,
                  .overruns = step[-1].overruns,
                  .cost = step[-1].cost};
}

KERNEL int next_billet(const Pass *pass)
{
    return (int)(pass->furnace - pass->kernel->choice->furnace);
}

KERNEL Placing begin_placing(const Pass *pass)
{
    RhKernel *kernel = pass->kernel;
    size_t k = *pass->furnace;
    RhQueue *queue = &kernel->queues[k];
    int i = next_billet(pass);

    return (Placing){.kernel = kernel,
                     .step = pass->step,
                     .task = &kernel->problem->tasks[i],
                     .cell = &pass->cells[k],
                     .hearth = queue->hearth,
                     .queue = queue,
                     .ahead = queue->newest,
                     .billet = i,
                     .furnace = (int)k};
}

/* rh_task_heating. The wait is mostly on the same piece as in the trial before. */
KERNEL int32_t heating_of(const Placing *placing, RhLine line)
{
    if (line == RH_LINE_PLAIN || !placing->task->polylines)
        return placing->step->heating;

    const RhPolyline *polyline = &placing->task->polylines[placing->furnace];
    const RhKnot **hint = &placing->kernel->knots[placing->cell - placing->kernel->costs.cells];
    const RhKnot *knot = *hint;
    int32_t wait = rh_max(0, placing->charge - placing->task->arrival);

    while (knot->wait_s > wait)
        knot--;
    while (knot < polyline->knots + polyline->count - 1 && knot[1].wait_s <= wait)
        knot++;
    *hint = knot;
    return knot->heating_s + (((wait - knot->wait_s) * knot->slope) >> RH_SLOPE_BITS);
}

/* (29), and the hearth's length: the entry that must leave to make room. */
KERNEL const RhEntry *find_blocker(const Placing *placing, RhLine line)
{
    RhEntry *ahead = placing->ahead, *own = ahead + 1;

    if (line == RH_LINE_PLAIN || placing->hearth->length == RH_FAR)
        return own - placing->queue->capacity;

    uint32_t room = (uint32_t)placing->hearth->length;
    uint32_t length =
        ahead->length + (uint32_t)(placing->task->width + placing->hearth->billet_gap);
    int back = rh_min((int)placing->queue->capacity, ahead->blocker + 1);

    own->length = length;
    /* Mostly one leaves, and seldom more than two. No CPU could foresee how many. */
    back -= (length - own[-back].length > room) + (length - own[1 - back].length > room);
    while (UNLIKELY(length - own[-back].length > room))
        back--;
    own->blocker = (int16_t)rh_max(back, 1);
    return own - own->blocker;
}

/* The arcs of timing/arcs.h, for a planned billet. An empty furnace's entry holds its start. */
KERNEL void follow_arcs(Placing *placing, int32_t mill_free, RhLine line)
{
    const RhEntry *ahead = placing->ahead, *blocker = find_blocker(placing, line);

    placing->gap = placing->queue->charge_gap;
    if (line != RH_LINE_PLAIN && placing->kernel->mixes && ahead->billet != RH_NO_BILLET)
        placing->gap = rh_charge_gap(
            placing->hearth, &placing->kernel->problem->tasks[ahead->billet], placing->task);
    placing->charge =
        rh_max(rh_max(placing->step->release, blocker->discharge), ahead->charge + placing->gap);
    placing->discharge = rh_max(placing->step->least, mill_free);
    if (line != RH_LINE_PLAIN)
        placing->discharge =
            rh_max(placing->discharge, ahead->discharge + placing->cell->discharge_gap);
}

/* rh_timing_lay, and the first discharge that the beam then allows. */
KERNEL void lay(Placing *placing, bool planned)
{
    const RhBeam beam = placing->hearth->beam;
    const RhEntry *ahead = placing->ahead;
    RhEntry *own = placing->ahead + 1;
    int32_t width = placing->hearth->fits[placing->billet].beam_width, entry = 0;
    bool follows = ahead->billet >= placing->kernel->problem->finished;
    const RhEntry *out = follows ? ahead - ahead->next_out : own;

    if (follows)
        entry = ahead->entry + width + beam.billet_gap;
    if (follows && planned) {
        int32_t space = placing->kernel->choice->pacing[placing->billet].space;
        int32_t closest = entry += rh_beam_travel(&beam, space), charge = placing->charge;

        if (ahead > placing->queue->empty + placing->queue->recorded)
            charge = rh_max(charge, ahead->charge + rh_beam_lag(&beam, closest - ahead->entry));
        for (; out < own; out++) {
            int32_t cleared = out->discharge + rh_beam_lag(&beam, closest - out->exit);

            charge = rh_max(charge, out->exit < closest ? cleared : charge);
            entry = rh_max(entry, out->exit - rh_beam_travel(&beam, out->discharge - charge));
            if (out->discharge > charge)
                break;
        }
        placing->charge = charge;
    }
    own->entry = entry;
    own->exit = entry + beam.length - width;
    own->next_out = (int16_t)(own - out);
    if (planned)
        placing->discharge =
            rh_max(placing->discharge, placing->charge + rh_beam_lag(&beam, beam.length - width));
    if (follows)
        placing->discharge = rh_max(placing->discharge,
                                    ahead->discharge + rh_beam_lag(&beam, own->exit - ahead->exit));
}

KERNEL bool is_on_beam(const Placing *placing, RhLine line)
{
    return line == RH_LINE_PACED && placing->hearth->beam.length > 0;
}

KERNEL void heat(Placing *placing, bool planned, RhLine line)
{
    if (is_on_beam(placing, line))
        lay(placing, planned);
    placing->heating = heating_of(placing, line);
    placing->discharge = rh_max(placing->discharge, placing->charge + placing->heating);
}

KERNEL void follow_hold(Placing *placing, int32_t free_at)
{
    int32_t hold = placing->kernel->choice->pacing[placing->billet].hold;

    placing->discharge = rh_max(placing->discharge, rh_min(free_at + hold, placing->task->latest));
}

KERNEL void follow_lead(Placing *placing)
{
    int32_t lead = placing->kernel->choice->pacing[placing->billet].lead;
    int32_t stay = placing->cell->least_stay;

    placing->charge = rh_max(placing->charge, placing->discharge - stay - lead);
}

KERNEL int32_t overstay(const Placing *placing)
{
    return placing->discharge - placing->charge - placing->step->max_residence -
           (placing->task->overstay ? placing->heating : 0);
}

/*
 * Cold billets at the head of a furnace can go in later for nothing. Taking that for granted spares
 * the search from having to move a start with every change of the billets there.
 */
KERNEL void follow_start(Pass *pass, const Placing *placing, RhLine line)
{
    const RhQueue *queue = placing->queue;
    const RhEntry *ahead = placing->ahead;
    RhEntry *own = placing->ahead + 1;
    int32_t door = ahead->door + placing->gap, start = ahead->start;

    if (UNLIKELY(placing->charge < door)) {
        int32_t latest =
            line == RH_LINE_PACED
                ? placing->charge
                : rh_max(placing->charge, placing->discharge - placing->step->warm_for);

        if (ahead == queue->empty)
            door = start = latest;
        if (latest < door && queue->recorded == 0) {
            start -= door - latest;
            door = latest;
        }
        pass->cost += queue->per_span_s * (ahead->start - start);
    }
    own->start = start;
    own->door = door;
}

/* The cost so far counts each furnace's standing fuel from its first charge back to time 0. */
KERNEL void enqueue(Pass *pass, const Placing *placing, RhLine line)
{
    RhEntry *own = placing->ahead + 1;
    RhKernelBillet *step = placing->step;
    float cost =
        placing->cell->placing + placing->queue->per_kj * rh_loss_at(&step->loss, placing->charge);

    if (line == RH_LINE_PACED)
        cost += placing->cell->per_overstay_s *
                (float)rh_max(0, placing->discharge - placing->charge - placing->heating);
    if (line != RH_LINE_PLAIN)
        own->billet = placing->billet;
    follow_start(pass, placing, line);
    placing->queue->newest = own;
    step->charge = own->charge = placing->charge;
    step->discharge = own->discharge = placing->discharge;
    step->overruns = pass->overruns;
    step->cost = pass->cost += cost;
    pass->mill_free = placing->discharge + step->mill_gap;
    pass->furnace++;
    pass->step++;
    pass->cells += pass->kernel->costs.furnace_count;
}

/* Places the next billet. Returns false, with nothing changed, if it needs rh_kernel_place. */
KERNEL bool place_quickly(Pass *pass, RhLine line)
{
    const RhKernel *kernel = pass->kernel;
    Placing placing = begin_placing(pass);
    const RhKernelBillet *step = placing.step;

    if (line != RH_LINE_PLAIN && UNLIKELY(step->usual_to < 0))
        return false;
    follow_arcs(&placing, pass->mill_free, line);
    if (line == RH_LINE_PACED) {
        follow_hold(&placing, pass->mill_free);
        if (UNLIKELY(placing.discharge < kernel->rolls.from))
            return false;
        follow_lead(&placing);
    }
    heat(&placing, true, line);
    if (line == RH_LINE_PLAIN || !(is_on_beam(&placing, line) || placing.task->polylines))
        placing.charge = rh_max(placing.charge, placing.discharge - step->max_residence);
    else if (UNLIKELY(overstay(&placing) > 0))
        return false;
    if (line != RH_LINE_PLAIN && kernel->interrupted &&
        UNLIKELY(placing.discharge < kernel->rolls.from ||
                 placing.discharge + placing.task->rolling > kernel->rolls.to ||
                 placing.charge < placing.queue->open.from ||
                 placing.discharge > placing.queue->open.to))
        return false;
    if (UNLIKELY(placing.discharge - step->max_idle > pass->mill_free ||
                 placing.discharge > step->usual_to))
        return false;
    enqueue(pass, &placing, line);
    return true;
}

/* Places the next billet, and counts an idle that is too long as overrun. */
KERNEL void place_any(Pass *pass, RhLine line)
{
    if (UNLIKELY(!place_quickly(pass, line))) {
        rh_kernel_place(pass->kernel, next_billet(pass));
        *pass = pass_at(pass->kernel, next_billet(pass) + 1);
    }
}

#endif
