#include "thermal/conduction.h"

#include <math.h>

/* In a section wider than this many thicknesses, the narrow faces no longer matter. */
#define WIDEST_ASPECT 1000.0

/* Of the longest step after which no node can have overshot its neighbours. */
#define STEP_SHARE 0.95

#define STEPS_PER_POLL 64
#define SETTLED_J_KG 1e-3

/* A 200 mm slab in a furnace at 1250 °C has about this Biot number, with this conductivity. */
#define THICK_BIOT 2.0
#define HOT_STEEL_W_MK 27.0

RhSection rh_section(double one_side_mm, double other_side_mm)
{
    return (RhSection){fmin(one_side_mm, other_side_mm), fmax(one_side_mm, other_side_mm)};
}

/* How much the flux changes for each kelvin of a face at this temperature. */
static double transfer_w_m2k(const RhSurroundings *surroundings, double temp_c)
{
    double kelvin = temp_c + RH_ZERO_C_IN_K;

    return 4 * RH_STEFAN_BOLTZMANN * surroundings->absorption * kelvin * kelvin * kelvin +
           surroundings->convection_w_m2k;
}

int rh_cells_for(RhSection section, const RhSurroundings *hottest, int thick_cells)
{
    double biot =
        transfer_w_m2k(hottest, hottest->temp_c) * section.thickness_mm / 2000 / HOT_STEEL_W_MK;

    return (int)fmax(1, ceil(thick_cells * sqrt(fmin(1, biot / THICK_BIOT))));
}

/*
 * The cell at the face is `first_m` long. Those behind it grow with the square of their number to
 * fill the length, since little changes far from a face.
 */
static void lay_out_axis(RhAxis *axis, double length_m, int cells, double first_m)
{
    double squares = (cells - 1.0) * cells * (2 * cells - 1) / 6;
    double growth_m = cells > 1 ? (length_m - cells * first_m) / squares : 0;
    double inner_m = 0;

    axis->nodes = cells + 1;
    axis->stiffest = 0;
    for (int node = 0; node <= cells; node++) {
        int from_face = cells - 1 - node;
        double outer_m = node < cells ? first_m + growth_m * from_face * from_face : 0;
        double own_m = (inner_m + outer_m) / 2;

        axis->share[node] = own_m / length_m;
        axis->inward[node] = node > 0 ? 1 / (own_m * inner_m) : 0;
        axis->outward[node] = node < cells ? 1 / (own_m * outer_m) : 0;
        axis->stiffest = fmax(axis->stiffest, axis->inward[node] + axis->outward[node]);
        axis->face = 1 / own_m;
        inner_m = outer_m;
    }
}

void rh_body_shape(RhBody *body, const RhHost *host, const RhMaterial *material, RhSection section,
                   int cells)
{
    double half_m = section.thickness_mm / 2000, aspect = section.width_mm / section.thickness_mm;

    body->host = host;
    body->material = material;
    body->steps = 0;
    lay_out_axis(&body->through, half_m, cells, half_m / cells);
    if (aspect > WIDEST_ASPECT) {
        body->along = (RhAxis){.nodes = 1, .share = {1}};
        return;
    }

    int along = (int)fmin(round(cells * (1 + 0.4 * log(aspect))), floor(cells * aspect));

    lay_out_axis(&body->along, half_m * aspect, along,
                 along > 1 ? half_m / cells : half_m * aspect);
}

static int node_count(const RhBody *body)
{
    return body->through.nodes * body->along.nodes;
}

void rh_body_fill(RhBody *body, double temp_c)
{
    double j_kg = rh_material_enthalpy(body->material, temp_c);

    for (int node = 0; node < node_count(body); node++)
        body->j_kg[node] = j_kg;
    body->gained_j_kg = 0;
}

/* The share of node `node` of one axis that lies in each node of another. */
static void overlap(const RhAxis *axis, int node, const RhAxis *other, double *shares)
{
    double from = 0, other_from = 0;

    for (int i = 0; i < node; i++)
        from += axis->share[i];
    for (int i = 0; i < other->nodes; i++) {
        double other_to = other_from + other->share[i];
        double common = fmin(from + axis->share[node], other_to) - fmax(from, other_from);

        shares[i] = fmax(0, common) / axis->share[node];
        other_from = other_to;
    }
}

static double weighted_j_kg(const RhBody *body, const double *through, const double *along)
{
    double sum = 0;

    for (int j = 0, node = 0; j < body->along.nodes; j++) {
        for (int i = 0; i < body->through.nodes; i++, node++)
            sum += along[j] * through[i] * body->j_kg[node];
    }
    return sum;
}

void rh_body_regrid(RhBody *body, RhSection section, int cells)
{
    RhBody old = *body;
    double through[RH_MAX_AXIS_NODES], along[RH_MAX_AXIS_NODES];

    rh_body_shape(body, old.host, old.material, section, cells);
    for (int j = 0, node = 0; j < body->along.nodes; j++) {
        overlap(&body->along, j, &old.along, along);
        for (int i = 0; i < body->through.nodes; i++, node++) {
            overlap(&body->through, i, &old.through, through);
            body->j_kg[node] = weighted_j_kg(&old, through, along);
        }
    }
}

