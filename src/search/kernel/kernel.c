/* Lays out a problem for the kernel. */
#include "search/kernel/kernel.h"

#include "search/tuning.h"

static void create_queues(RhKernel *kernel)
{
    const RhProblem *problem = kernel->problem;

    for (int k = 0; k < problem->furnace_count; k++) {
        const RhHearth *hearth = &problem->hearths[k];
        int capacity = rh_min(hearth->capacity, problem->count);
        RhEntry *entries = RH_NEW(kernel->host, RhEntry, capacity + problem->count);

        for (int e = 0; e < capacity; e++)
            entries[e] = (RhEntry){.discharge = -RH_FAR, .door = RH_FAR, .billet = RH_NO_BILLET};
        kernel->queues[k] = (RhQueue){.empty = &entries[capacity - 1],
                                      .capacity = capacity,
                                      .charge_gap = hearth->charge_gap,
                                      .per_kj = (float)kernel->costs.per_kj[k],
                                      .hearth = hearth,
                                      .per_span_s = kernel->costs.per_span_s[k]};
        kernel->mixes |= hearth->mix_gap > 0 && isfinite(hearth->mix_step_c);
        kernel->interrupted |= hearth->outages.count > 0;
        rh_poll(kernel->host);
    }
}

static void read_task(RhKernel *kernel, int i)
{
    const RhProblem *problem = kernel->problem;
    const RhTask *task = &problem->tasks[i];
    bool can_wait = !task->charged && !task->polylines && !task->cools;
    bool unusual = task->charged || task->rolled_before < 0 ||
                   (!task->polylines && task->heating > task->max_residence);

    kernel->billets[i] = (RhKernelBillet){.release = task->release,
                                          .heating = task->heating,
                                          .max_residence = task->max_residence,
                                          .mill_gap = task->mill_gap,
                                          .max_idle = task->max_idle,
                                          .least = task->earliest,
                                          .usual_to = unusual ? -RH_FAR : task->due,
                                          .warm_for = can_wait ? task->heating : RH_FAR,
                                          .loss = kernel->costs.loss[i]};
    if (task->charged)
        kernel->queues[rh_set_first(task->allowed)].recorded++;
    for (int k = 0; k < problem->furnace_count && task->polylines; k++)
        kernel->knots[i * problem->furnace_count + k] = task->polylines[k].knots;
}

static bool is_plain(const RhKernel *kernel)
{
    const RhProblem *problem = kernel->problem;
    const RhTask *tasks = problem->tasks;
    bool plain = !kernel->mixes && !kernel->interrupted && !problem->has_rejected;

    for (int k = 0; k < problem->furnace_count; k++) {
        plain &= problem->hearths[k].length == RH_FAR;
        /* The mill must keep the discharges further apart than any furnace needs. */
        for (int i = 0; i < problem->count && plain; i++)
            plain = !tasks[i].polylines &&
                    (i == 0 || rh_fit(problem, i, k)->discharge_gap <= tasks[i - 1].mill_gap);
    }
    return plain;
}

RhKernel *rh_kernel_create(const RhSearch *search, const RhChoice *choice)
{
    const RhHost *host = search->host;
    const RhProblem *problem = search->problem;
    int count = problem->count;
    RhKernel *kernel = RH_NEW(host, RhKernel, 1);

    *kernel = (RhKernel){.host = host,
                         .problem = problem,
                         .choice = choice,
                         .costs = rh_cost_table_build(search),
                         .frozen = problem->finished,
                         .billets = RH_NEW(host, RhKernelBillet, count + 1) + 1,
                         .knots = RH_NEW(host, const RhKnot *, count * problem->furnace_count),
                         .overruns = RH_NEW(host, RhOverrun, count + 1),
                         .queued_in = RH_NEW(host, uint8_t, count),
                         .interrupted = problem->mill_stops.count > 0,
                         .rolls = {-RH_FAR, -RH_FAR}};
    kernel->lag_limit =
        (int32_t)fmin(RH_MAX_SPAN_S, rh_tuning.lag_billets * rh_mean_mill_gap(problem));
    create_queues(kernel);
    for (int i = 0; i < count; i++)
        read_task(kernel, i);
    kernel->line = choice->pacing     ? RH_LINE_PACED
                   : is_plain(kernel) ? RH_LINE_PLAIN
                                      : RH_LINE_UNPACED;
    return kernel;
}
