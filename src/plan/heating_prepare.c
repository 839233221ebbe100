/* Tabulates, before any search, how each billet cools and how long it then takes to heat. */
#include "plan/heating.h"

#include <math.h>
#include <string.h>

#include "plan/heating_polyline.h"
#include "plan/hurry.h"
#include "thermal/cooling.h"
#include "thermal/heating_estimate.h"

/* These cover how far the heating table may fall short of the direct calculation. */
#define ONE_ZONE_MARGIN 0.0125
#define ZONES_MARGIN 0.02

/* How far a polyline may rise above that, so that it needs few knots. */
#define POLYLINE_SLACK 0.01

/* A polyline with more knots gets more slack. Its billet arrives near its target. */
#define MOST_CURVE_KNOTS 20
#define MOST_DOUBLINGS 7

/*
 * Each sampled wait is double the last until the charge temperature has moved EARLY_PLACES on its
 * scale, and then a fifth longer, but none moves it further than MOST_PLACE_STEP.
 */
#define EARLY_PLACES 0.05
#define WAIT_GROWTH_DIVISOR 5
#define MOST_PLACE_STEP 0.2

/* The last sample is one that is this near to where the billet ends. */
#define COOLED_C 1.0

/* Once this share of the time limit is spent, a plan that may hurry gets estimates. */
#define HURRY_AT 0.5

typedef struct RhPreparer {
    const RhHost *host;
    const RhPlan *plan;
    RhFindings *findings;
    RhMaterial *materials; /* one for each steel, or NULL until one is needed */
    int furnace_count;
    RhFurnaceZone whole_furnace[RH_MAX_FURNACES];
    RhZones zones[RH_MAX_FURNACES];
    int first_alike[RH_MAX_FURNACES]; /* the first furnace with the same zones */
    RhHeatingTable *tables[RH_MAX_FURNACES];
    RhCoolingTable *cooling; /* like those, NULL until it is needed */
    bool may_hurry;
    RhTime widest_gap; /* between the two polylines of any estimate; 0 if there is none */
} Preparer;

/* The part of a billet's wait for which conduction gives the heating time. */
typedef struct Descent {
    RhSamples samples;
    double places[RH_MAX_SAMPLES]; /* of the charge temperatures, on the billet's RhChargeScale */
} Descent;

static const RhMaterial *materials(Preparer *preparer)
{
    if (!preparer->materials) {
        preparer->materials = RH_NEW(preparer->host, RhMaterial, RH_STEEL_KINDS);
        for (int steel = 0; steel < RH_STEEL_KINDS; steel++)
            rh_material_of_steel(&preparer->materials[steel], (RhSteel)steel);
    }
    return preparer->materials;
}

static void find_zones(Preparer *preparer, int furnace)
{
    const RhPlan *plan = preparer->plan;
    RhZones *zones = preparer->zones;
    int alike = 0;

    preparer->whole_furnace[furnace] =
        (RhFurnaceZone){plan->furnaces[furnace].heat.furnace_temp_c, RH_DEFAULT_ABSORPTION, 1};
    zones[furnace] = (RhZones){1, &preparer->whole_furnace[furnace]};
    if (plan->heating_tables && plan->heating_tables->zones[furnace].count > 0)
        zones[furnace] = plan->heating_tables->zones[furnace];
    while (!rh_zones_equal(&zones[alike], &zones[furnace]))
        alike++;
    preparer->first_alike[furnace] = alike;
}

static void tabulate_cooling(Preparer *preparer, RhBillet *billet)
{
    const RhPlan *plan = preparer->plan;

    billet->cooling = NULL;
    if (plan->cooling_model != RH_COOLING_CONDUCTION ||
        billet->arrival_temp_c <= plan->ambient_temp_c || billet->cooling_factor == 0)
        return;

    RhCoolingShape shape = rh_cooling_shape(billet->thickness_mm, billet->width_mm,
                                            billet->length_mm, billet->cooling_factor);

    if (!preparer->cooling)
        preparer->cooling =
            rh_cooling_table_create(preparer->host, materials(preparer), plan->ambient_temp_c);
    billet->cooling =
        rh_cooling_curve(preparer->cooling, billet->steel, shape, billet->arrival_temp_c);
}