typedef struct Extremes {
    double least_j_kg, hottest_c;
} Extremes;

static Extremes read_nodes(RhBody *body)
{
    double least_j_kg = INFINITY, hottest_c = -INFINITY;
    int nodes = node_count(body);

    for (int node = 0; node < nodes; node++) {
        double j_kg = body->j_kg[node], share;
        const RhMaterialState *state = rh_material_state(body->material, j_kg, &share);
        double temp_c = state->temp_c + share * (state[1].temp_c - state->temp_c);

        body->temp_c[node] = temp_c;
        body->potential_w_m[node] =
            state->potential_w_m + share * (state[1].potential_w_m - state->potential_w_m);
        least_j_kg = j_kg < least_j_kg ? j_kg : least_j_kg;
        hottest_c = temp_c > hottest_c ? temp_c : hottest_c;
    }
    return (Extremes){least_j_kg, hottest_c};
}

static double stable_step_s(const RhBody *body, Extremes extremes,
                            const RhSurroundings *surroundings)
{
    double share;
    const RhMaterialState *coldest = rh_material_state(body->material, extremes.least_j_kg, &share);
    double hottest_c =
        extremes.hottest_c > surroundings->temp_c ? extremes.hottest_c : surroundings->temp_c;
    double inside = coldest->potential_slope * (body->through.stiffest + body->along.stiffest);
    double faces = coldest->temp_slope * transfer_w_m2k(surroundings, hottest_c) *
                   (body->through.face + body->along.face);

    return STEP_SHARE * body->material->density_kg_m3 / (inside + faces);
}

/* `scale` turns W/m³ into the J/kg of this step. */
static void conduct(RhBody *body, double scale)
{
    const RhAxis *through = &body->through, *along = &body->along;
    int run = through->nodes;

    for (int j = 0; j < along->nodes; j++) {
        const double *here = body->potential_w_m + (ptrdiff_t)j * run;
        const double *inner = j > 0 ? here - run : here;
        const double *outer = j < along->nodes - 1 ? here + run : here;
        double *j_kg = body->j_kg + (ptrdiff_t)j * run;
        double inward = along->inward[j], outward = along->outward[j], rise_before = 0;

        for (int i = 0; i < run; i++) {
            double rise = i < run - 1 ? here[i + 1] - here[i] : 0;

            j_kg[i] += scale * (through->outward[i] * rise - through->inward[i] * rise_before +
                                inward * (inner[i] - here[i]) + outward * (outer[i] - here[i]));
            rise_before = rise;
        }
    }
}

/* Heats the nodes of the face at the end of the axis `normal`. */
static void heat_face(RhBody *body, RhSurroundings surroundings, double scale, const RhAxis *normal)
{
    bool broad = normal == &body->through;
    const RhAxis *tangent = broad ? &body->along : &body->through;
    int run = body->through.nodes, stride = broad ? run : 1;
    int node = broad ? run - 1 : node_count(body) - run;
    double j_kg_per_w_m2 = scale * normal->face, mean_j_kg = 0;

    for (int i = 0; i < tangent->nodes; i++, node += stride) {
        double j_kg = j_kg_per_w_m2 * rh_flux_w_m2(&surroundings, body->temp_c[node]);

        body->j_kg[node] += j_kg;
        mean_j_kg += j_kg * tangent->share[i];
    }
    body->gained_j_kg += mean_j_kg * normal->share[normal->nodes - 1];
}

double rh_body_step(RhBody *body, const RhSurroundings *surroundings, double limit_s)
{
    if (++body->steps == STEPS_PER_POLL) {
        body->steps = 0;
        rh_poll(body->host);
    }

    double stable_s = stable_step_s(body, read_nodes(body), surroundings);
    double step_s = stable_s < limit_s ? stable_s : limit_s;
    double scale = step_s / body->material->density_kg_m3;

    conduct(body, scale);
    heat_face(body, *surroundings, scale, &body->through);
    if (body->along.nodes > 1)
        heat_face(body, *surroundings, scale, &body->along);
    return step_s;
}

static bool has_settled(const RhBody *body, double final_j_kg)
{
    for (int node = 0; node < node_count(body); node++) {
        if (fabs(body->j_kg[node] - final_j_kg) > SETTLED_J_KG)
            return false;
    }
    return true;
}

void rh_body_expose(RhBody *body, const RhSurroundings *surroundings, double seconds)
{
    double final_j_kg = rh_material_enthalpy(body->material, surroundings->temp_c);

    /* A thin section takes tiny steps, but soon has nothing left to gain. */
    while (seconds > 0 && !has_settled(body, final_j_kg))
        seconds -= rh_body_step(body, surroundings, seconds);
}

double rh_body_core_c(const RhBody *body)
{
    return rh_material_temp(body->material, body->j_kg[0]);
}

double rh_body_surface_c(const RhBody *body)
{
    return rh_material_temp(body->material, body->j_kg[body->through.nodes - 1]);
}

double rh_body_mean_j_kg(const RhBody *body)
{
    return weighted_j_kg(body, body->through.share, body->along.share);
}

double rh_body_mean_c(const RhBody *body)
{
    return rh_material_temp(body->material, rh_body_mean_j_kg(body));
}
