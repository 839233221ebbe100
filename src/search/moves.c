/* The moves that change furnaces. Each writes the trial, from the current choice. */
#include "search/moves.h"

#include <string.h>

#include "search/dice.h"
#include "search/pacing.h"
#include "search/tuning.h"

/* The moves are short, and the compiler can keep a mover in registers if it sees all of them. */
#define MOVE static inline __attribute__((always_inline))

typedef struct Mover {
    RhNeighbourhood *hood;
    const uint8_t *furnace; /* the current choice */
    uint8_t *trial;
    int furnace_count;
    RhDice dice;
} Mover;

MOVE int draw(Mover *mover, int count)
{
    return rh_dice_below(&mover->dice, count);
}

MOVE void put(Mover *mover, int billet, int furnace)
{
    mover->trial[billet] = (uint8_t)furnace;
}

/* Marks the part of these billets that is in the stage as moved, and returns it. */
MOVE RhStretch touch(Mover *mover, int from, int to)
{
    RhNeighbourhood *hood = mover->hood;

    return hood->moved = (RhStretch){rh_max(from, hood->from), rh_min(to, hood->to)};
}

MOVE int other_furnace(Mover *mover, int furnace)
{
    int other = draw(mover, mover->furnace_count - 1);

    return other + (other >= furnace);
}

MOVE int any_size(Mover *mover)
{
    return rh_dice_size(&mover->dice, mover->hood->tuning->doublings);
}

MOVE bool chance(Mover *mover, int percent)
{
    return draw(mover, 100) < percent;
}

MOVE void swap(Mover *mover, int i)
{
    int last = mover->hood->to - 1, j = rh_min(i + any_size(mover), last);

    j += (j < last) & (mover->furnace[j] == mover->furnace[i]);
    touch(mover, i, j + 1);
    put(mover, i, mover->furnace[j]);
    put(mover, j, mover->furnace[i]);
}

/* Two furnaces trade their billets over a stretch. Over one billet, this reassigns it. */
MOVE void exchange(Mover *mover, int i)
{
    RhNeighbourhood *hood = mover->hood;
    bool to_the_end = chance(mover, hood->tuning->tail_percent);
    int end = touch(mover, i, to_the_end ? hood->to : i + any_size(mover)).to;
    int a = mover->furnace[i], b = other_furnace(mover, a);

    for (int j = i; j < end; j++) {
        int k = mover->furnace[j];

        put(mover, j, k ^ ((a ^ b) & -((k == a) | (k == b))));
    }
    /* A start belongs with the first billet. */
    if (hood->first[a] == i && hood->first[b] > i && hood->first[b] < end) {
        rh_neighbour_set_start(hood, a, hood->current.start[b]);
        rh_neighbour_set_start(hood, b, hood->current.start[a]);
    }
}

/* Moves one furnace's turns to the front or the back of a stretch. The others keep their order. */
MOVE void bunch(Mover *mover, RhStretch stretch, int furnace, bool to_front)
{
    int step = to_front ? -1 : 1, end = to_front ? stretch.from - 1 : stretch.to;
    int next = to_front ? stretch.to - 1 : stretch.from;

    if (stretch.from >= stretch.to)
        return;
    for (int j = next; j != end; j += step) {
        put(mover, j, furnace);
        put(mover, next, mover->furnace[j]);
        next += mover->furnace[j] != furnace ? step : 0;
    }
}

MOVE void bunch_anywhere(Mover *mover, int i)
{
    RhStretch stretch = touch(mover, i, i + 2 + any_size(mover));
    int furnace = draw(mover, mover->furnace_count);

    bunch(mover, stretch, furnace, draw(mover, 2));
}

/* The furnaces but one that are at work around a billet. */
MOVE RhFurnaceSet others_at(Mover *mover, int i, int furnace)
{
    const RhNeighbourhood *hood = mover->hood;
    RhFurnaceSet working = 0;

    for (int k = 0; k < mover->furnace_count; k++)
        if (k != furnace && hood->first[k] >= 0 && hood->first[k] <= i + rh_tuning.nearby &&
            hood->last[k] >= i - rh_tuning.nearby)
            working |= rh_set_of(k);
    return working != 0 ? working : rh_set_of(other_furnace(mover, furnace));
}

