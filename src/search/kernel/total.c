/* The score of a run that has reached the horizon. */
#include "search/kernel/place.h"

static int32_t time_out_before(const RhIntervals *outages, int32_t time)
{
    return outages->count == 0 ? 0 : rh_intervals_covered(outages, time);
}

static double price_tail(const RhTailPrice *tail, int32_t end)
{
    double place = (double)(end - tail->expected) / tail->spacing + (RH_TAIL_KNOTS - 1) / 2.0;
    int knot = place < 0 ? 0 : place >= RH_TAIL_KNOTS - 2 ? RH_TAIL_KNOTS - 2 : (int)place;

    return tail->costs[knot] + (place - knot) * (tail->costs[knot + 1] - tail->costs[knot]);
}

void rh_kernel_add_up(RhKernel *kernel)
{
    const RhCostTable *costs = &kernel->costs;
    const RhTailPrice *tail = &kernel->tail;
    const RhKernelBillet *last = &kernel->billets[kernel->horizon - 1];
    int furnaces = kernel->problem->furnace_count;
    int32_t end = -RH_FAR;
    double value = last->cost;

    kernel->score.overrun = kernel->overruns[last->overruns];
    for (int k = 0; k < furnaces; k++)
        end = rh_max(end, kernel->queues[k].newest->discharge);

    int32_t until = tail->burning ? tail->expected : end;

    for (int k = 0; k < furnaces; k++) {
        const RhIntervals *outages = &kernel->problem->hearths[k].outages;
        const RhEntry *newest = kernel->queues[k].newest;
        int32_t start = newest->start;
        int32_t stop = rh_max(start, rh_set_has(tail->burning, k) ? until : newest->discharge);

        value += costs->per_held_s[k] *
                 (until - time_out_before(outages, until) + time_out_before(outages, 0));
        if (newest > kernel->queues[k].empty)
            value += costs->per_span_s[k] *
                     (stop - time_out_before(outages, stop) + time_out_before(outages, start));
    }
    kernel->score.value =
        value + costs->per_makespan_s * end + (tail->burning ? price_tail(tail, end) : 0);
}