static void refuse(const Preparer *preparer, const RhBillet *billet, RhFinding finding)
{
    finding.rule = "heating_time";
    finding.billet_id = billet->id;
    rh_findings_add(preparer->host, preparer->findings, finding);
}

static void refuse_classes(const Preparer *preparer, const RhBillet *billet, int count)
{
    refuse(preparer, billet,
           (RhFinding){.severity = RH_ERROR_LIMIT,
                       .message = rh_format(preparer->host,
                                            "billet \"%s\" has standard heating times for %d "
                                            "charge temperatures, more than the limit of %d",
                                            billet->id, count, RH_MAX_CHARGE_CLASSES),
                       .hint = "Merge rows of reheat_standard_heating_time."});
}

static void refuse_section(const Preparer *preparer, const RhBillet *billet, RhSection section)
{
    const RhHost *host = preparer->host;

    refuse(preparer, billet,
           (RhFinding){.severity = RH_ERROR_DATA,
                       .message = rh_format(host,
                                            "cannot derive a heating time for billet \"%s\", "
                                            "which is %g mm thick",
                                            billet->id, section.thickness_mm),
                       .detail = rh_format(host, "The conduction model takes %g to %g mm.",
                                           RH_MIN_SECTION_MM, RH_MAX_SECTION_MM),
                       .hint = "Give its sizes in mm, or give it a heating_time."});
}

static void refuse_target(const Preparer *preparer, const RhBillet *billet, int furnace)
{
    const RhHost *host = preparer->host;
    const RhZones *zones = &preparer->zones[furnace];
    bool zoned = zones->items != &preparer->whole_furnace[furnace];

    refuse(preparer, billet,
           (RhFinding){
               .severity = RH_ERROR_DATA,
               .message = rh_format(
                   host, "billet \"%s\" cannot reach its target of %g C in furnace \"%s\"",
                   billet->id, billet->target_temp_c, preparer->plan->furnaces[furnace].id),
               .detail = rh_format(host, "%s is %g C, and must be at least %g C above the target.",
                                   zoned ? "The furnace's last zone" : "Its furnace_temp_c",
                                   rh_zones_last_c(zones), RH_LEAST_HEAD_C),
               .hint = "Correct either temperature, give the billet a heating_time, or leave the "
                       "furnace out of its allowed_furnaces."});
}

static bool reaches(const Preparer *preparer, const RhBillet *billet, int furnace)
{
    return rh_zones_reach(&preparer->zones[furnace], billet->target_temp_c);
}

/*
 * A furnace that reaches the billet's target. Those that it may enter all must. Otherwise this
 * gives RH_NO_FURNACE, with an error unless the billet is history.
 */
static int able_furnace(const Preparer *preparer, const RhBillet *billet)
{
    const RhPlan *plan = preparer->plan;
    RhFurnaceSet open = billet->charged_furnace != RH_NO_FURNACE
                            ? (RhFurnaceSet)1 << billet->charged_furnace
                            : rh_billet_furnaces(plan, billet);
    int able = RH_NO_FURNACE;

    for (int k = 0; k < preparer->furnace_count && able == RH_NO_FURNACE; k++) {
        if (reaches(preparer, billet, k))
            able = k;
    }
    for (int k = 0; k < preparer->furnace_count; k++) {
        if (reaches(preparer, billet, k) || !(open >> k & 1 || (!open && able == RH_NO_FURNACE)))
            continue;
        if (billet->discharged_at == RH_UNSET)
            refuse_target(preparer, billet, k);
        return RH_NO_FURNACE;
    }
    return able;
}

