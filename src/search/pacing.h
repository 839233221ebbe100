/* First values for the billets' pacing, and the moves that change it. */
#ifndef REHEAT_SEARCH_PACING_H
#define REHEAT_SEARCH_PACING_H

#include "search/neighbourhood.h"

/* How much sooner than they must the cold billets are charged, and the hot ones. */
typedef struct RhLeads {
    int32_t cold, hot;
} RhLeads;

/* Cold billets just in time where their scale has a price. Otherwise nothing is put off. */
RhLeads rh_usual_leads(const RhSearch *search);

/* Gives a stretch these leads, and no holds. Does nothing to a choice without a pacing. */
void rh_pace(const RhProblem *problem, RhChoice *choice, RhStretch stretch, RhLeads leads);

/* Gives every billet the usual lead. */
void rh_pace_as_usual(const RhSearch *search, RhChoice *choice);

/* Changes the trial's pacing at the focus. */
void rh_pacing_propose(RhNeighbourhood *hood);

#endif
