/* Places the billets that meet a stop, an outage, a limit or a recorded fact. */
#include "search/kernel/place.h"

#include "search/tuning.h"

/* Every loop that could be long comes through here. */
static void count_steps(RhKernel *kernel, int steps)
{
    kernel->steps += steps;
    if (kernel->steps > kernel->polled + RH_STEPS_BETWEEN_POLLS) {
        rh_poll(kernel->host);
        kernel->polled = kernel->steps;
    }
}

/* The stretch between intervals that holds this time, or else begins after it. */
static RhInterval gap_at(const RhIntervals *intervals, int32_t time)
{
    int next = rh_intervals_after(intervals, time);

    next += next < intervals->count && intervals->items[next].from <= time;
    return (RhInterval){next > 0 ? intervals->items[next - 1].to : -RH_FAR,
                        next < intervals->count ? intervals->items[next].from : INT32_MAX};
}

/* The charge that max_residence and the outages ask for, given the discharge. */
static int32_t delayed_charge(const Placing *placing)
{
    RhQueue *queue = placing->queue;
    int32_t delayed = placing->charge;

    if (overstay(placing) > 0)
        delayed = rh_charge_for(placing->kernel->problem, placing->billet, placing->furnace,
                                placing->charge, placing->discharge);
    if (delayed < queue->open.from || placing->discharge > queue->open.to) {
        queue->open = gap_at(&placing->hearth->outages, delayed);
        if (delayed >= queue->open.from && placing->discharge > queue->open.to)
            queue->open = gap_at(&placing->hearth->outages, queue->open.to);
    }
    return rh_max(delayed, queue->open.from);
}

KERNEL void clear_discharge(Placing *placing)
{
    placing->discharge =
        rh_clear_discharge(placing->kernel->problem, placing->billet, placing->discharge);
}

/* Raises the times until heating, the beam, stops, outages and max_residence all hold. */
KERNEL void settle(Placing *placing, int32_t free_at, RhLine line)
{
    bool planned = !placing->task->charged;

    if (line == RH_LINE_PACED) {
        follow_hold(placing, free_at);
        clear_discharge(placing);
        if (planned)
            follow_lead(placing);
    }
    for (int round = 0;; round++) {
        heat(placing, planned, line);
        clear_discharge(placing);

        int32_t delayed = planned ? delayed_charge(placing) : placing->charge;
        const RhEntry *own = placing->ahead + 1;

        if (delayed == placing->charge)
            return;
        if (is_on_beam(placing, line) && round >= RH_BEAM_CREEPS && own->next_out > 0)
            delayed = rh_max(delayed, own[-own->next_out].discharge);
        placing->charge = delayed;
        count_steps(placing->kernel, 1);
    }
}

static int32_t idle_overrun(const RhProblem *problem, int i, int32_t mill_free, int32_t discharge)
{
    const RhIntervals *credit = &problem->idle_credit;
    int32_t most = problem->tasks[i].max_idle;

    if (most == RH_FAR || discharge - mill_free <= most)
        return 0;

    int32_t excused = credit->count == 0 ? 0
                                         : rh_intervals_covered(credit, discharge) -
                                               rh_intervals_covered(credit, mill_free);

    return rh_max(0, discharge - mill_free - excused - most);
}

KERNEL void add_overrun(Pass *pass, RhOverrun more)
{
    RhOverrun *before = &pass->kernel->overruns[pass->overruns];

    if (rh_overrun_is_zero(&more))
        return;
    before[1] = (RhOverrun){before->max_residence + more.max_residence,
                            before->due_at + more.due_at, before->mill_idle + more.mill_idle};
    pass->overruns++;
}

bool rh_kernel_place(RhKernel *kernel, int i)
{
    Pass pass = pass_at(kernel, i);
    Placing placing = begin_placing(&pass);
    const RhTask *task = placing.task;
    RhLine line = kernel->line == RH_LINE_PACED ? RH_LINE_PACED : RH_LINE_UNPACED;
    int32_t free_at = task->rolled_before < 0 ? task->earliest : pass.mill_free;
    RhOverrun overrun = {0};

    follow_arcs(&placing, free_at, line);
    if (task->charged)
        placing.charge = task->release;
    if (task->discharged) {
        placing.discharge = task->earliest;
        placing.heating = placing.discharge - placing.charge;
    } else {
        settle(&placing, free_at, line);
        overrun.max_residence = rh_max(0, overstay(&placing));
    }
    overrun.due_at = task->due < RH_FAR ? rh_max(0, placing.discharge - task->due) : 0;
    overrun.mill_idle = idle_overrun(kernel->problem, i, pass.mill_free, placing.discharge);
    add_overrun(&pass, overrun);
    enqueue(&pass, &placing, line);
    if (placing.discharge < kernel->rolls.from || placing.discharge >= kernel->rolls.to)
        kernel->rolls = gap_at(&kernel->problem->mill_stops, placing.discharge);
    count_steps(kernel, rh_tuning.careful_steps);
    return overrun.mill_idle > 0;
}
