/* Where the mill would idle too long, pushes the discharges before, and times them again. */
#include "search/kernel/place.h"
#include "search/tuning.h"

/* Pushes back from each billet up to `last`, as far as `first` and on while any moves. */
static int push_back(RhKernel *kernel, int first, int last)
{
    const RhTask *tasks = kernel->problem->tasks;
    const RhIntervals *credit = &kernel->problem->idle_credit;
    RhKernelBillet *billets = kernel->billets;
    int lowest = last;

    for (int i = last; i >= rh_min(first, lowest); i--) {
        int before = tasks[i].rolled_before;

        if (before < kernel->frozen || tasks[i].max_idle == RH_FAR)
            continue;

        int32_t free_at = credit->count == 0 ? billets[i].discharge - tasks[i].max_idle
                                             : rh_intervals_rewind(credit, billets[i].discharge,
                                                                   tasks[i].max_idle);
        int32_t pushed = rh_min(free_at - tasks[before].mill_gap, tasks[before].latest);

        if (pushed <= billets[before].discharge)
            continue;
        billets[before].discharge = billets[before].least = pushed;
        lowest = before;
    }
    return lowest;
}

KERNEL void place_again(RhKernel *kernel, int from, int to, RhLine line)
{
    const RhKernelBillet *end = &kernel->billets[to];

    for (Pass pass = pass_at(kernel, from); pass.step < end;)
        place_any(&pass, line);
}

static int64_t idle_up_to(const RhKernel *kernel, int i)
{
    return kernel->overruns[kernel->billets[i].overruns].mill_idle;
}

/* These billets must be the last in the queues. */
static void time_again(RhKernel *kernel, int from, int to)
{
    for (int i = from; i < to; i++)
        kernel->queues[kernel->choice->furnace[i]].newest--;
    ON_OWN_LINE(place_again, kernel, from, to);
    kernel->steps += rh_tuning.push_steps + to - from;
}

void rh_kernel_close_idle(RhKernel *kernel, int last)
{
    int64_t before = idle_up_to(kernel, last - 1);
    int first = last;

    for (int round = 0; round < rh_tuning.push_rounds; round++) {
        int64_t unmended = idle_up_to(kernel, last);
        int lowest = push_back(kernel, first, last);

        if (lowest == last)
            break;
        first = rh_min(first, lowest);
        time_again(kernel, lowest, last + 1);
        /* A push that gains nothing is nearly always in a cycle. */
        if (idle_up_to(kernel, last) <= before || idle_up_to(kernel, last) >= unmended)
            break;
    }
    kernel->pushed_from = rh_min(kernel->pushed_from, first);
    kernel->pushed_to = last;
    for (int i = first; i < last; i++)
        kernel->billets[i].crossed = true;
}
