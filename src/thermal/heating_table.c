#include "thermal/heating_table.h"

#include <math.h>

/* The last correction is made too, so the error that it leaves is far smaller than it is. */
#define TABLE_EFFORT ((RhEffort){.thick_cells = 5, .precision = 0.04})

/* Each thickness is twice the last, so that one panel holds all from 80 to 320 mm. */
#define FIRST_THICKNESS_MM 0.3125
#define THICKNESS_NODES 15

/* Thickness over width, from a wide slab to a square. */
static const double shapes[] = {0,    0.03125, 0.0625, 0.09375, 0.125, 0.1875,
                                0.25, 0.375,   0.5,    0.75,    1};
#define SHAPE_NODES ((int)(sizeof shapes / sizeof *shapes))

/* Targets lie closer where the core of carbon steel is still passing its peak. */
#define LOW_TARGET_STEP_C 5.0
#define LOW_TARGET_C 880.0

/* The times of one steel, section and target. */
typedef struct Row {
    struct Row *next;
    double target_c;
    unsigned known; /* a bit for each charge node */
    double log_s[RH_CHARGE_NODES];
} Row;

struct RhHeatingTable {
    const RhHost *host;
    const RhMaterial *materials;
    RhZones zones;
    Row *rows[RH_STEEL_KINDS * THICKNESS_NODES * SHAPE_NODES];
};

typedef struct Node {
    RhSteel steel;
    int thickness, shape;
    double target_c;
} Node;

/* A parabola through three nodes. Panels do not overlap, so the whole is continuous. */
typedef struct Panel {
    int first;
    double weights[3];
} Panel;

static Panel panel_at(double place, int nodes)
{
    int first = 2 * (int)((place < nodes - 2 ? place : nodes - 2) / 2);
    double x = place - first;

    return (Panel){first, {(x - 1) * (x - 2) / 2, x * (2 - x), x * (x - 1) / 2}};
}

static double shape_place(RhSection section)
{
    double shape = section.thickness_mm / section.width_mm;
    int below = 0;

    while (below < SHAPE_NODES - 2 && shapes[below + 1] <= shape)
        below++;
    return below + (shape - shapes[below]) / (shapes[below + 1] - shapes[below]);
}

typedef struct Targets {
    double temps_c[2], weights[2];
} Targets;

/*
 * Towards the last zone's temperature the time grows with the logarithm of the head that is left.
 */
static Targets targets_around(double target_c, double last_zone_c)
{
    double step_c = target_c < LOW_TARGET_C ? LOW_TARGET_STEP_C : RH_TARGET_STEP_C;

    while (step_c > (last_zone_c - target_c) / 2)
        step_c /= 2;

    double low_c = step_c * floor(target_c / step_c), high_c = low_c + step_c;
    double share = log((last_zone_c - low_c) / (last_zone_c - target_c)) /
                   log((last_zone_c - low_c) / (last_zone_c - high_c));

    return (Targets){{low_c, high_c}, {1 - share, share}};
}

/* The cube root of the heat still needed puts the nodes close together near the target. */
RhChargeScale rh_charge_scale(const RhMaterial *material, double target_c)
{
    double target_j_kg = rh_material_enthalpy(material, target_c);
    double first = cbrt(target_j_kg - rh_material_enthalpy(material, target_c - RH_LEAST_RISE_C));
    double last = cbrt(target_j_kg - material->first_j_kg);

    return (RhChargeScale){material, target_j_kg, first, (last - first) / (RH_CHARGE_NODES - 1)};
}

double rh_charge_place(const RhChargeScale *scale, double charge_c)
{
    double root = cbrt(scale->target_j_kg - rh_material_enthalpy(scale->material, charge_c));

    return fmax(0, (root - scale->first) / scale->per_node);
}

static double charge_at_place(const RhChargeScale *scale, int place)
{
    double root = scale->first + place * scale->per_node;

    return rh_material_temp(scale->material, scale->target_j_kg - root * root * root);
}

