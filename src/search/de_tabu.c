#include "search/de_tabu.h"

#include "search/in_turn.h"
#include "search/start_times.h"
#include "search/tabu.h"

void rh_search_de_tabu(RhSearch *search)
{
    const RhProblem *problem = search->problem;
    RhWalk *walk = rh_walk_create(search, rh_tariff_suits(&search->request->objective));
    RhTabu tabu = rh_tabu_create(walk);
    RhChoice choice = rh_choice_create(search->host, problem);
    int from = rh_min(problem->finished, problem->count - 1);

    if (search->start)
        rh_choice_copy(problem, &choice, search->start);
    else
        rh_deal_in_turn(rh_timing_create(search->host, problem), &choice);
    rh_walk_stage(walk, from, problem->count, &choice);
    rh_tabu_search(&tabu, &choice,
                   &(RhBurst){from, problem->count, walk->trail ? 5000 : 500, 2.0, 0.02});
    rh_walk_jump(walk, &choice);
    rh_walk_export(walk, &choice);

    RhScore score = rh_polish_start_times(search, &choice, 32);

    rh_search_offer(search, &choice, &score);
    rh_search_generation(search, 0, 1);
}
