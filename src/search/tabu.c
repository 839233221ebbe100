/*
 * Each iteration prices a list of neighbours and moves to the best that is not tabu. Many moves
 * change no fuel at all, and one of those would always win over a small step uphill. So each
 * candidate gets a random bonus, and staying where it is competes too.
 */
#include "search/tabu.h"

#include "search/moves.h"

#define NO_LANE (-1)

/* The penalty for a second of mill idle, and how much more each graver kind of overrun weighs. */
#define STEPS_PER_OVERRUN_S 0.5
#define GRAVER 4

RhTabu rh_tabu_create(RhWalk *walk)
{
    const RhSearch *search = walk->search;

    return (RhTabu){.walk = walk,
                    .barred_until = RH_NEW(search->host, int64_t, search->problem->count),
                    .left = RH_NEW(search->host, uint8_t, search->problem->count)};
}

/* Close to exponential with mean 1, and needs no logarithm. */
static double bonus(RhRandom *random)
{
    uint64_t bits = rh_random_bits(random);

    return (__builtin_ctzll(bits | UINT64_C(1) << 32) + (double)(bits >> 48) * 0x1p-16) / 1.5;
}

/* How much worse a score is than the walk's own, with overrun as a penalty. */
static double worsening(const RhWalk *walk, const RhScore *score)
{
    const RhScore *own = &walk->score;
    int64_t overrun =
        GRAVER * (GRAVER * (score->overrun.max_residence - own->overrun.max_residence) +
                  score->overrun.due_at - own->overrun.due_at) +
        score->overrun.mill_idle - own->overrun.mill_idle;

    return score->value - own->value + walk->per_gj * (score->energy_gj - own->energy_gj) +
           walk->step * STEPS_PER_OVERRUN_S * (double)overrun;
}

/* The first billet that a lane moves, or -1. A move is known by this billet. */
static int first_moved(const RhWalk *walk, int lane)
{
    for (int i = walk->changed_from; i < walk->changed_to; i++)
        if (walk->furnace[i][lane] != walk->current.furnace[i])
            return i;
    return -1;
}

static bool is_tabu(const RhTabu *tabu, int lane)
{
    int i = first_moved(tabu->walk, lane);

    return i >= 0 && tabu->barred_until[i] > tabu->iteration &&
           tabu->walk->furnace[i][lane] == tabu->left[i];
}

static int choose_lane(const RhTabu *tabu, const RhScore *best, double noise)
{
    const RhWalk *walk = tabu->walk;
    double least = 0;
    int chosen = NO_LANE;

    for (unsigned rest = walk->lanes; rest != 0; rest &= rest - 1) {
        int lane = __builtin_ctz(rest);
        const RhScore *score = &walk->scores[lane];
        double key = worsening(walk, score) - noise * bonus(&walk->search->random);

        if (key <= least && (!is_tabu(tabu, lane) || rh_score_compare(score, best) < 0)) {
            least = key;
            chosen = lane;
        }
    }
    return chosen;
}

static void take(RhTabu *tabu, int lane)
{
    RhWalk *walk = tabu->walk;
    int i = first_moved(walk, lane);

    if (i >= 0) {
        tabu->barred_until[i] = tabu->iteration + 1 + walk->search->request->settings.tabu_tenure;
        tabu->left[i] = walk->current.furnace[i];
    }
    rh_walk_take(walk, lane);
}

/* Goes through the candidates a batch at a time, until one is taken. */
static void iterate(RhTabu *tabu, const RhScore *best, double noise)
{
    RhWalk *walk = tabu->walk;
    RhSearch *search = walk->search;

    for (int left = search->request->settings.tabu_candidates; left > 0; left -= RH_LANES) {
        rh_moves_propose(walk, rh_min(left, RH_LANES));
        rh_walk_price(walk, rh_overrun_is_zero(&walk->score.overrun));

        int lane = choose_lane(tabu, best, noise);

        if (lane != NO_LANE) {
            take(tabu, lane);
            return;
        }
        rh_walk_stay(walk);
        if (left > RH_LANES && rh_search_is_late(search))
            return;
    }
}

RhScore rh_tabu_search(RhTabu *tabu, RhChoice *choice, const RhBurst *burst)
{
    RhWalk *walk = tabu->walk;

    rh_walk_jump(walk, choice);

    RhScore best = walk->score;
    int64_t first_step = walk->steps;

    for (int done = 0; !rh_search_is_late(walk->search); done++) {
        double left = 1 - fmax(done, (double)(walk->steps - first_step) / burst->steps_each) /
                              burst->iterations;

        if (left <= 0)
            break;

        double noise = burst->last_noise + (burst->first_noise - burst->last_noise) * left * left;

        tabu->iteration++;
        iterate(tabu, &best, noise * walk->noise_step);
        if (rh_score_compare(&walk->score, &best) < 0) {
            best = walk->score;
            rh_choice_copy(walk->search->problem, choice, &walk->current);
        }
    }
    return best;
}
