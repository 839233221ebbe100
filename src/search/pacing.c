#include "search/pacing.h"

#include "search/dice.h"
#include "search/tuning.h"

/* No billet is charged early for the sake of one further behind than this. */
#define LOOK_AHEAD 256

RhLeads rh_usual_leads(const RhSearch *search)
{
    bool scales = search->request->objective.kind == RH_OBJECTIVE_TOTAL_COST;

    return (RhLeads){scales ? 0 : RH_ANY_LEAD, RH_ANY_LEAD};
}

/* A billet also goes in early enough for those behind it that heat for longer. */
void rh_pace(const RhProblem *problem, RhChoice *choice, RhStretch stretch, RhLeads leads)
{
    int32_t needed = 0; /* from the charge to the discharge, with the mill at full pace */

    for (int i = rh_min(problem->count, stretch.to + LOOK_AHEAD) - 1;
         i >= stretch.from && choice->pacing; i--) {
        const RhTask *task = &problem->tasks[i];
        int k = choice->furnace[i];
        int32_t stay = task->charged ? 0 : rh_least_stay(problem, i, k);
        int32_t door = problem->hearths[k].charge_gap / problem->furnace_count;

        needed = rh_max(stay, needed - rh_max(0, task->mill_gap - door));
        if (i < stretch.to)
            choice->pacing[i] =
                (RhPacing){.lead = rh_min(RH_ANY_LEAD,
                                          needed - stay + (task->cools ? leads.hot : leads.cold))};
    }
}

void rh_pace_as_usual(const RhSearch *search, RhChoice *choice)
{
    rh_pace(search->problem, choice, (RhStretch){0, search->problem->count},
            rh_usual_leads(search));
}

static int32_t clamp_s(int64_t seconds)
{
    return (int32_t)(seconds < 0 ? 0 : seconds > RH_ANY_LEAD ? RH_ANY_LEAD : seconds);
}

typedef struct Pacer {
    RhNeighbourhood *hood;
    const RhProblem *problem;
    RhPacing *pacing; /* the trial's */
    RhDice dice;
} Pacer;

/* The lead that the billet has in the current timing, which may be less than it is allowed. */
static int32_t present_lead(const Pacer *pacer, int i)
{
    const RhNeighbourhood *hood = pacer->hood;

    return rh_min(hood->current.pacing[i].lead,
                  hood->discharge[i] - hood->charge[i] -
                      rh_least_stay(pacer->problem, i, hood->current.furnace[i]));
}

/* The seconds that the mill now waits for a billet. */
static int32_t present_idle(const Pacer *pacer, int i)
{
    const int32_t *discharge = pacer->hood->discharge;

    return discharge[i] - rh_hold_counts_from(pacer->problem, discharge, i);
}

/* Leads change best in stretches: of all furnaces, or of one. */
static void change_leads(Pacer *pacer, int from, bool shifts)
{
    RhNeighbourhood *hood = pacer->hood;
    RhDice *dice = &pacer->dice;
    int to = rh_min(hood->to, from + rh_dice_size(dice, rh_tuning.lead_doublings));
    RhFurnaceSet furnaces =
        rh_dice_below(dice, 2) ? RH_ALL_FURNACES : rh_set_of(hood->current.furnace[from]);
    int32_t seconds = rh_dice_seconds(dice);

    if (shifts)
        seconds *= rh_dice_sign(dice);
    else if (rh_dice_below(dice, 2))
        seconds = rh_dice_below(dice, 2) ? 0 : RH_ANY_LEAD;
    rh_stretch_cover(&hood->repaced, from, to);
    for (int i = from; i < to; i++)
        if (rh_set_has(furnaces, hood->current.furnace[i]))
            pacer->pacing[i].lead = shifts ? clamp_s(present_lead(pacer, i) + seconds) : seconds;
}

static void set_hold(Pacer *pacer, int i, int32_t seconds)
{
    pacer->pacing[i].hold = rh_min(clamp_s(seconds), RH_MAX_SPAN_S);
    rh_stretch_cover(&pacer->hood->repaced, i, i + 1);
}

/* The next billet that the mill is held for, if one is near. */
static int next_held(const RhNeighbourhood *hood, int from)
{
    for (int i = from; i < rh_min(hood->to, from + 2 * rh_tuning.nearby); i++)
        if (hood->current.pacing[i].hold > 0)
            return i;
    return from;
}

/* Holds the mill longer or shorter. Half the time, a billet nearby makes up for that. */
static void change_hold(Pacer *pacer, int i)
{
    RhNeighbourhood *hood = pacer->hood;
    RhDice *dice = &pacer->dice;
    int32_t seconds = rh_dice_seconds(dice);

    if (rh_dice_below(dice, 2)) {
        i = next_held(hood, i);
        if (hood->current.pacing[i].hold > 0 && rh_dice_below(dice, 4) > 0)
            seconds = -rh_min(seconds, present_idle(pacer, i));
    }

    int other = i + rh_dice_size(dice, rh_tuning.hold_doublings) * rh_dice_sign(dice);

    if (rh_dice_below(dice, 2) && other < hood->to) {
        other = rh_max(other, hood->from);
        if (seconds > 0)
            other = next_held(hood, other);
        set_hold(pacer, other, present_idle(pacer, other) - seconds);
    }
    set_hold(pacer, i, present_idle(pacer, i) + seconds);
}

static void change_space(Pacer *pacer, int i)
{
    RhDice *dice = &pacer->dice;
    int32_t space = pacer->hood->current.pacing[i].space;
    int32_t seconds = rh_dice_seconds(dice) * (space > 0 ? rh_dice_sign(dice) : 1);

    pacer->pacing[i].space = clamp_s(space + seconds);
    rh_stretch_cover(&pacer->hood->repaced, i, i + 1);
}

void rh_pacing_propose(RhNeighbourhood *hood)
{
    Pacer pacer = {hood, hood->search->problem, hood->trial.pacing,
                   rh_dice_throw(&hood->search->random)};
    int kind = rh_dice_below(&pacer.dice, 100);

    if ((kind -= rh_tuning.hold_percent) < 0)
        change_hold(&pacer, hood->focus);
    else if ((kind -= rh_tuning.space_percent) < 0 && pacer.problem->has_beam)
        change_space(&pacer, hood->focus);
    else
        change_leads(&pacer, hood->focus, kind >= rh_tuning.set_lead_percent);
}
