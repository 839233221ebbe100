/*
 * The fuel equations as tables, for pricing many timings quickly.
 *
 * A cost is in m³ of the dearest furnace's fuel. It leaves out whatever no choice can change.
 * Nothing that is reported comes from here.
 */
#ifndef REHEAT_SEARCH_KERNEL_COST_TABLE_H
#define REHEAT_SEARCH_KERNEL_COST_TABLE_H

#include <string.h>

#include "search/search.h"

#define RH_LOSS_PIECES 64

typedef struct RhPiece {
    float kj, per_s; /* a straight line, from the curve's origin */
} RhPiece;

/*
 * The heat that a billet loses by waiting past its release. It has eight straight pieces to each
 * doubling of the time since `origin`, so the high bits of that time, as a float, count the pieces.
 */
typedef struct RhLossCurve {
    const RhPiece *pieces;
    int32_t origin;  /* a power of 2 before the release */
    int32_t longest; /* time since then. It loses no more after this. */
    int32_t first_piece;
} RhLossCurve;

/* What depends on both a billet and its furnace. */
typedef struct RhFitCost {
    float placing; /* what it costs over the billet's cheapest furnace */
    float per_overstay_s;
    int32_t discharge_gap, least_stay;
} RhFitCost;

typedef struct RhCostTable {
    const RhLossCurve *loss; /* for each billet */
    const RhFitCost *cells;
    ptrdiff_t furnace_count;
    double per_kj[RH_MAX_FURNACES];
    double per_span_s[RH_MAX_FURNACES]; /* over what holding the furnace would cost */
    double per_held_s[RH_MAX_FURNACES];
    double per_makespan_s;
    /* What one furnace costs while one billet is rolled: the size of a typical small gain. */
    double step;
} RhCostTable;

RhCostTable rh_cost_table_build(const RhSearch *search);

/* What a search pays for an overrun, where a typical small gain is `step`. */
double rh_overrun_penalty(const RhOverrun *overrun, double step);

static inline int32_t rh_loss_piece(float seconds)
{
    int32_t bits;

    memcpy(&bits, &seconds, sizeof bits);
    return bits >> 20;
}

static inline float rh_loss_at(const RhLossCurve *curve, int32_t charge)
{
    float seconds = (float)rh_min(charge - curve->origin, curve->longest);
    const RhPiece *piece = &curve->pieces[(uint32_t)(rh_loss_piece(seconds) - curve->first_piece)];

    return piece->kj + piece->per_s * seconds;
}

#endif
