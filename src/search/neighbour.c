#include "search/neighbour.h"

#include <string.h>

#include "search/dice.h"
#include "search/tuning.h"

/* The kernel's steps that take as long as a billet in the decoder. */
#define STEPS_PER_DECODED_BILLET 16

double rh_neighbourhood_worsening(const RhNeighbourhood *hood, const RhScore *score)
{
    const RhScore *own = &hood->score;
    RhOverrun more = {score->overrun.max_residence - own->overrun.max_residence,
                      score->overrun.due_at - own->overrun.due_at,
                      score->overrun.mill_idle - own->overrun.mill_idle};

    return score->value - own->value + hood->per_gj * (score->energy_gj - own->energy_gj) +
           (rh_overrun_is_zero(&more) ? 0 : rh_overrun_penalty(&more, hood->step));
}

void rh_neighbour_set_start(RhNeighbourhood *hood, int furnace, int32_t start)
{
    int first = hood->first[furnace] < 0 ? hood->to - 1 : hood->first[furnace];

    start = rh_min(rh_max(start, 0), RH_PUSH_HORIZON);
    if (!rh_neighbourhood_can_start(hood, furnace) || hood->current.start[furnace] == start)
        return;
    hood->trial.start[furnace] = start;
    rh_stretch_cover(&hood->restarted, first, first + 1);
}

void rh_neighbour_deal(RhNeighbourhood *hood, int changed, RhStretch stretch)
{
    RhDice dice = rh_dice_throw(&hood->search->random);
    RhDealing dealing = {.open = hood->open};
    int64_t before = hood->kernel->steps;
    int32_t size = rh_dice_size(&dice, rh_tuning.bias_doublings);

    dealing.to_change = rh_dice_below(&dice, 2) * rh_dice_size(&dice, rh_tuning.change_doublings);
    for (int k = 0; k < hood->search->problem->furnace_count; k++)
        dealing.bias[k] = rh_random_below(&hood->search->random, size);
    rh_kernel_deal(hood->kernel, changed, stretch.from, stretch.to, &dealing);
    hood->steps += hood->kernel->steps - before;
}

bool rh_neighbour_mend(RhNeighbourhood *hood)
{
    const uint8_t *current = hood->current.furnace;
    uint8_t *trial = hood->trial.furnace;
    int from = hood->moved.from, to = hood->moved.to;

    for (int i = from; hood->restricted && i < to; i++)
        trial[i] = rh_set_has(rh_neighbourhood_allowed(hood, i), trial[i]) ? trial[i] : current[i];
    while (from < to && trial[from] == current[from])
        from++;
    hood->moved = from < to ? (RhStretch){from, to} : RH_NO_STRETCH;
    return (hood->moved.to | hood->repaced.to | hood->restarted.to) != 0;
}

/* A furnace's first billet in the trial, or -1. */
static int first_in_trial(const RhNeighbourhood *hood, int furnace)
{
    const uint8_t *trial = hood->trial.furnace;
    int first = hood->first[furnace], from = hood->moved.from;
    bool was_among = first >= from && first < hood->moved.to;

    if (first >= 0 && first < from)
        return first;

    const uint8_t *found = memchr(trial + from, furnace,
                                  (size_t)((was_among ? hood->horizon : hood->moved.to) - from));

    return found ? (int)(found - trial) : was_among ? -1 : first;
}

/* Likewise its last. For one before the stage, any billet there may stand in. */
static int last_in_trial(const RhNeighbourhood *hood, int furnace, int first)
{
    int last = hood->last[furnace], i = hood->moved.to - 1;
    int lowest = last < hood->moved.from ? hood->moved.from : hood->from;

    if (first < 0 || last > i)
        return first < 0 ? -1 : last;
    while (i >= lowest && hood->trial.furnace[i] != furnace)
        i--;
    return i < lowest && last < hood->moved.from ? last : i;
}

/* When a furnace with this last billet stops burning, by the current times. 0 if it has none. */
static int32_t closing_time(const RhNeighbourhood *hood, int furnace, int last)
{
    const RhTailPrice *tail = &hood->kernel->tail;

    return last < 0                             ? 0
           : rh_set_has(tail->burning, furnace) ? tail->expected
                                                : hood->discharge[last];
}

/* An outlook knows of a furnace's span only where that begins, so the trial is told the rest. */
static void allow_for_spans(const RhNeighbourhood *hood, RhKernelTrial *trial)
{
    for (int k = 0; k < hood->search->problem->furnace_count; k++) {
        if (hood->first[k] < hood->moved.from && hood->last[k] >= hood->moved.to)
            continue;

        int first = first_in_trial(hood, k), last = last_in_trial(hood, k, first);

        if (first != hood->first[k])
            trial->watched = rh_max(trial->watched, rh_max(first, hood->first[k]));
        trial->behind += hood->kernel->costs.per_span_s[k] *
                         (closing_time(hood, k, hood->last[k]) - closing_time(hood, k, last));
    }
}

