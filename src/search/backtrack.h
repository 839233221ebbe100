/* Looks for any valid schedule, for a plan so tight that moving billets about has found none. */
#ifndef REHEAT_SEARCH_BACKTRACK_H
#define REHEAT_SEARCH_BACKTRACK_H

#include "search/search.h"

/*
 * Begins from `choice` and changes it. Returns true if it then has a valid timing, and false after
 * a fixed count of work or when the host's time is spent.
 */
bool rh_backtrack_to_valid(RhSearch *search, RhChoice *choice);

#endif