/* Takes a stretch's billets out of one furnace, or gives it its turn at them. */
MOVE void change_turns(Mover *mover, RhStretch stretch, int furnace, bool joins)
{
    RhFurnaceSet given = others_at(mover, stretch.from, furnace) | (joins ? rh_set_of(furnace) : 0);
    RhFurnaceSet taken = joins || draw(mover, 2) ? RH_ALL_FURNACES : rh_set_of(furnace);
    int k = draw(mover, mover->furnace_count);

    for (int j = stretch.from; j < stretch.to; j++) {
        if (!rh_set_has(taken, mover->furnace[j]))
            continue;
        k = rh_set_next(given, k);
        put(mover, j, k);
    }
}

/* Moves where a furnace begins to work, or where it ends. */
MOVE void move_end(Mover *mover, int furnace, bool begins)
{
    int i = begins ? mover->hood->first[furnace] : mover->hood->last[furnace];
    int size = rh_dice_size(&mover->dice, rh_tuning.end_doublings), kind = draw(mover, 3);
    bool joins = kind == 2;
    RhStretch stretch;

    size -= kind == 1;
    stretch = begins != joins ? touch(mover, i, i + size + 1) : touch(mover, i - size, i + 1);
    if (kind == 0)
        bunch(mover, stretch, furnace, !begins);
    else
        change_turns(mover, stretch, furnace, joins);
}

/* Deals a stretch again, among the furnaces that work from their `first` billets to their `last`.
 */
static void deal_between(RhNeighbourhood *hood, RhStretch stretch, const int *first,
                         const int *last)
{
    for (int i = stretch.from; i < stretch.to; i++) {
        RhFurnaceSet working = 0;

        for (int k = 0; k < hood->search->problem->furnace_count; k++)
            working |= (RhFurnaceSet)((first[k] <= i) & (i <= last[k])) << k;
        hood->open[i] = rh_set_narrow(rh_neighbourhood_allowed(hood, i), working);
    }
    hood->steps += stretch.to - stretch.from;
    rh_neighbour_deal(hood, hood->moved.from, stretch);
}

MOVE int deal_size(Mover *mover)
{
    return 4 << draw(mover, rh_tuning.deal_doublings);
}

/* Gives up to one billet, or more of a hot or cold run, to another furnace, and deals those after.
 */
MOVE void deal(Mover *mover, int i)
{
    RhNeighbourhood *hood = mover->hood;
    const RhTask *tasks = hood->search->problem->tasks;
    int furnace = other_furnace(mover, mover->furnace[i]), end = i;
    int most = chance(mover, rh_tuning.run_percent) ? 2 * any_size(mover) : draw(mover, 2);

    for (; end < rh_min(i + most, hood->to) && tasks[end].cools == tasks[i].cools; end++)
        if (rh_set_has(rh_neighbourhood_allowed(hood, end), furnace))
            put(mover, end, furnace);

    RhStretch rest = {end, touch(mover, i, end + deal_size(mover)).to};

    deal_between(hood, rest, hood->first, hood->last);
}

/* Moves where a furnace begins or ends, and deals the billets from there on to suit. */
MOVE void deal_end(Mover *mover, int furnace, bool begins)
{
    RhNeighbourhood *hood = mover->hood;
    int first[RH_MAX_FURNACES], last[RH_MAX_FURNACES];

    memcpy(first, hood->first, sizeof first);
    memcpy(last, hood->last, sizeof last);

    int *end = &(begins ? first : last)[furnace], old = *end;
    int size = rh_dice_size(&mover->dice, rh_tuning.end_doublings);

    *end = rh_max(hood->from, old + size * rh_dice_sign(&mover->dice));

    int from = rh_min(old, *end) - (begins ? 0 : draw(mover, rh_tuning.deal_before));

    deal_between(hood, touch(mover, from, rh_max(old, *end) + deal_size(mover)), first, last);
}

