/*
 * Where the mill is behind the caster, a second that is lost stays lost: hot billets wait that much
 * longer for room, and the furnaces burn that much longer. Where it is not, the next wait for an
 * arrival makes it up. So the rest of the plan is finished quickly, as if the furnaces were one.
 */
#include "search/tail_price.h"

#include "search/tuning.h"

#define LEAST_SHARE 0.68
#define SHARE_HALVINGS 4

/* The working furnaces as one. */
typedef struct Pool {
    double places[RH_MAX_FURNACES];
    int capacity;
} Pool;

static Pool pool_of(const RhProblem *problem, RhFurnaceSet working, double share)
{
    double width = 0, places = 0;
    Pool pool = {0};

    for (int i = 0; i < problem->count; i++)
        width += (double)problem->tasks[i].width / problem->count;
    for (int k = 0; k < problem->furnace_count; k++) {
        const RhHearth *hearth = &problem->hearths[k];

        if (rh_set_has(working, k))
            pool.places[k] =
                share * fmin(hearth->capacity, hearth->length / (width + hearth->billet_gap + 1));
        places += pool.places[k];
    }
    pool.capacity = (int)fmax(1, fmin(problem->count, places));
    return pool;
}

/* Without the furnaces that are out at some time while a billet heats. */
static int capacity_during(const RhProblem *problem, const Pool *pool, int32_t from, int32_t to)
{
    double capacity = pool->capacity;

    for (int k = 0; k < problem->furnace_count; k++) {
        const RhIntervals *outages = &problem->hearths[k].outages;

        if (outages->count > 0 && rh_intervals_clear(outages, from, to - from) > from)
            capacity -= pool->places[k];
    }
    return rh_max(1, (int)capacity);
}

/* Times billets in the pool, if the one before them leaves at `time`. Returns their cooling. */
static double finish_pooled(const RhKernel *kernel, RhStretch tail, const Pool *pool, int32_t time,
                            int32_t *discharge)
{
    const RhTask *tasks = kernel->problem->tasks;
    double cooling = 0;

    rh_poll(kernel->host);
    for (int i = tail.from - 1; i >= rh_max(0, tail.from - pool->capacity); i--)
        discharge[i] = i == tail.from - 1 ? time : discharge[i + 1] - tasks[i].mill_gap;
    for (int i = tail.from; i < tail.to; i++) {
        const RhTask *task = &tasks[i];
        int32_t free_at = rh_max(task->earliest, discharge[i - 1] + tasks[i - 1].mill_gap);
        int blocker = i - capacity_during(kernel->problem, pool, free_at - task->heating, free_at);
        int32_t charge = task->charged || blocker < 0 ? task->release
                                                      : rh_max(task->release, discharge[blocker]);
        int32_t hot = charge + rh_task_heating(task, rh_set_first(task->allowed), charge);

        discharge[i] = rh_clear_discharge(kernel->problem, i, rh_max(hot, free_at));
        if (charge > task->release)
            cooling += kernel->costs.per_kj[0] * rh_loss_at(&kernel->costs.loss[i], charge);
    }
    return cooling;
}

static double standing_per_s(const RhKernel *kernel, RhFurnaceSet working)
{
    double per_s = 0;

    for (int k = 0; k < kernel->problem->furnace_count; k++)
        per_s += kernel->costs.per_held_s[k] +
                 (rh_set_has(working, k) ? kernel->costs.per_span_s[k] : 0);
    return per_s;
}

/* The pool is quicker than real furnaces, so it is held to deadlines less what it gains on them. */
static double lateness_s(const RhProblem *problem, RhStretch tail, const int32_t *discharge,
                         const int32_t *gain)
{
    int32_t late = 0;

    for (int i = tail.from; i < tail.to; i++)
        late = rh_max(late, discharge[i] + gain[i] - problem->tasks[i].latest);
    return late;
}

/* Real furnaces lose room that a pool does not. This is the share of it that the guide gets by on.
 */
static double usable_share(const RhKernel *kernel, const RhTiming *guide, RhFurnaceSet working,
                           RhStretch tail, int32_t *discharge)
{
    double low = LEAST_SHARE, high = 1;

    for (int halving = 0; halving < SHARE_HALVINGS; halving++) {
        double middle = (low + high) / 2;
        Pool pool = pool_of(kernel->problem, working, middle);
        int64_t behind = 0;

        finish_pooled(kernel, tail, &pool, guide->discharge[tail.from - 1], discharge);
        for (int i = tail.from; i < tail.to; i++)
            behind += discharge[i] - guide->discharge[i];
        *(behind > 0 ? &low : &high) = middle;
    }
    return high + (1 - high) * rh_tuning.pooled_share;
}

RhTailPrice rh_price_tail(const RhKernel *kernel, const RhTiming *guide, RhFurnaceSet working,
                          int end, int32_t expected)
{
    const RhProblem *problem = kernel->problem;
    RhStretch tail = {end, rh_min(problem->count, end + rh_tuning.tail_billets)};
    RhTailPrice price = {
        .burning = working,
        .expected = expected,
        .spacing = (int32_t)fmax(
            1, fmin(RH_MAX_SPAN_S / 3.0, rh_tuning.knot_billets * rh_mean_mill_gap(problem)))};
    int32_t *discharge = RH_NEW(kernel->host, int32_t, tail.to);
    int32_t *gain = RH_NEW(kernel->host, int32_t, tail.to);
    Pool pool = pool_of(problem, working, usable_share(kernel, guide, working, tail, discharge));

    finish_pooled(kernel, tail, &pool, guide->discharge[end - 1], discharge);
    for (int i = tail.from; i < tail.to; i++)
        gain[i] = rh_min(guide->discharge[i], problem->tasks[i].latest) - discharge[i];
    for (int knot = 0; knot < RH_TAIL_KNOTS; knot++) {
        int32_t time = expected + (knot - RH_TAIL_KNOTS / 2) * price.spacing;
        double cooling = finish_pooled(kernel, tail, &pool, time, discharge);
        double ends =
            rh_tuning.lasting_share * time + (1 - rh_tuning.lasting_share) * discharge[tail.to - 1];

        price.costs[knot] = cooling + standing_per_s(kernel, working) * (ends - expected) +
                            kernel->costs.step * rh_tuning.steps_per_late_s *
                                lateness_s(problem, tail, discharge, gain);
    }
    rh_release(kernel->host, discharge);
    rh_release(kernel->host, gain);
    return price;
}

int rh_best_closing(const RhKernel *kernel, const RhTiming *guide, RhFurnaceSet working,
                    int furnace, RhStretch among, int stride)
{
    const RhProblem *problem = kernel->problem;
    int32_t *discharge = RH_NEW(kernel->host, int32_t, problem->count);
    int best = problem->count;
    double most = 0;

    for (int from = among.to; from > among.from; from -= stride) {
        RhStretch tail = {from, problem->count};
        double saving = 0;

        for (int sign = 1; sign >= -1; sign -= 2) {
            RhFurnaceSet set = sign > 0 ? working : working & ~rh_set_of(furnace);
            int32_t time = guide->discharge[from - 1];
            Pool pool = pool_of(problem, set, 1);
            double cooling = finish_pooled(kernel, tail, &pool, time, discharge);

            saving +=
                sign * (cooling + standing_per_s(kernel, set) * (discharge[tail.to - 1] - time));
        }
        if (saving > most) {
            most = saving;
            best = from;
        }
    }
    rh_release(kernel->host, discharge);
    return best;
}
