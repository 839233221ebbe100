#include "search/moves.h"

#include "search/parts.h"

/* A batch's moves begin within this many billets, so that one short sweep prices them all. */
#define NEARBY 8

/* A furnace's first or last billet is moved when it is no further than this past the focus. */
#define END_REACH 16

/* Out of 16 moves near a furnace's first or last billet, how many act on that. */
#define START_TIME_MOVES 3
#define FIRST_BILLET_MOVES 5
#define LAST_BILLET_MOVES 5

/* How often a lane draws again after a move that changes nothing. */
#define ATTEMPTS 3

typedef struct Mover {
    RhWalk *walk;
    RhRandom *random;
    const uint8_t *furnace; /* the current choice */
    int furnace_count;
    int lane;
} Mover;

static void put(const Mover *mover, int billet, int furnace)
{
    rh_walk_put(mover->walk, mover->lane, billet, furnace);
}

static int other_furnace(const Mover *mover, int furnace)
{
    return (furnace + 1 + rh_random_below(mover->random, mover->furnace_count - 1)) %
           mover->furnace_count;
}

/* From 1 to 2^doublings, with each doubling as likely as the next. */
static int any_size(const Mover *mover, int doublings)
{
    int low = 1 << rh_random_below(mover->random, doublings);

    return low + rh_random_below(mover->random, low);
}

static int stretch_end(const Mover *mover, int i, int doublings)
{
    return rh_min(mover->walk->to, i + 1 + any_size(mover, doublings));
}

static void swap(const Mover *mover, int i)
{
    int j = stretch_end(mover, i, 5) - 1;

    while (j + 1 < mover->walk->to && mover->furnace[j] == mover->furnace[i])
        j++;
    put(mover, i, mover->furnace[j]);
    put(mover, j, mover->furnace[i]);
}

/* Two furnaces trade their billets over a stretch. Over one billet, this reassigns it. */
static void exchange_until(const Mover *mover, int i, int end)
{
    RhWalk *walk = mover->walk;
    int a = mover->furnace[i], b = other_furnace(mover, a);

    for (int j = i; j < end; j++)
        if (mover->furnace[j] == a || mover->furnace[j] == b)
            put(mover, j, a + b - mover->furnace[j]);
    /* A start belongs with the first billet. */
    if (walk->first[a] == i && walk->first[b] > i && walk->first[b] < end) {
        rh_walk_hold_back(walk, mover->lane, a, walk->current.start[b]);
        rh_walk_hold_back(walk, mover->lane, b, walk->current.start[a]);
    }
}

static void exchange_stretch(const Mover *mover, int i)
{
    exchange_until(mover, i, rh_min(mover->walk->to, i + any_size(mover, 6)));
}

static void exchange_tail(const Mover *mover, int i)
{
    exchange_until(mover, i, mover->walk->to);
}

/* Deals the stretch's billets in `taken` furnaces to the `given` ones in turn. */
static void deal(const Mover *mover, int from, int to, RhFurnaceSet taken, RhFurnaceSet given)
{
    int k = rh_random_below(mover->random, mover->furnace_count);

    for (int j = from; j < to && given != 0; j++) {
        if (!rh_set_has(taken, mover->furnace[j]))
            continue;
        do
            k = k + 1 == mover->furnace_count ? 0 : k + 1;
        while (!rh_set_has(given, k));
        put(mover, j, k);
    }
}

/* Moves one furnace's turns to the front or the back of a stretch. The others keep their order. */
static void bunch(const Mover *mover, int from, int to, int furnace, bool to_front)
{
    int step = to_front ? -1 : 1;

    from = rh_max(from, mover->walk->from);
    to = rh_min(to, mover->walk->to);

    int next = to_front ? to - 1 : from;

    for (int j = next; from <= j && j < to; j += step) {
        if (mover->furnace[j] != furnace) {
            put(mover, next, mover->furnace[j]);
            next += step;
        }
    }
    for (; from <= next && next < to; next += step)
        put(mover, next, furnace);
}

static void bunch_stretch(const Mover *mover, int i)
{
    int end = stretch_end(mover, i + 1, 5);
    int furnace = rh_random_below(mover->random, mover->furnace_count);

    bunch(mover, i, end, furnace, rh_random_below(mover->random, 2));
}

/* The furnaces but one that are at work around a billet. */
static RhFurnaceSet others_at(const Mover *mover, int i, int furnace)
{
    const RhWalk *walk = mover->walk;
    RhFurnaceSet working = 0;

    for (int k = 0; k < mover->furnace_count; k++)
        if (k != furnace && walk->first[k] >= 0 && walk->first[k] <= i + NEARBY &&
            walk->last[k] >= i - NEARBY)
            working |= rh_set_of(k);
    return working != 0 ? working : rh_set_of(other_furnace(mover, furnace));
}

/* Takes a stretch's billets out of one furnace, or gives it its turn at them. */
static void change_turns(const Mover *mover, int from, int to, int furnace, bool joins)
{
    RhFurnaceSet others = others_at(mover, from, furnace);

    from = rh_max(from, mover->walk->from);
    to = rh_min(to, mover->walk->to);
    if (joins)
        deal(mover, from, to, ~(RhFurnaceSet)0, others | rh_set_of(furnace));
    else
        deal(mover, from, to,
             rh_random_below(mover->random, 2) ? rh_set_of(furnace) : ~(RhFurnaceSet)0, others);
}

