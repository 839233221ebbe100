/*
 * What a delay at the end of a stage costs the billets that the stage cannot see.
 *
 * Where the mill is behind the caster, one second lost keeps hundreds of later billets waiting.
 */
#ifndef REHEAT_SEARCH_LOOKOUT_H
#define REHEAT_SEARCH_LOOKOUT_H

#include "search/tariff.h"

typedef struct RhLookout {
    RhTiming *timing;
    int32_t *charge;
} RhLookout;

RhLookout rh_lookout_create(const RhSearch *search);

/* Ticks of lost heat for each second by which the billets before `horizon` leave later. */
double rh_lookout_price(RhLookout *lookout, const RhTariff *tariff, const RhChoice *choice,
                        int horizon);

#endif
