/* de_tabu's constants. They decide how good a schedule is and how soon, never if it is valid. */
#ifndef REHEAT_SEARCH_TUNING_H
#define REHEAT_SEARCH_TUNING_H

/* Those that differ where billets are paced: the moves are then short, and the best is refined. */
typedef struct RhTuningByPace {
    double effort;                  /* a factor on all work */
    double staged_effort;           /* of evolving a long plan */
    double refine_effort;           /* of the tabu search on the best schedule */
    double warm_effort;             /* of adapting a stored run */
    double population, generations; /* for `usual_work`; more work buys more of each */
    double noise;                   /* a factor on all noise */
    double refine_noise;
    double margin;       /* a trial is given up when it is so many typical gains behind */
    double greedy_share; /* of the patterns deal by who is free soonest, and not in turn */
    int doublings;       /* a move reaches over at most 2 to this power of billets */
    int tail_percent;    /* of the exchanges go on to the stage's end */
    /* Near a furnace's first or last billet, so many moves shift its start, and that billet. */
    int start_percent, end_percent;
} RhTuningByPace;

typedef struct RhTuning {
    RhTuningByPace unpaced, paced;

    /* Work. A step times one billet on a plain line. An effort of 1 is a usual search. */
    double steps_per_billet; /* for an effort of 1 */
    /* What else takes time: a move, a push, a billet that needs care, and one on another line. */
    int trial_steps, push_steps, careful_steps, unpaced_percent;
    double decoder_effort; /* a factor without the kernel */
    double pilot_effort;   /* of a pass that compares furnaces or measures the speed */
    double pacing_effort;  /* of pacing given furnaces */
    double most_effort;    /* of one stage under a time limit */
    double usable_time;    /* of a time limit; the rest is a margin */
    double mending_iterations, mending_steps; /* of the last search on an overrun */
    int further_rounds; /* of searching before a plan with a beam is given up */

    /* A stored run is searched afresh if it lacks this share of billets, or gains this share. */
    double few_unknown_share, small_gain;

    /* Stages, in billets. */
    int usual_billets;   /* a single stage that is longer gets more work for each billet */
    int many_billets;    /* a plan that is longer gets less */
    int one_stage;       /* up to so many are searched at once */
    int stride, overlap; /* settled by a stage, and searched beyond those */
    int refine_stride, refine_horizon; /* moved at a time, and timed beyond those */
    int push_reach;                    /* how far before a stage mill_idle may push */
    int tail_billets;                  /* finished quickly to price a delay */
    int knot_billets;        /* the mill could roll so many between two knots of that price */
    double lasting_share;    /* of a delay lasts even where the mill will wait for arrivals */
    double steps_per_late_s; /* the penalty for a later deadline that a delay would break */
    double pooled_share; /* of the room that the guide leaves unused, a search will use so much */

    /* Evolution. More work buys more members, generations and tabu search, in equal parts. */
    double usual_work;                 /* in steps for each billet */
    double fitness_unit;               /* the gap that is 1 in (36) to (41), in typical gains */
    int quorum;                        /* it ends once so many members agree */
    double agreement;                  /* to within so many typical gains */
    double new_pattern, donor_stretch; /* chances of each kind of difference */
    double least_crossover;            /* added to CR, which (41) makes tiny for a poor mutant */
    double founder_share; /* the most of a stage that a member keeps from the stage before */

    /* Patterns. Each is the best of several: few keep the members diverse, many make them good. */
    int few_patterns, many_patterns, mutant_patterns;
    double opens_late, closes_early, stays_off; /* chances for each furnace but one */
    double fills_up;       /* that it takes every billet for a while before it closes */
    double at_a_run;       /* that it opens or closes where hot billets follow cold, or cold hot */
    double plain_on_beams; /* that all furnaces work throughout */
    double share_all;      /* that hot and cold billets share the furnaces */
    double by_run;         /* or else that each run has its own, and not each kind */
    double in_blocks;      /* that a furnace takes many billets in a row */
    int bias_doublings, change_doublings; /* of the seconds in RhDealing */

    /* Tabu search. Noise and penalties are in typical gains. */
    double start_length, elite_length; /* on a new member and on one of the best, beside a trial */
    double start_noise, trial_noise, elite_noise; /* at first */
    double last_noise;
    double mixed_noise, mixed_share; /* a factor, once so many billets are hot and so many cold */
    double time_noise_share;    /* a factor for a measure of time, which gains seconds at a move */
    double tie_share;           /* what fuel weighs where it only breaks ties */
    double steps_per_overrun_s; /* for mill_idle */
    int graver;                 /* a factor on that for each graver rule */
    int push_rounds;            /* how often one billet may push those before it */
    double lag_billets;         /* a trial is given up if it would push from so far behind */

    /* Moves. A reach of so many doublings is at most 2 to that power of billets. */
    int nearby;                   /* billets */
    int focus_percent;            /* of the moves take the focus one billet back */
    int behind_focus, end_window; /* where a furnace's first or last billet is near the focus */
    int end_doublings, deal_doublings;
    int deal_end_percent; /* of the moves of such a billet deal those around it again */
    int run_percent;      /* of the other deals begin by moving a run */
    int deal_before;      /* from up to so many before a last one */
    int exchange_percent, bunch_percent, deal_percent; /* the rest are swaps */
    int pacing_percent;                                /* of all moves change the pacing */
    int hold_percent, space_percent, set_lead_percent; /* the rest of those shift leads */
    int lead_doublings, hold_doublings;
} RhTuning;

extern const RhTuning rh_tuning;

#endif
