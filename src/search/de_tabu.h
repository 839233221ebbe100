/* Our algorithm: differential evolution for the structure, and tabu search for the detail. */
#ifndef REHEAT_SEARCH_DE_TABU_H
#define REHEAT_SEARCH_DE_TABU_H

#include "search/search.h"

void rh_search_de_tabu(RhSearch *search);

#endif
