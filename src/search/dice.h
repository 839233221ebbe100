/* Several small random numbers from one draw, since a move takes little longer than a draw. */
#ifndef REHEAT_SEARCH_DICE_H
#define REHEAT_SEARCH_DICE_H

#include "base/random.h"

/* The draws are independent while the product of their counts is well below 2^48. */
typedef struct RhDice {
    uint64_t bits;
} RhDice;

static inline RhDice rh_dice_throw(RhRandom *random)
{
    return (RhDice){rh_random_bits(random) >> 16};
}

/* From 0 to count - 1, for a count of up to 65,536. */
static inline int rh_dice_below(RhDice *dice, int count)
{
    uint64_t product = dice->bits * (uint64_t)count;

    dice->bits = product & ((UINT64_C(1) << 48) - 1);
    return (int)(product >> 48);
}

static inline int rh_dice_sign(RhDice *dice)
{
    return 2 * rh_dice_below(dice, 2) - 1;
}

/* From 1 to below 2^doublings, with each doubling as likely as the next. */
static inline int rh_dice_size(RhDice *dice, int doublings)
{
    int low = 1 << rh_dice_below(dice, doublings);

    return low + rh_dice_below(dice, low);
}

/* Likewise from 4 seconds to about an hour. */
static inline int32_t rh_dice_seconds(RhDice *dice)
{
    return 4 * rh_dice_size(dice, 10);
}

#endif
