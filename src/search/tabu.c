/*
 * Each iteration prices neighbours until one is good enough and not tabu, and moves there. Many
 * moves change no fuel at all, and those alone would never lead over a hill. So each candidate gets
 * a random tolerance for being worse, which fades as the search goes on.
 */
#include "search/tabu.h"

#include "search/jump.h"
#include "search/moves.h"
#include "search/tuning.h"

/* Reading the clock after every trial would slow the search. */
#define STEPS_BETWEEN_POLLS 16384

RhTabu rh_tabu_create(RhNeighbourhood *hood)
{
    const RhSearch *search = hood->search;

    return (RhTabu){.hood = hood,
                    .barred_until = RH_NEW(search->host, int64_t, search->problem->count),
                    .left = RH_NEW(search->host, uint8_t, search->problem->count)};
}

/* Close to exponential with mean 1, and needs no logarithm. */
static double bonus(RhRandom *random)
{
    uint64_t bits = rh_random_bits(random);

    return (__builtin_ctzll(bits | UINT64_C(1) << 11) + (double)(bits >> 48) * 0x1p-16) / 1.5;
}

/* A move is known by the first billet that it moves, and is tabu if that goes back. */
static bool is_tabu(const RhTabu *tabu)
{
    const RhNeighbourhood *hood = tabu->hood;
    int i = hood->moved.from;

    return i < hood->moved.to && tabu->barred_until[i] > tabu->iteration &&
           hood->trial.furnace[i] == tabu->left[i];
}

static void take(RhTabu *tabu)
{
    RhNeighbourhood *hood = tabu->hood;
    int i = hood->moved.from;

    if (i < hood->moved.to) {
        tabu->barred_until[i] = tabu->iteration + 1 + hood->search->request->settings.tabu_tenure;
        tabu->left[i] = hood->current.furnace[i];
    }
    rh_neighbour_take(hood);
}

/* A tabu move is good enough only if it beats the best schedule of this search. */
static bool is_good_enough(const RhTabu *tabu, const RhScore *best, double noise)
{
    RhNeighbourhood *hood = tabu->hood;

    if (!is_tabu(tabu))
        return rh_neighbour_price(hood, noise * bonus(&hood->search->random));
    return rh_neighbour_price(hood, rh_neighbourhood_worsening(hood, best)) &&
           rh_score_compare(&hood->trial_score, best) < 0;
}

/* Says whether it has moved. It ends early when the count of steps reaches `until`. */
static bool iterate(RhTabu *tabu, const RhScore *best, double noise, int64_t until)
{
    RhNeighbourhood *hood = tabu->hood;

    tabu->iteration++;
    for (int left = hood->search->request->settings.tabu_candidates; left > 0; left--) {
        hood->steps += rh_tuning.trial_steps;
        rh_moves_propose(hood);
        if (rh_neighbour_mend(hood) && is_good_enough(tabu, best, noise)) {
            take(tabu);
            return true;
        }
        rh_neighbour_reject(hood);
        if (hood->steps >= until)
            break;
    }
    return false;
}

RhScore rh_tabu_search(RhTabu *tabu, RhChoice *choice, const RhTabuRun *run)
{
    RhNeighbourhood *hood = tabu->hood;

    rh_neighbourhood_jump(hood, choice);

    RhScore best = hood->score;
    int64_t first_step = hood->steps;
    int64_t polled = hood->steps - STEPS_BETWEEN_POLLS;

    for (int done = 0;; done++) {
        double left =
            1 - fmax(done / run->iterations, (double)(hood->steps - first_step) / run->steps);

        if (left <= 0)
            break;
        if (hood->steps >= polled + STEPS_BETWEEN_POLLS) {
            if (rh_search_is_late(hood->search))
                break;
            polled = hood->steps;
        }

        double noise = run->last_noise + (run->first_noise - run->last_noise) * left * left;

        if (iterate(tabu, &best, noise * hood->noise_step, polled + STEPS_BETWEEN_POLLS) &&
            rh_score_compare(&hood->score, &best) < 0) {
            best = hood->score;
            rh_choice_copy_stretch(choice, &hood->current, hood->from, hood->to);
        }
    }
    return best;
}
