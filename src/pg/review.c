#include "pg/review.h"

#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"

#include "plan/hindsight.h"
#include "pg/errors.h"
#include "pg/read.h"
#include "pg/results.h"
#include "pg/settings.h"
#include "search/in_turn.h"
#include "search/options.h"

RH_FUNCTION(reheat_review);

/* Saving a recorded plan needs no search of its own, so its review must not hold it up for long. */
#define SAVED_REVIEW_LIMIT (10 * RH_SECOND)

typedef struct Review {
    const RhJob *job;
    const RhHost *host;
    const RhSlot *facts;
    RhFindings assumptions;
    bool was_cut_short;
} Review;

static bool keeps_rules(const RhHost *host, const RhPlan *plan, const RhSlot *slots)
{
    return rh_audit(host, plan, slots, NULL)->total == 0;
}

/* The better of the search's schedule and the plant's, of those that keep the rules. Or NULL. */
static const RhSlot *best_of(Review *review, RhPlan *plan)
{
    const RhHost *host = review->host;
    const RhRequest *asked = &review->job->request;
    RhRequest request = rh_request_default(RH_ALGORITHM_DE_TABU, asked->objective.kind);
    RhFindings ignored = {0};

    request.objective = asked->objective;
    request.seed = asked->seed;
    request.timed = asked->timed;
    plan->prompt_finish = rh_prompt_finish(host, plan);

    RhOutcome outcome = rh_solve(host, plan, &request, &ignored);

    review->was_cut_short = !request.timed && rh_poll(host) >= 1;
    if (outcome.slots)
        rh_verify(host, plan, outcome.slots, false);
    if (!keeps_rules(host, plan, review->facts))
        return outcome.slots;
    if (outcome.slots && rh_objective_value(host, plan, &request.objective, outcome.slots) <
                             rh_objective_value(host, plan, &request.objective, review->facts))
        return outcome.slots;
    rh_assume(host, &review->assumptions, "No schedule was found that betters the plant's own.");
    return review->facts;
}

/* Tries the plan's own rules first, with half of the time if the plant did not keep them. */
static const RhSlot *best_in_hindsight(Review *review, RhPlan *plan)
{
    RhCall *call = review->job->call;
    RhTime now = rh_call_elapsed(call), until = call->search_until;
    bool plant_kept_rules = keeps_rules(review->host, plan, review->facts);

    if (until != RH_UNSET)
        rh_call_limit_search(call, now, plant_kept_rules ? until : now + (until - now) / 2);

    const RhSlot *best = best_of(review, plan);

    if (best && !plant_kept_rules)
        rh_assume(review->host, &review->assumptions,
                  "The best schedule keeps rules that the plant broke, so it may burn more.");
    if (best)
        return best;

    RhPlan *loose = rh_hindsight_loosened(review->host, plan, review->facts, &review->assumptions);

    rh_call_limit_search(call, rh_call_elapsed(call), until);
    if (loose)
        best = best_of(review, loose);
    if (!best)
        rh_assume(review->host, &review->assumptions,
                  "No schedule was found that keeps the stops and the furnaces' limits, and ends "
                  "when the plant did. Check the columns behind the rules that the plant broke.");
    return best;
}

static void put_audit(RhRows *rows, const RhHost *host, const char *total, const char *by_rule,
                      const RhAudit *audit)
{
    RhFindings rules = {0};

    for (RhRule rule = 0; rule < RH_RULE_COUNT; rule++)
        if (audit->counts[rule] > 0)
            rh_findings_add(host, &rules,
                            (RhFinding){.message = rh_format(host, "%s: %d", rh_rule_name(rule),
                                                             audit->counts[rule])});
    rh_put_int(rows, total, audit->total);
    rh_put_findings(rows, by_rule, &rules);
}

/* Runs a query in the call's snapshot, and leaves SPI connected for the caller to read it. */
static void run_query(RhCall *call, const char *sql, int count, Oid *types, Datum *values)
{
    SPI_connect();
    if (SPI_execute_snapshot(SPI_prepare(sql, count, types), values, NULL, rh_snapshot(call),
                             InvalidSnapshot, true, false, 1) != SPI_OK_SELECT ||
        SPI_processed != 1)
        elog(ERROR, "could not run \"%s\"", sql);
}

/* A role whose rights are older than the table of readings gets its review without them. */
static void put_metered(RhRows *rows, RhCall *call, const char *line_id, RhWindow window)
{
    static const char *const columns[] = {"metered_fuel_m3", "metered_energy_gj",
                                          "metered_time_percent"};
    Oid table = get_relname_relid("reheat_meter_reading", call->schema);
    Oid types[] = {TEXTOID, TIMESTAMPTZOID, TIMESTAMPTZOID};
    Datum values[] = {CStringGetTextDatum(line_id), Int64GetDatum(window.starts_at),
                      Int64GetDatum(window.ends_at)};

    if (pg_class_aclcheck(table, GetUserId(), ACL_SELECT) != ACLCHECK_OK)
        return;
    run_query(call,
              psprintf("SELECT fuel_m3, energy_gj, covered_percent FROM %s($1, $2, $3)",
                       rh_qualified_name(call, "reheat__metered")),
              lengthof(types), types, values);
    for (int i = 0; i < (int)lengthof(columns); i++) {
        bool is_null;
        Datum value = SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, i + 1, &is_null);

        if (!is_null)
            rh_put_number(rows, columns[i], DatumGetFloat8(value));
    }
    SPI_finish();
}

