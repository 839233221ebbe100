#include "search/evolution.h"

#include <limits.h>
#include <math.h>

#define DONORS 5

/* The paper knows only valid schedules. An hour of overrun counts as one unit of fitness. */
#define OVERRUN_UNIT_S 3600.0

typedef struct Population {
    RhSearch *search;
    const RhEvolution *evolution;
    const RhSpecies *species;
    int count;
    RhMember *members; /* ranked, best first, at the start of each generation */
    RhMember *trials;
} Population;

double rh_adaptive_f(const RhSettings *settings, double gap)
{
    double lambda = 0.1 * gap + 1e-14;

    return settings->f_max * fmax(gap / (lambda + gap), 1 - exp(-gap));
}

double rh_adaptive_cr(const RhSettings *settings, double gap)
{
    if (gap < 0)
        return settings->cr_const;
    return settings->cr_min + (settings->cr_max - settings->cr_min) / (1 + gap);
}

static double fitness(const Population *population, const RhScore *score)
{
    const RhOverrun *overrun = &score->overrun;

    return score->value / population->evolution->unit +
           (double)(overrun->max_residence + overrun->due_at + overrun->mill_idle) / OVERRUN_UNIT_S;
}

static double gap_to_best(const Population *population, const RhScore *score)
{
    const RhScore *best = &population->members[0].score;
    double gap = fabs(fitness(population, score) - fitness(population, best));

    return rh_score_compare(score, best) < 0 ? -gap : gap;
}

static bool must_stop(const Population *population)
{
    RhSearch *search = population->search;

    return search->stop_reason == RH_STOP_OPTIMAL || rh_search_is_late(search);
}

/* By insertion: it is stable, so the order is the same with every C library. */
static void rank(Population *population)
{
    RhMember *members = population->members;

    for (int i = 1; i < population->count; i++) {
        RhMember member = members[i];
        int place = i;

        for (; place > 0 && rh_score_compare(&member.score, &members[place - 1].score) < 0; place--)
            members[place] = members[place - 1];
        members[place] = member;
    }
}

static void initialise(Population *population)
{
    const RhSpecies *species = population->species;

    do {
        RhMember *member = &population->members[population->count];

        member->individual = species->create(species->context);
        species->initialise(species->context, member->individual, population->count++);
        member->score = species->score(species->context, member->individual);
    } while (population->count < population->evolution->settings.population &&
             !must_stop(population));
    rank(population);
}

/* Members that differ from each other and from the target. */
static void draw_donors(Population *population, int target, const void *donors[DONORS])
{
    int drawn[DONORS + 1] = {target};

    for (int count = 1; count <= DONORS;) {
        int seen = 0;

        drawn[count] = rh_random_below(&population->search->random, population->count);
        while (drawn[seen] != drawn[count])
            seen++;
        if (seen == count) {
            donors[count - 1] = population->members[drawn[count]].individual;
            count++;
        }
    }
}

static RhMutation choose_mutation(Population *population, int target)
{
    const RhSettings *settings = &population->evolution->settings;
    const RhMember *current = &population->members[target];
    const void *best = population->members[0].individual, *r[DONORS];

    draw_donors(population, target, r);
    switch (population->evolution->strategy) {
    case RH_STRATEGY_RAND_1:
        return (RhMutation){r[0], 1, {r[1]}, {r[2]}, settings->f};
    case RH_STRATEGY_BEST_1:
        return (RhMutation){best, 1, {r[0]}, {r[1]}, settings->f};
    case RH_STRATEGY_CURRENT_TO_BEST_1:
        return (RhMutation){
            current->individual, 2, {best, r[0]}, {current->individual, r[1]}, settings->f};
    case RH_STRATEGY_ADAPTIVE_RAND_2:
        break;
    }

    double f = rh_adaptive_f(settings, gap_to_best(population, &current->score));

    return (RhMutation){r[0], 2, {r[1], r[3]}, {r[2], r[4]}, f};
}

static double choose_cr(Population *population, void *mutant)
{
    const RhEvolution *evolution = population->evolution;

    if (evolution->strategy != RH_STRATEGY_ADAPTIVE_RAND_2)
        return evolution->settings.cr;

    RhScore score = population->species->score(population->species->context, mutant);

    return rh_adaptive_cr(&evolution->settings, gap_to_best(population, &score));
}

static void breed(Population *population, int target)
{
    const RhSpecies *species = population->species;
    RhMember *trial = &population->trials[target];
    RhMutation mutation = choose_mutation(population, target);

    if (!trial->individual)
        trial->individual = species->create(species->context);
    species->mutate(species->context, trial->individual, &mutation);
    species->cross(species->context, trial->individual, population->members[target].individual,
                   choose_cr(population, trial->individual));
    trial->score = species->score(species->context, trial->individual);
}

/* (42): a trial that is no worse takes the member's place. */
static void select_survivor(Population *population, int target)
{
    RhMember trial = population->trials[target], *member = &population->members[target];

    if (rh_score_compare(&trial.score, &member->score) <= 0) {
        population->trials[target] = *member;
        *member = trial;
    }
}

static void run_generation(Population *population)
{
    double share = population->evolution->settings.tabu_share;
    int elite = share > 0 ? (int)fmax(1, round(share * population->count)) : 0;
    int bred = 0;

    while (bred < population->count && !must_stop(population))
        breed(population, bred++);
    for (int target = 0; target < bred && !must_stop(population); target++)
        select_survivor(population, target);
    rank(population);
    for (int i = 0; i < elite && !must_stop(population); i++)
        population->species->improve(population->species->context, &population->members[i]);
    rank(population);
}

static bool agrees(const Population *population)
{
    const RhEvolution *evolution = population->evolution;

    return evolution->quorum > 0 && evolution->quorum <= population->count &&
           rh_overrun_is_zero(&population->members[0].score.overrun) &&
           gap_to_best(population, &population->members[evolution->quorum - 1].score) <
               evolution->agreement;
}

int rh_population_at(const RhEvolution *evolution, int generation)
{
    double first = evolution->settings.population, last = evolution->last_population;
    double left = 1 - (double)generation / evolution->settings.generations;

    return (int)(last + (first - last) * left * left);
}

void rh_evolve(RhSearch *search, const RhEvolution *evolution)
{
    const RhSettings *settings = &evolution->settings;
    int last = settings->generations > 0 ? settings->generations : INT_MAX - 1;
    Population population = {.search = search,
                             .evolution = evolution,
                             .species = &evolution->species,
                             .members = RH_NEW(search->host, RhMember, settings->population),
                             .trials = RH_NEW(search->host, RhMember, settings->population)};

    initialise(&population);
    rh_search_generation(search, 0);
    for (int generation = 1; generation <= last && !must_stop(&population); generation++) {
        if (evolution->last_population > 0)
            population.count = rh_min(population.count, rh_population_at(evolution, generation));
        run_generation(&population);
        rh_search_generation(search, (double)generation / last);
        if (agrees(&population))
            break;
    }
    rh_release(search->host, population.members);
    rh_release(search->host, population.trials);
}
