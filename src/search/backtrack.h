/* Looks for any valid schedule, for a plan so tight that moving billets about has found none. */
#ifndef REHEAT_SEARCH_BACKTRACK_H
#define REHEAT_SEARCH_BACKTRACK_H

#include "search/search.h"

/*
 * Begins from `choice` and changes it. Returns true if it then has a valid timing, and false after
 * a fixed count of work or when the host's time is spent.
 */
bool rh_backtrack_to_valid(RhSearch *search, RhChoice *choice);

/*
 * If the search's best choice overruns and no proof says that it must, tries to replace it with a
 * valid one. Says whether it did. The new choice is not searched for fuel.
 */
bool rh_search_backtrack(RhSearch *search);

#endif