static void move_first_billet(const Mover *mover, int furnace)
{
    int first = mover->walk->first[furnace], size = any_size(mover, 5);

    if (rh_random_below(mover->random, 3) == 0)
        bunch(mover, first, first + 1 + size, furnace, false);
    else if (rh_random_below(mover->random, 2))
        change_turns(mover, first, first + size, furnace, false);
    else
        change_turns(mover, first - size, first + 1, furnace, true);
}

static void move_last_billet(const Mover *mover, int furnace)
{
    int end = mover->walk->last[furnace] + 1, size = any_size(mover, 5);

    if (rh_random_below(mover->random, 3) == 0)
        bunch(mover, end - 1 - size, end, furnace, true);
    else if (rh_random_below(mover->random, 2))
        change_turns(mover, end - size, end, furnace, false);
    else
        change_turns(mover, end - 1, end + size, furnace, true);
}

static void shift_starts(const Mover *mover, RhFurnaceSet furnaces)
{
    RhWalk *walk = mover->walk;
    int32_t seconds = 4 * any_size(mover, 9); /* from 4 s to 34 min */

    if (rh_random_below(mover->random, 2))
        seconds = -seconds;

    for (int k = 0; k < mover->furnace_count; k++)
        if (rh_set_has(furnaces, k) && walk->first[k] >= 0)
            rh_walk_hold_back(walk, mover->lane, k, walk->first_charge[k] + seconds);
}

/* A furnace that gains an earlier first billet must not keep it waiting for the old start. */
static void free_earlier_starts(const Mover *mover)
{
    RhWalk *walk = mover->walk;

    for (int k = 0; k < mover->furnace_count; k++) {
        int first = walk->first[k] < 0 ? walk->to : walk->first[k];

        if (walk->start[mover->lane][k] == 0 ||
            walk->start[mover->lane][k] != walk->current.start[k])
            continue;
        for (int i = walk->changed_from; i < rh_min(first, walk->changed_to); i++) {
            if (walk->furnace[i][mover->lane] == k) {
                if (rh_random_below(mover->random, 4) != 0)
                    rh_walk_hold_back(walk, mover->lane, k, 0);
                break;
            }
        }
    }
}

static void move_billets(const Mover *mover, int i)
{
    static const struct {
        RhPart part;
        int weight;
        void (*move)(const Mover *mover, int i);
    } moves[] = {{RH_PART_SWAP, 6, swap},
                 {RH_PART_EXCHANGE_STRETCH, 3, exchange_stretch},
                 {RH_PART_EXCHANGE_TAIL, 2, exchange_tail},
                 {RH_PART_BUNCH, 3, bunch_stretch}};
    int total = 0, m = 0;

    for (size_t each = 0; each < sizeof moves / sizeof *moves; each++)
        total += moves[each].weight;
    for (int draw = rh_random_below(mover->random, total); draw >= moves[m].weight; m++)
        draw -= moves[m].weight;
    if (rh_uses(moves[m].part))
        moves[m].move(mover, i);
}

/* A furnace whose billet in `ends` is near the focus, or RH_NO_FURNACE. */
static int furnace_ending_near(const Mover *mover, const int *ends, int focus)
{
    int k = rh_random_below(mover->random, mover->furnace_count);

    return ends[k] >= mover->walk->from && ends[k] >= focus - NEARBY && ends[k] <= focus + END_REACH
               ? k
               : RH_NO_FURNACE;
}

static void propose(const Mover *mover, int focus)
{
    RhWalk *walk = mover->walk;
    int i = rh_min(focus + rh_random_below(mover->random, NEARBY), walk->to - 1);
    int kind = rh_random_below(mover->random, 16);
    int starting = furnace_ending_near(mover, walk->first, focus);
    int ending = furnace_ending_near(mover, walk->last, focus);

    if (starting != RH_NO_FURNACE && (kind < START_TIME_MOVES || mover->furnace_count == 1)) {
        if (rh_uses(RH_PART_START_TIMES))
            shift_starts(mover,
                         rh_set_of(starting) | (kind % 2 ? rh_any_furnaces(walk->search) : 0));
    } else if (mover->furnace_count == 1) {
        return;
    } else if (starting != RH_NO_FURNACE && kind < START_TIME_MOVES + FIRST_BILLET_MOVES) {
        if (rh_uses(RH_PART_FIRST_BILLET))
            move_first_billet(mover, starting);
    } else if (ending != RH_NO_FURNACE && kind >= 16 - LAST_BILLET_MOVES) {
        if (rh_uses(RH_PART_LAST_BILLET))
            move_last_billet(mover, ending);
    } else {
        move_billets(mover, rh_max(i, walk->from));
    }
    free_earlier_starts(mover);
}

void rh_moves_propose(RhWalk *walk, int lanes)
{
    Mover mover = {.walk = walk,
                   .random = &walk->search->random,
                   .furnace = walk->current.furnace,
                   .furnace_count = walk->search->problem->furnace_count};
    int focus = rh_random_between(mover.random, walk->from - NEARBY / 2, walk->to - 3);

    for (; mover.lane < lanes; mover.lane++)
        for (int attempt = 0; attempt < ATTEMPTS && !(walk->lanes >> mover.lane & 1); attempt++)
            propose(&mover, focus);
}
