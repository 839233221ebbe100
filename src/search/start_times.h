/* When each furnace should take its first billet, once every billet has its furnace. */
#ifndef REHEAT_SEARCH_START_TIMES_H
#define REHEAT_SEARCH_START_TIMES_H

#include "search/search.h"

/* Moves the starts downhill, to the second and by the exact formulas. Returns the score. */
RhScore rh_polish_start_times(RhSearch *search, RhChoice *choice);

/* The same, after a scan for the best valley: a billet's cooling is not convex in its wait. */
RhScore rh_best_start_times(RhSearch *search, RhChoice *choice);

#endif
