/* A run over the billets: where it resumes, and when it gives up. */
#include "search/kernel/place.h"
#include "search/tuning.h"

/* The times before a billet owe nothing to those from it on, unless a push went across. */
static int unpushed_before(const RhKernel *kernel, int billet)
{
    while (billet > kernel->frozen && kernel->billets[billet - 1].kept_crossed)
        billet--;
    return billet;
}

int rh_kernel_resume(RhKernel *kernel, int changed)
{
    const RhTask *tasks = kernel->problem->tasks;
    int from = unpushed_before(kernel, rh_min(kernel->agreed, changed));

    for (int i = kernel->pushed_from; i < kernel->pushed_to; i++) {
        kernel->billets[i].least = tasks[i].earliest;
        kernel->billets[i].crossed = false;
    }
    kernel->pushed_from = kernel->horizon;
    kernel->pushed_to = 0;
    for (int i = from; i < kernel->queued; i++)
        kernel->queues[kernel->queued_in[i]].queued--;
    for (int i = kernel->queued; i < from; i++)
        kernel->queues[kernel->queued_in[i] = kernel->choice->furnace[i]].queued++;
    kernel->agreed = kernel->queued = from;
    for (int k = 0; k < kernel->problem->furnace_count; k++) {
        RhQueue *queue = &kernel->queues[k];

        queue->newest = queue->empty + queue->queued;
        queue->empty->charge = kernel->choice->start[k] - queue->charge_gap;
    }
    return from;
}

/* Returns false to give up. A billet that is far behind would push many, and hardly ever wins. */
static __attribute__((noinline)) bool place_and_push(RhKernel *kernel, int i,
                                                     const RhKernelTrial *trial)
{
    const RhKernelBillet *step = &kernel->billets[i];

    if (rh_kernel_place(kernel, i)) {
        if (trial->to_beat && step->discharge - trial->to_beat[i] > kernel->lag_limit)
            return false;
        rh_kernel_close_idle(kernel, i);
    }
    return !trial->to_beat || step->overruns == 0;
}

/* Goes on to billet `to`, unless the trial falls more than `behind` behind. */
KERNEL bool place_up_to(Pass *pass, int to, double behind, const RhKernelTrial *trial, RhLine line)
{
    RhKernel *kernel = pass->kernel;

    for (const RhKernelBillet *end = &kernel->billets[to]; pass->step < end;) {
        if (UNLIKELY(!place_quickly(pass, line))) {
            int i = next_billet(pass);

            if (!place_and_push(kernel, i, trial))
                return false;
            *pass = pass_at(kernel, i + 1);
        }
        pass->step[-1].outlook = pass->cost;
        if (UNLIKELY(pass->cost - pass->step[-1].kept_outlook > behind))
            return false;
    }
    return true;
}

/* Returns the horizon, or else a billet before which all were placed when it gave up. */
KERNEL int place_all(RhKernel *kernel, int from, const RhKernelTrial *trial, RhLine line)
{
    Pass pass = pass_at(kernel, from);
    int horizon = kernel->horizon;

    for (int to = trial->watched > from ? trial->watched : horizon; next_billet(&pass) < horizon;
         to = horizon)
        if (!place_up_to(&pass, to, to < horizon ? INFINITY : trial->behind, trial, line))
            return rh_max(from, next_billet(&pass) - 1);
    return horizon;
}

bool rh_kernel_run(RhKernel *kernel, const RhKernelTrial *trial)
{
    int from = rh_kernel_resume(kernel, trial->changed);
    int to = ON_OWN_LINE(place_all, kernel, from, trial);

    kernel->steps +=
        kernel->line == RH_LINE_UNPACED ? (to - from) * rh_tuning.unpaced_percent / 100 : to - from;
    kernel->timed_from = rh_min(from, kernel->pushed_from);
    kernel->agreed = rh_min(rh_min(trial->changed, to), kernel->pushed_from);
    if (to < kernel->horizon)
        return false;
    rh_kernel_add_up(kernel);
    return true;
}

void rh_kernel_keep(RhKernel *kernel)
{
    RhKernelBillet *billets = kernel->billets;

    for (int i = kernel->timed_from, to = kernel->horizon; i < to; i++) {
        billets[i].kept_outlook = billets[i].outlook;
        billets[i].kept_least = billets[i].least;
        billets[i].kept_crossed = billets[i].crossed;
    }
    kernel->agreed = kernel->horizon;
}
