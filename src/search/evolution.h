/*
 * The differential evolution that every algorithm runs: the paper's Figure 4.
 *
 * It decides who breeds, with what F and CR, and who survives. What an individual is, and how one
 * is mutated, crossed and improved, is left to a species.
 */
#ifndef REHEAT_SEARCH_EVOLUTION_H
#define REHEAT_SEARCH_EVOLUTION_H

#include "search/search.h"

typedef enum RhStrategy {
    RH_STRATEGY_ADAPTIVE_RAND_2, /* (35), with F and CR from (36) to (41) */
    RH_STRATEGY_RAND_1,
    RH_STRATEGY_BEST_1,
    RH_STRATEGY_CURRENT_TO_BEST_1
} RhStrategy;

/* The mutant is base + f·(plus − minus), for each of the differences. */
typedef struct RhMutation {
    const void *base;
    int differences;
    const void *plus[2], *minus[2];
    double f;
} RhMutation;

typedef struct RhMember {
    void *individual;
    RhScore score;
} RhMember;

/* A species counts its own evaluations, and offers the search what it finds. */
typedef struct RhSpecies {
    void *context;
    void *(*create)(void *context);
    void (*initialise)(void *context, void *individual, int index);
    void (*mutate)(void *context, void *mutant, const RhMutation *mutation);
    /* Turns the mutant into the trial: a share `cr` stays its own, the rest is the target's. */
    void (*cross)(void *context, void *mutant, const void *target, double cr);
    RhScore (*score)(void *context, void *individual);
    /* Tabu search. Leaves the member no worse. Needed only with a tabu_share. */
    void (*improve)(void *context, RhMember *member);
} RhSpecies;

typedef struct RhEvolution {
    RhSpecies species;
    RhStrategy strategy;
    RhSettings settings; /* a population of 6 or more; generations 0 runs until the time is spent */
    double unit;         /* the objective's value that counts as a fitness of 1 in (36) to (41) */
    /* If not 0, the worst die out until so many, 6 or more, are left for the last generation. */
    int last_population;
    /* If not 0, it ends once so many of the best are less than `agreement` apart in fitness. */
    int quorum;
    double agreement;
} RhEvolution;

/* Scores at least one individual, however late it is. A species may end it by RH_STOP_OPTIMAL. */
void rh_evolve(RhSearch *search, const RhEvolution *evolution);

/* How many breed in a generation, from 1 on, of a population that shrinks. */
int rh_population_at(const RhEvolution *evolution, int generation);

/* (36) to (38), for a target whose fitness is `gap` above the best. */
double rh_adaptive_f(const RhSettings *settings, double gap);

/* (40) and (41), for a mutant whose fitness is `gap` above the best, or below if negative. */
double rh_adaptive_cr(const RhSettings *settings, double gap);

#endif
