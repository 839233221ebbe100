/* de_tabu's species: choices that breed by whole stretches, and that tabu search then mends. */
#ifndef REHEAT_SEARCH_BREEDER_H
#define REHEAT_SEARCH_BREEDER_H

#include "search/graft.h"

#include "search/tabu.h"

typedef struct RhBreeder {
    RhSearch *search;
    RhWalk *walk;
    RhTabu tabu;
    RhGrafter grafter;

    RhChoice best; /* of the present stage */
    RhScore best_score;
    RhChoice founder, spare;
    double burst; /* the iterations of one tabu search on a trial */
    double move_penalty;
    struct RhIndividual *individuals, **unused; /* a list that every stage uses again */
} RhBreeder;

RhBreeder *rh_breeder_create(RhSearch *search);

/* From now on, the other furnaces get only billets that are allowed nowhere else. */
void rh_breeder_work_with(RhBreeder *breeder, RhFurnaceSet working);

/*
 * Evolves the billets from `from` to `to`, beginning with `best` and leaving the result there.
 * `work` is the iterations of tabu search to spend, unless the request's options say otherwise.
 */
void rh_breed(RhBreeder *breeder, int from, int to, double work);

/* Scores a choice on the whole plan and by the exact formulas, and offers it to the search. */
void rh_breeder_offer(RhBreeder *breeder, const RhChoice *choice);

#endif