static void shift_starts(RhNeighbourhood *hood, int furnace, RhDice dice)
{
    int32_t seconds = rh_dice_seconds(&dice) * rh_dice_sign(&dice);
    RhFurnaceSet furnaces = rh_set_of(furnace);

    if (rh_dice_below(&dice, 3) == 0)
        furnaces |= rh_any_furnaces(hood->search);
    for (int k = 0; k < hood->search->problem->furnace_count; k++)
        if (rh_set_has(furnaces, k) && hood->first[k] >= 0)
            rh_neighbour_set_start(hood, k, hood->first_charge[k] + seconds);
}

/* A furnace that gains an earlier first billet should seldom keep it waiting for the old start. */
MOVE void free_earlier_starts(Mover *mover)
{
    RhNeighbourhood *hood = mover->hood;
    int from = hood->moved.from;

    for (int k = 0; k < mover->furnace_count; k++) {
        if (hood->current.start[k] == 0)
            continue;

        int to = rh_min(hood->moved.to, hood->first[k] < 0 ? hood->to : hood->first[k]);

        if (from < to && hood->trial.start[k] == hood->current.start[k] &&
            memchr(mover->trial + from, k, (size_t)(to - from)) && draw(mover, 4) > 0)
            rh_neighbour_set_start(hood, k, 0);
    }
}

MOVE bool is_near(const RhNeighbourhood *hood, int billet)
{
    int from = hood->focus - rh_tuning.behind_focus;

    return billet >= rh_max(from, hood->from) &&
           billet < rh_min(from + rh_tuning.end_window, hood->to);
}

MOVE void move_billets(Mover *mover)
{
    RhNeighbourhood *hood = mover->hood;
    int kind = draw(mover, 100);

    if (kind < rh_tuning.exchange_percent)
        exchange(mover, hood->focus);
    else if (kind < rh_tuning.exchange_percent + rh_tuning.bunch_percent)
        bunch_anywhere(mover, hood->focus);
    else if (kind >= 100 - rh_tuning.deal_percent && hood->kernel)
        deal(mover, hood->focus);
    else
        swap(mover, hood->focus);
}

/*
 * The focus moves backwards through the stage. So the kernel can resume each trial from times that
 * the trial before has left as they were.
 */
void rh_moves_propose(RhNeighbourhood *hood)
{
    RhRandom *random = &hood->search->random;
    Mover mover = {.hood = hood,
                   .furnace = hood->current.furnace,
                   .trial = hood->trial.furnace,
                   .furnace_count = hood->search->problem->furnace_count,
                   .dice = rh_dice_throw(random)};
    bool moves_billets = mover.furnace_count > 1 && !hood->keeps_furnaces;
    int furnace = draw(&mover, mover.furnace_count), kind = draw(&mover, 100);
    bool begins = draw(&mover, 2);

    hood->focus -= chance(&mover, rh_tuning.focus_percent);
    if (hood->focus < hood->from)
        hood->focus = hood->to - 1;

    bool at_end = is_near(hood, (begins ? hood->first : hood->last)[furnace]);

    if (at_end && begins && kind < hood->tuning->start_percent) {
        shift_starts(hood, furnace, rh_dice_throw(random));
    } else if (at_end && moves_billets && kind >= 100 - hood->tuning->end_percent) {
        if (hood->kernel && chance(&mover, rh_tuning.deal_end_percent))
            deal_end(&mover, furnace, begins);
        else
            move_end(&mover, furnace, begins);
    } else if (hood->current.pacing &&
               (!moves_billets || chance(&mover, rh_tuning.pacing_percent))) {
        rh_pacing_propose(hood);
    } else if (moves_billets) {
        move_billets(&mover);
    }
    if (hood->moved.to > 0)
        free_earlier_starts(&mover);
}
