#include "search/neighbourhood.h"

#include <string.h>

#include "plan/price.h"
#include "search/neighbour.h"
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

static void jump_from(RhNeighbourhood *hood, int from, const RhChoice *choice)
{
    rh_choice_copy_stretch(&hood->trial, choice, from, hood->horizon);
    rh_neighbour_take_all(hood, from);
}

void rh_neighbourhood_jump(RhNeighbourhood *hood, const RhChoice *choice)
{
    jump_from(hood, hood->from, choice);
}

/* The billets before this one are as the kernel last timed them. */
static int first_difference(const RhNeighbourhood *hood, const RhChoice *choice, int limit)
{
    const RhChoice *current = &hood->current;
    int i = 0;

    while (i < limit && choice->furnace[i] == current->furnace[i] &&
           choice->start[choice->furnace[i]] == current->start[choice->furnace[i]] &&
           (!current->pacing || !memcmp(&choice->pacing[i], &current->pacing[i], sizeof(RhPacing))))
        i++;
    return i;
}

void rh_neighbourhood_stage(RhNeighbourhood *hood, RhStretch stage, int horizon,
                            const RhChoice *choice)
{
    int from = stage.from;
    int changed =
        from > hood->from ? first_difference(hood, choice, rh_min(from, hood->horizon)) : 0;
    int finished = hood->search->problem->finished;

    /* No push goes far back from a stage, or one trial could take the whole plan. */
    if (hood->kernel)
        hood->kernel->frozen =
            rh_min(hood->kernel->frozen, rh_max(finished, changed - rh_tuning.push_reach));
    for (int k = 0; k < hood->search->problem->furnace_count; k++) {
        hood->first[k] = hood->first[k] < changed ? hood->first[k] : -1;
        hood->last[k] = rh_min(hood->last[k], horizon - 1);
    }
    hood->restricted = false;
    for (int i = from; i < stage.to; i++)
        hood->restricted |= rh_neighbourhood_allowed(hood, i) !=
                            rh_set_of(hood->search->problem->furnace_count) - 1;
    hood->from = from;
    hood->to = stage.to;
    hood->focus = stage.to - 1;
    hood->horizon = horizon;
    if (hood->kernel)
        hood->kernel->horizon = horizon;
    jump_from(hood, changed, choice);
    if (hood->kernel)
        hood->kernel->frozen = rh_max(finished, from - rh_tuning.push_reach);
}

/* With a beam, a push is not the same as having been that late from the first. A hold is. */
static void turn_pushes_into_holds(const RhNeighbourhood *hood, RhChoice *exported)
{
    const RhTask *tasks = hood->search->problem->tasks;
    const RhStep *billets = hood->kernel->billets;

    for (int i = 0; i < hood->horizon; i++) {
        int32_t free_at = rh_hold_counts_from(hood->search->problem, hood->discharge, i);

        if (billets[i].kept_least > tasks[i].earliest)
            exported->pacing[i].hold =
                rh_max(exported->pacing[i].hold, billets[i].kept_least - free_at);
    }
}

void rh_neighbourhood_export(RhNeighbourhood *hood, const RhChoice *choice, RhChoice *exported)
{
    const RhProblem *problem = hood->search->problem;

    rh_neighbourhood_jump(hood, choice);
    rh_choice_copy(problem, exported, choice);
    if (hood->kernel && exported->pacing)
        turn_pushes_into_holds(hood, exported);
    for (int k = 0; k < problem->furnace_count && hood->kernel && !exported->pacing; k++)
        if (hood->first[k] >= 0 && !problem->hearths[k].started)
            exported->start[k] = hood->first_charge[k];
}