static void put_review(RhRows *rows, const RhJob *job)
{
    const RhHost *host = &job->call->host;
    Review review = {.job = job, .host = host, .facts = rh_recorded_slots(host, job->plan)};
    RhPlan *hindsight = rh_hindsight_plan(host, job->plan, review.facts, &review.assumptions);
    RhPricedSchedule best = {.slots = best_in_hindsight(&review, hindsight)};

    /* Both are priced by the plan as it was entered, and from the same start. */
    RhPlan plan = *job->plan;

    plan.starts_at = hindsight->starts_at;

    RhPricedSchedule recorded = {review.facts, rh_price(host, &plan, review.facts)};

    rh_put_bigint(rows, "plan_id", plan.id);
    rh_put_text(rows, "objective", rh_objective_names[job->request.objective.kind]);
    rh_put_int(rows, "billets", recorded.price.billets);
    rh_put_number(rows, "mass_t", recorded.price.mass_t);
    rh_put_instant(rows, "starts_at", plan.starts_at);
    rh_put_totals(rows, "recorded_", &plan, &recorded.price);
    put_audit(rows, host, "violations", "broken_rules", job->recorded);
    if (best.slots) {
        best.price = rh_price(host, &plan, best.slots);
        rh_put_totals(rows, "best_", &plan, &best.price);
        rh_put_saving(rows, host, &plan, &recorded, &best);
        put_audit(rows, host, "best_violations", "best_broken_rules",
                  rh_audit(host, hindsight, best.slots, NULL));
    }
    put_metered(rows, job->call, plan.line_id, recorded.price.window);
    if (review.was_cut_short)
        rh_assume(host, &review.assumptions,
                  "The search was cut short. reheat_review may find a better schedule.");
    rh_put_findings(rows, "assumptions", &review.assumptions);
}

void rh_put_review_json(RhRows *rows, const char *column, const RhJob *job)
{
    RhCall *call = job->call;

    /* The installed SQL may be older than this library. */
    if (!OidIsValid(get_relname_relid("reheat_review_row", call->schema)))
        return;

    RhRows *review = rh_rows_of_type(call, "reheat_review_row");
    RhTime until = call->search_until;
    bool is_null;

    if (!job->request.timed) {
        RhTime most = rh_call_elapsed(call) + SAVED_REVIEW_LIMIT;

        if (rh_max_time_ms > 0)
            most = rh_earlier(most, rh_max_time_ms * RH_SECOND / 1000 / 2);
        until = until == RH_UNSET ? most : rh_earlier(until, most);
    }
    rh_call_limit_search(call, 0, until);
    put_review(review, job);

    Oid type = rh_rows_type(review);
    Datum row = rh_rows_datum(review);

    run_query(call, psprintf("SELECT %s($1)", rh_qualified_name(call, "reheat__review_json")), 1,
              &type, &row);

    Datum json = SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &is_null);

    rh_put_datum(rows, column, JSONBOID, SPI_datumTransfer(json, false, -1));
    SPI_finish();
}

static void refuse_unfinished(const RhPlan *plan)
{
    int left = 0;
    const char *first = NULL;

    for (int i = 0; i < plan->billet_count + plan->left_out_count; i++) {
        const RhBillet *billet = &plan->billets[i];

        if (billet->discharged_at == RH_UNSET && left++ == 0)
            first = billet->id;
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            first ? errmsg("cannot review plan %lld: billet \"%s\" has no recorded discharge",
                           (long long)plan->id, first)
                  : errmsg("cannot review plan %lld: it has no billets", (long long)plan->id),
            left > 1 ? errdetail("This is the first of %d.", left) : 0,
            first ? errhint("Move the finished billets to a plan of their own with reheat_split, "
                            "and review that.")
                  : 0);
}

Datum reheat_review(PG_FUNCTION_ARGS)
{
    RhCall *call = rh_call_begin(fcinfo);
    RhRows *rows = rh_rows_returned(call);
    const RhJob *job = rh_job_load(call, rh_arguments(call));
    RhFindings errors = {0};

    if (!job->recorded)
        refuse_unfinished(job->plan);
    rh_objective_check(&call->host, job->plan, &job->request.objective, &errors);
    rh_raise_error(&errors);
    put_review(rows, job);
    rh_rows_emit(rows);
    rh_call_end(call);
    return (Datum)0;
}
