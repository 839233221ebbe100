/* Puts a schedule into rows. Any row type will do that shares columns with the named ones. */
#ifndef REHEAT_PG_RESULTS_H
#define REHEAT_PG_RESULTS_H

#include "pg/job.h"
#include "pg/rows.h"

/* The columns of reheat_schedule_row, for one billet. */
void rh_put_schedule_row(RhRows *rows, const RhPlan *plan, const RhSlot *slots,
                         const RhPrice *price, int billet, const char *status);

/*
 * The columns of reheat_summary_row; and baseline_co2_t, baseline_cost, baseline_mu1 and
 * baseline_mu2 for a type that has them.
 */
void rh_put_summary(RhRows *rows, const RhSolution *solution, const RhComparison *comparison);

/* "feasible" or "relaxed". */
const char *rh_solution_status(const RhSolution *solution);

#endif
