#include "search/neighbourhood.h"

#include "plan/price.h"
#include "search/tuning.h"

static void set_decoder_scale(RhNeighbourhood *hood)
{
    const RhProblem *problem = hood->search->problem;
    const RhObjective *objective = &hood->search->request->objective;
    const RhFurnace *furnace = problem->plan->furnaces;
    double rolling_s = 0, heating_s = 0;

    for (int i = 0; i < problem->count; i++) {
        rolling_s += (double)problem->tasks[i].rolling / problem->count;
        heating_s += rh_max(1, problem->tasks[i].heating);
    }

    double standing_m3 = fmax(1e-9, rolling_s * rh_standing_m3_s(furnace));

    if (rh_objective_is_fuel(objective))
        hood->step = standing_m3 * rh_objective_per_m3(objective, furnace);
    else if (objective->kind == RH_OBJECTIVE_MATCHING)
        hood->step = rolling_s / heating_s * fmax(fabs(objective->c1), objective->c2);
    else
        hood->step = rolling_s;
    hood->step = fmax(hood->step, 1e-12);
    hood->noise_step =
        hood->step * (rh_objective_is_fuel(objective) ? 1 : rh_tuning.time_noise_share);
    hood->per_gj = rh_tuning.tie_share * hood->step / (standing_m3 * rh_gj_per_m3(furnace));
}

/* Where hot and cold billets mix, whole runs must change furnaces, and the hills are higher. */
static double noise_for_mix(const RhProblem *problem)
{
    int hot = 0;

    for (int i = 0; i < problem->count; i++)
        hot += problem->tasks[i].cools;

    double fewer = (double)rh_min(hot, problem->count - hot) / problem->count;

    return 1 + (rh_tuning.mixed_noise - 1) * fmin(1, fewer / rh_tuning.mixed_share);
}

RhNeighbourhood *rh_neighbourhood_create(RhSearch *search, bool uses_kernel)
{
    const RhHost *host = search->host;
    const RhProblem *problem = search->problem;
    RhNeighbourhood *hood = RH_NEW(host, RhNeighbourhood, 1);

    hood->search = search;
    hood->tuning = rh_search_is_paced(search) ? &rh_tuning.paced : &rh_tuning.unpaced;
    hood->working = rh_set_of(problem->furnace_count) - 1;
    hood->current = rh_search_new_choice(search);
    hood->trial = rh_search_new_choice(search);
    hood->open = RH_NEW(host, RhFurnaceSet, problem->count);
    hood->charge = RH_NEW(host, int32_t, problem->count);
    hood->discharge = RH_NEW(host, int32_t, problem->count);
    hood->moved = hood->repaced = hood->restarted = RH_NO_STRETCH;
    if (uses_kernel) {
        hood->kernel = rh_kernel_create(search, &hood->trial);
        hood->step = hood->noise_step = hood->kernel->costs.step;
    } else {
        set_decoder_scale(hood);
        hood->per_move = rh_search_move_penalty(search);
    }
    hood->noise_step *= hood->tuning->noise * (hood->current.pacing ? 1 : noise_for_mix(problem));
    return hood;
}