/* The first whole second after `wait_s` at which the billet is below `temp_c`, as it ends up. */
static int32_t wait_until_below(const RhPlan *plan, const RhBillet *billet, int32_t wait_s,
                                double temp_c)
{
    int32_t below_s = RH_ENDLESS_WAIT_S;

    while (below_s - wait_s > 1) {
        int32_t middle_s = wait_s + (below_s - wait_s) / 2;

        if (rh_charge_temp(plan, billet, middle_s) < temp_c)
            below_s = middle_s;
        else
            wait_s = middle_s;
    }
    return below_s;
}

/* Adds a step for each class that it passes. Returns the wait at which it leaves them, or -1. */
static int32_t add_standard_steps(const RhPlan *plan, const RhBillet *billet,
                                  const RhChargeClasses *classes, RhKnots *knots)
{
    double final_c = rh_charge_temp(plan, billet, RH_ENDLESS_WAIT_S);
    int32_t wait_s = 0;

    for (int i = 0; i < classes->count; i++) {
        const RhStandardTime *row = classes->rows[i];

        if (rh_charge_temp(plan, billet, wait_s) < row->min_charge_temp_c)
            continue;
        rh_knots_add_step(knots, wait_s, rh_seconds(row->heating_time));
        if (final_c >= row->min_charge_temp_c)
            return -1;
        wait_s = wait_until_below(plan, billet, wait_s, row->min_charge_temp_c);
    }
    return wait_s;
}

/* Adds the sample after the last, near enough for the heating time to be straight between them. */
static double add_sample(const RhPlan *plan, const RhBillet *billet, const RhChargeScale *scale,
                         Descent *descent)
{
    int last = descent->samples.count - 1;
    int32_t wait_s = descent->samples.wait_s[last];
    bool early = descent->places[last] - descent->places[0] < EARLY_PLACES;
    int32_t step_s = 1 + (early ? wait_s : wait_s / WAIT_GROWTH_DIVISOR);

    for (step_s = (int32_t)rh_earlier(step_s, RH_ENDLESS_WAIT_S - wait_s);; step_s /= 2) {
        double temp_c = rh_charge_temp(plan, billet, wait_s + step_s);
        double place = rh_charge_place(scale, temp_c);

        if (place - descent->places[last] <= MOST_PLACE_STEP || step_s == 1) {
            descent->samples.wait_s[descent->samples.count] = wait_s + step_s;
            descent->places[descent->samples.count++] = place;
            return temp_c;
        }
    }
}

static void sample_descent(Preparer *preparer, const RhBillet *billet, int32_t wait_s,
                           Descent *descent)
{
    const RhPlan *plan = preparer->plan;
    RhChargeScale scale =
        rh_charge_scale(&materials(preparer)[billet->steel], billet->target_temp_c);
    double temp_c = rh_charge_temp(plan, billet, wait_s);
    double final_c = rh_charge_temp(plan, billet, RH_ENDLESS_WAIT_S);

    descent->samples.count = 1;
    descent->samples.wait_s[0] = wait_s;
    descent->places[0] = rh_charge_place(&scale, temp_c);
    while (temp_c > final_c + COOLED_C && descent->samples.count < RH_MAX_SAMPLES)
        temp_c = add_sample(plan, billet, &scale, descent);
    descent->places[descent->samples.count - 1] = rh_charge_place(&scale, final_c);
}

static RhPolyline keep(const RhHost *host, const RhKnots *knots)
{
    RhKnot *items = RH_NEW(host, RhKnot, knots->count);

    memcpy(items, knots->items, sizeof(RhKnot) * (size_t)knots->count);
    return (RhPolyline){knots->count, items};
}

/* The standard steps in `knots`, carried on along a multiple of the curve. */
static RhPolyline follow(const RhHost *host, RhKnots *knots, Descent *descent,
                         const RhHeatingCurve *curve, double factor, int most_doublings)
{
    RhSamples *samples = &descent->samples;
    int steps = knots->count;

    for (int i = 0; i < samples->count; i++)
        samples->heating_s[i] =
            fmin(factor * rh_heating_curve_at(curve, descent->places[i]), RH_MAX_SPAN_S);
    for (int doublings = 0; doublings <= most_doublings; doublings++) {
        knots->count = steps;
        rh_knots_follow(knots, samples, ldexp(POLYLINE_SLACK, doublings));
        if (knots->count - steps <= MOST_CURVE_KNOTS)
            break;
    }

    RhPolyline polyline = keep(host, knots);

    knots->count = steps;
    return polyline;
}

