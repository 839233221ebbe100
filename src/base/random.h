/* A seeded generator that gives the same numbers on every platform (the SplitMix64 method). */
#ifndef REHEAT_BASE_RANDOM_H
#define REHEAT_BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct RhRandom {
    uint64_t state; /* any value is a good seed */
} RhRandom;

static inline uint64_t rh_random_bits(RhRandom *random)
{
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);

    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return bits ^ (bits >> 31);
}

/* From 0 to count - 1. */
static inline int rh_random_below(RhRandom *random, int count)
{
    return (int)(((rh_random_bits(random) >> 32) * (uint64_t)count) >> 32);
}

/* From low to high, both included. */
static inline int rh_random_between(RhRandom *random, int low, int high)
{
    return low + rh_random_below(random, high - low + 1);
}

/* From 0 up to, but not including, 1. */
static inline double rh_random_share(RhRandom *random)
{
    return (double)(rh_random_bits(random) >> 11) * 0x1p-53;
}

static inline bool rh_random_chance(RhRandom *random, double probability)
{
    return rh_random_share(random) < probability;
}

#endif
