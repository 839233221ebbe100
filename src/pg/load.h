/* From the tables to a plan. */
#ifndef REHEAT_PG_LOAD_H
#define REHEAT_PG_LOAD_H

#include "pg/call.h"

#include "model/plan.h"

/*
 * Loads a plan, not yet prepared, and adds an error for each row that points at nothing. Returns
 * NULL after an error that leaves no plan to work on. Raises P0002 if there is no such plan.
 *
 * Stops and outages that end before the plan begins are left out, unless they end after `since`.
 * `as_of` and `since` may be RH_UNSET.
 */
RhPlan *rh_load_plan(RhCall *call, int64 plan_id, RhTime as_of, RhTime since, RhFindings *findings);

/* The index of a furnace, or RH_NO_FURNACE. */
int rh_furnace_index(const RhPlan *plan, const char *furnace_id);

/* Finds billets by id. Build it after the order is mended. */
typedef struct RhBilletIndex RhBilletIndex;

RhBilletIndex *rh_index_billets(const RhHost *host, const RhPlan *plan);

/* The billet's place in the plan, or -1. */
int rh_billet_index(const RhBilletIndex *index, const char *billet_id);

#endif