/* One billet's polylines in one furnace. They are the same unless they are estimates. */
typedef struct Bounds {
    RhPolyline least, most;
} Bounds;

/* No less than the gap at any wait, since neither polyline falls. */
static RhTime widest_gap(const Bounds *bounds, const RhSamples *samples)
{
    RhTime gap_s = 0;

    for (int i = 0; i < samples->count; i++)
        gap_s =
            rh_later(gap_s, rh_polyline_at(&bounds->most, samples->wait_s[i]) -
                                rh_polyline_at(&bounds->least, samples->wait_s[i > 0 ? i - 1 : 0]));
    return gap_s * RH_SECOND;
}

static Bounds derive_bounds(Preparer *preparer, const RhBillet *billet, int furnace,
                            Descent *descent, RhKnots *knots)
{
    const RhHost *host = preparer->host;
    const RhZones *zones = &preparer->zones[furnace];
    RhHeatingTable **table = &preparer->tables[furnace];
    RhHeatingQuery query = {billet->steel, rh_section(billet->thickness_mm, billet->width_mm),
                            billet->target_temp_c, descent->places[0],
                            descent->places[descent->samples.count - 1]};
    double factor = 1 + (zones->count == 1 ? ONE_ZONE_MARGIN : ZONES_MARGIN);
    double error = preparer->may_hurry && billet->charged_at == RH_UNSET
                       ? rh_estimate_error(zones, &query)
                       : INFINITY;
    RhHeatingCurve curve;

    if (!*table)
        *table = rh_heating_table_create(host, materials(preparer), *zones);
    if (!rh_heating_curve(*table, &query, isfinite(error) ? HURRY_AT : INFINITY, &curve)) {
        error += descent->samples.count > 1 ? POLYLINE_SLACK : 0;
        curve = rh_estimate_curve(*table, zones, query);

        Bounds bounds = {
            follow(host, knots, descent, &curve, factor * (1 - error), 0),
            follow(host, knots, descent, &curve, factor * (1 + error), MOST_DOUBLINGS)};
        RhTime gap = widest_gap(&bounds, &descent->samples);

        /* The gap comes off max_overstay, of which half must be left. */
        if (gap <= preparer->plan->max_overstay / 2) {
            preparer->widest_gap = rh_later(preparer->widest_gap, gap);
            return bounds;
        }
        rh_heating_curve(*table, &query, INFINITY, &curve);
    }

    RhPolyline polyline = follow(host, knots, descent, &curve, factor, MOST_DOUBLINGS);

    return (Bounds){polyline, polyline};
}

static void share_polyline(const Preparer *preparer, const RhKnots *knots, RhPolyline *polylines)
{
    polylines[0] = keep(preparer->host, knots);
    for (int k = 1; k < preparer->furnace_count; k++)
        polylines[k] = polylines[0];
}

/* A furnace that is closed to the billet and too cool for it still needs a polyline, so it borrows.
 */
static void derive_polylines(Preparer *preparer, RhBillet *billet, int able, int32_t wait_s,
                             RhKnots *knots, RhPolyline *polylines)
{
    Bounds bounds[RH_MAX_FURNACES] = {0};
    RhPolyline least[RH_MAX_FURNACES];
    bool estimated = false;
    Descent descent;

    sample_descent(preparer, billet, wait_s, &descent);
    for (int k = 0; k < preparer->furnace_count; k++) {
        int source = preparer->first_alike[reaches(preparer, billet, k) ? k : able];

        if (bounds[source].most.count == 0)
            bounds[source] = derive_bounds(preparer, billet, source, &descent, knots);
        polylines[k] = bounds[source].most;
        least[k] = bounds[source].least;
        estimated |= least[k].knots != polylines[k].knots;
    }
    if (estimated)
        billet->least_polylines =
            memcpy(RH_NEW(preparer->host, RhPolyline, preparer->furnace_count), least,
                   sizeof(RhPolyline) * (size_t)preparer->furnace_count);
}