static bool score_trial(RhNeighbourhood *hood, const RhKernelTrial *trial)
{
    RhSearch *search = hood->search;
    RhKernel *kernel = hood->kernel;

    search->evaluations++;
    if (!kernel) {
        hood->steps += (int64_t)STEPS_PER_DECODED_BILLET * search->problem->count;
        hood->trial_score = rh_decode_quick(search->decoder, &hood->trial);
        if (hood->per_move > 0)
            hood->trial_score.value += hood->per_move * rh_search_count_moves(search, &hood->trial);
        return true;
    }

    int64_t before = kernel->steps;
    bool finished = rh_kernel_run(kernel, trial);

    hood->steps += kernel->steps - before;
    if (finished)
        hood->trial_score = kernel->score;
    return finished;
}

bool rh_neighbour_price(RhNeighbourhood *hood, double tolerance)
{
    int changed = rh_min(hood->moved.from, rh_min(hood->repaced.from, hood->restarted.from));
    RhKernelTrial trial = {.changed = changed,
                           .watched = rh_max(changed, hood->restarted.to - 1),
                           .behind = tolerance + hood->step * hood->tuning->margin,
                           .to_beat =
                               rh_overrun_is_zero(&hood->score.overrun) ? hood->discharge : NULL};

    if (!trial.to_beat || hood->search->request->objective.kind == RH_OBJECTIVE_MAKESPAN)
        trial.behind = INFINITY;
    else if (hood->kernel && hood->moved.to > 0)
        allow_for_spans(hood, &trial);
    return score_trial(hood, &trial) &&
           rh_neighbourhood_worsening(hood, &hood->trial_score) <= tolerance;
}

static void copy_changes(RhNeighbourhood *hood, RhChoice *to, const RhChoice *from)
{
    RhStretch moved = hood->moved, repaced = hood->repaced;

    if (moved.from < moved.to)
        memcpy(to->furnace + moved.from, from->furnace + moved.from,
               (size_t)(moved.to - moved.from));
    if (repaced.from < repaced.to)
        memcpy(to->pacing + repaced.from, from->pacing + repaced.from,
               sizeof(RhPacing) * (size_t)(repaced.to - repaced.from));
    if (hood->restarted.to > 0)
        memcpy(to->start, from->start, sizeof to->start);
    hood->moved = hood->repaced = hood->restarted = RH_NO_STRETCH;
}

void rh_neighbour_reject(RhNeighbourhood *hood)
{
    copy_changes(hood, &hood->trial, &hood->current);
}

/* The decoder has just timed the trial. */
static void read_decoded_times(RhNeighbourhood *hood)
{
    const RhTiming *timing = rh_decoder_timing(hood->search->decoder);

    memcpy(hood->charge, timing->charge, sizeof(int32_t) * (size_t)timing->count);
    memcpy(hood->discharge, timing->discharge, sizeof(int32_t) * (size_t)timing->count);
    for (int k = 0; k < hood->search->problem->furnace_count; k++)
        if (hood->first[k] >= 0)
            hood->first_charge[k] = timing->charge[hood->first[k]];
}

static void read_times(RhNeighbourhood *hood)
{
    const RhKernel *kernel = hood->kernel;
    int32_t *charge = hood->charge, *discharge = hood->discharge;

    rh_kernel_keep(hood->kernel);
    for (int i = kernel->timed_from, to = hood->horizon; i < to; i++) {
        charge[i] = kernel->billets[i].charge;
        discharge[i] = kernel->billets[i].discharge;
    }
    for (int k = 0; k < hood->search->problem->furnace_count; k++)
        hood->first_charge[k] = rh_kernel_first_charge(kernel, k);
}

void rh_neighbour_take(RhNeighbourhood *hood)
{
    hood->score = hood->trial_score;
    for (int k = 0; k < hood->search->problem->furnace_count && hood->moved.to > 0; k++) {
        hood->first[k] = first_in_trial(hood, k);
        hood->last[k] = last_in_trial(hood, k, hood->first[k]);
    }
    if (hood->kernel)
        read_times(hood);
    else
        read_decoded_times(hood);
    copy_changes(hood, &hood->current, &hood->trial);
#ifdef REHEAT_DEBUG
    rh_neighbourhood_check(hood);
#endif
}

void rh_neighbour_take_all(RhNeighbourhood *hood, int from)
{
    hood->moved = hood->restarted = (RhStretch){from, hood->horizon};
    hood->repaced = hood->current.pacing ? hood->moved : RH_NO_STRETCH;
    score_trial(hood, &(RhKernelTrial){.changed = from, .behind = INFINITY});
    rh_neighbour_take(hood);
}
