#include "search/jump.h"

#include <string.h>

#include "search/neighbour.h"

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
    const RhKernelBillet *billets = hood->kernel->billets;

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