/* Returns a furnace in which the model can heat the billet, or RH_NO_FURNACE as able_furnace. */
static int check_conduction(const Preparer *preparer, const RhBillet *billet)
{
    RhSection section = rh_section(billet->thickness_mm, billet->width_mm);

    if (section.thickness_mm >= RH_MIN_SECTION_MM && section.thickness_mm <= RH_MAX_SECTION_MM)
        return able_furnace(preparer, billet);
    if (billet->discharged_at == RH_UNSET)
        refuse_section(preparer, billet, section);
    return RH_NO_FURNACE;
}

static void build_polylines(Preparer *preparer, RhBillet *billet)
{
    RhChargeClasses classes = rh_charge_classes(preparer->plan->heating_tables, billet);
    RhPolyline *polylines = RH_NEW(preparer->host, RhPolyline, preparer->furnace_count);
    RhKnots knots;

    billet->polylines = polylines;
    billet->least_polylines = NULL;
    knots.count = 0;
    if (classes.count > RH_MAX_CHARGE_CLASSES) {
        refuse_classes(preparer, billet, classes.count);
        return;
    }

    int32_t wait_s = add_standard_steps(preparer->plan, billet, &classes, &knots);
    int able = wait_s < 0 ? RH_NO_FURNACE : check_conduction(preparer, billet);

    if (able != RH_NO_FURNACE) {
        derive_polylines(preparer, billet, able, wait_s, &knots, polylines);
        return;
    }
    /* History is never an error: where the model has no answer, the stay was long enough. */
    if (wait_s >= 0 && billet->discharged_at != RH_UNSET)
        rh_knots_add_step(&knots, wait_s,
                          fmax(1, floor(rh_seconds(billet->discharged_at - billet->charged_at))));
    share_polyline(preparer, &knots, polylines);
}

static void release(Preparer *preparer)
{
    for (int k = 0; k < preparer->furnace_count; k++) {
        if (preparer->tables[k])
            rh_heating_table_release(preparer->tables[k]);
    }
    if (preparer->cooling)
        rh_cooling_table_release(preparer->cooling);
    if (preparer->materials)
        rh_release(preparer->host, preparer->materials);
    rh_release(preparer->host, preparer);
}

void rh_heating_prepare(const RhHost *host, RhPlan *plan, RhFindings *findings)
{
    Preparer *preparer = RH_NEW(host, Preparer, 1);

    *preparer = (Preparer){.host = host,
                           .plan = plan,
                           .findings = findings,
                           .furnace_count = plan->furnace_count,
                           .may_hurry = rh_hurry_is_safe(plan)};
    for (int k = 0; k < preparer->furnace_count; k++)
        find_zones(preparer, k);
    for (int i = 0; i < plan->billet_count; i++) {
        RhBillet *billet = &plan->billets[i];

        rh_poll_at(host, i);
        tabulate_cooling(preparer, billet);
        if (billet->heating_time == RH_UNSET) {
            rh_poll(host);
            build_polylines(preparer, billet);
        }
        if (billet->least_polylines)
            plan->hurry = preparer;
    }
    plan->overstay_cut = preparer->widest_gap;
    plan->max_overstay -= plan->overstay_cut;
    if (!plan->hurry)
        release(preparer);
}

/* It adds no finding, since each of these billets has had a time before. */
void rh_heating_finish(RhPlan *plan, int most)
{
    Preparer *preparer = plan->hurry;

    preparer->may_hurry = false;
    for (int i = 0; i < plan->billet_count; i++) {
        if (!plan->billets[i].least_polylines)
            continue;
        if (most-- == 0)
            return;
        rh_poll(preparer->host);
        build_polylines(preparer, &plan->billets[i]);
    }
    plan->max_overstay += plan->overstay_cut;
    plan->overstay_cut = 0;
    plan->hurry = NULL;
    release(preparer);
}