static double work_out_s(const RhHeatingTable *table, const Node *node, int place)
{
    const RhMaterial *material = &table->materials[node->steel];
    double thickness_mm = ldexp(FIRST_THICKNESS_MM, node->thickness);
    RhSection section = {thickness_mm, node->shape ? thickness_mm / shapes[node->shape] : INFINITY};
    RhChargeScale scale = rh_charge_scale(material, node->target_c);
    RhCharge charge = {material, section, charge_at_place(&scale, place), node->target_c};

    return rh_zones_heating_s(table->host, &table->zones, &charge, TABLE_EFFORT);
}

static Row *find_row(RhHeatingTable *table, const Node *node)
{
    int cell = ((int)node->steel * THICKNESS_NODES + node->thickness) * SHAPE_NODES + node->shape;
    Row **link = &table->rows[cell];

    while (*link && (*link)->target_c != node->target_c)
        link = &(*link)->next;
    if (!*link) {
        *link = RH_NEW(table->host, Row, 1);
        (*link)->target_c = node->target_c;
    }
    return *link;
}

/* A weighted sum of rows, from one place to another. */
typedef struct Sum {
    int first, last;
    double give_up_at;
    double log_s[RH_CHARGE_NODES];
} Sum;

static bool add_row(RhHeatingTable *table, const Node *node, double weight, Sum *sum)
{
    /* A billet right on a node needs none of its neighbours. */
    if (weight == 0)
        return true;

    Row *row = find_row(table, node);

    for (int place = sum->first; place <= sum->last; place++) {
        if (!(row->known & 1U << place)) {
            if (rh_poll(table->host) >= sum->give_up_at)
                return false;
            row->log_s[place] = log(work_out_s(table, node, place));
            row->known |= 1U << place;
        }
        sum->log_s[place] += weight * row->log_s[place];
    }
    return true;
}

static bool add_rows(RhHeatingTable *table, RhSteel steel, RhSection section, double target_c,
                     Sum *sum)
{
    Panel thickness = panel_at(log2(section.thickness_mm / FIRST_THICKNESS_MM), THICKNESS_NODES);
    Panel shape = panel_at(shape_place(section), SHAPE_NODES);
    Targets targets = targets_around(target_c, rh_zones_last_c(&table->zones));

    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            for (int k = 0; k < 2; k++) {
                Node node = {steel, thickness.first + i, shape.first + j, targets.temps_c[k]};
                double weight = thickness.weights[i] * shape.weights[j] * targets.weights[k];

                if (!add_row(table, &node, weight, sum))
                    return false;
            }
        }
    }
    return true;
}

bool rh_heating_curve(RhHeatingTable *table, const RhHeatingQuery *query, double give_up_at,
                      RhHeatingCurve *curve)
{
    Sum sum = {.first = panel_at(query->first_place, RH_CHARGE_NODES).first,
               .last = panel_at(query->last_place, RH_CHARGE_NODES).first + 2,
               .give_up_at = give_up_at};

    *curve = (RhHeatingCurve){{0}};
    if (!add_rows(table, query->steel, query->section, query->target_c, &sum))
        return false;
    for (int place = sum.first; place <= sum.last; place++)
        curve->seconds[place] = exp(sum.log_s[place]);
    return true;
}

double rh_heating_log_s(RhHeatingTable *table, RhSteel steel, RhSection section, double target_c,
                        int place)
{
    Sum sum = {.first = place, .last = place, .give_up_at = INFINITY};

    add_rows(table, steel, section, target_c, &sum);
    return sum.log_s[place];
}

double rh_heating_curve_at(const RhHeatingCurve *curve, double place)
{
    Panel panel = panel_at(place, RH_CHARGE_NODES);
    const double *seconds = &curve->seconds[panel.first];

    return panel.weights[0] * seconds[0] + panel.weights[1] * seconds[1] +
           panel.weights[2] * seconds[2];
}

RhHeatingTable *rh_heating_table_create(const RhHost *host, const RhMaterial *materials,
                                        RhZones zones)
{
    RhHeatingTable *table = RH_NEW(host, RhHeatingTable, 1);

    table->host = host;
    table->materials = materials;
    table->zones = zones;
    return table;
}

void rh_heating_table_release(RhHeatingTable *table)
{
    for (size_t cell = 0; cell < sizeof table->rows / sizeof(Row *); cell++) {
        for (Row *row = table->rows[cell], *next; row; row = next) {
            next = row->next;
            rh_release(table->host, row);
        }
    }
    rh_release(table->host, table);
}
