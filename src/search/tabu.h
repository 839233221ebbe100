/* de_tabu's tabu search. */
#ifndef REHEAT_SEARCH_TABU_H
#define REHEAT_SEARCH_TABU_H

#include "search/walk.h"

typedef struct RhTabu {
    RhWalk *walk;
    int64_t iteration;
    int64_t *barred_until; /* for each billet: when it may go back to the furnace that it left */
    uint8_t *left;
} RhTabu;

/* One run of the search. */
typedef struct RhBurst {
    double iterations; /* above 0 */
    double
        steps_each; /* it ends sooner if the iterations take more of the walk's steps than this */
    /* How much worse a move may be and still be taken, in the walk's steps. It falls as it goes. */
    double first_noise, last_noise;
} RhBurst;

RhTabu rh_tabu_create(RhWalk *walk);

/* Searches from the choice, and leaves in it the best that it met. Returns that one's score. */
RhScore rh_tabu_search(RhTabu *tabu, RhChoice *choice, const RhBurst *burst);

#endif
