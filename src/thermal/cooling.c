#include "thermal/cooling.h"

#include <math.h>
#include <string.h>

#define SCALED_STEEL_EMISSIVITY 0.8
#define STILL_AIR_W_M2K 10.0

#define TABLE_CELLS 6

/* A thinner section is even inside, and so cools as this one does, only sooner. */
#define THINNEST_MM 5.0

/* No step takes more heat than this, nor more than this share of what is left. */
#define STEP_J_KG 800.0
#define STEP_SHARE 0.015

/* A point is kept once the mean has fallen this far, or by this share of its lead over the air. */
#define POINT_FALL_C 8.0
#define POINT_SHARE 0.12
#define MOST_POINTS 256

/* So near the air's temperature the loss is linear, and the rest is an exponential. */
#define TAIL_LEAD_C 10.0

typedef struct Point {
    float time_s; /* the section's own, which runs at `pace` */
    float fall_c;
} Point;

struct RhCooling {
    double start_c, ambient_c, pace, tail_per_s;
    int count;
    Point points[];
};

RhCoolingShape rh_cooling_shape(double a_mm, double b_mm, double c_mm, double cooling_factor)
{
    RhSection first = rh_section(a_mm, b_mm), rest = rh_section(first.width_mm, c_mm);
    RhSection section = rh_section(first.thickness_mm, rest.thickness_mm);
    double ends_per_side = 1 / rest.width_mm / (1 / section.thickness_mm + 1 / section.width_mm);

    return (RhCoolingShape){section, cooling_factor * (1 + ends_per_side)};
}

RhSurroundings rh_still_air(double ambient_c)
{
    return (RhSurroundings){ambient_c, SCALED_STEEL_EMISSIVITY, STILL_AIR_W_M2K};
}

int rh_cooling_cells(RhSection section, double temp_c, int thick_cells)
{
    RhSurroundings at_the_face = rh_still_air(temp_c);

    return rh_cells_for(section, &at_the_face, thick_cells);
}

static RhCoolingShape thickened(RhCoolingShape shape)
{
    double scale = fmax(1, THINNEST_MM / shape.section.thickness_mm);

    return (RhCoolingShape){{shape.section.thickness_mm * scale, shape.section.width_mm * scale},
                            shape.pace * scale};
}

/* What the section would lose if its faces were at this temperature. */
static double loss_w_kg(const RhMaterial *material, RhSection section, const RhSurroundings *air,
                        double temp_c)
{
    double m2_per_m3 = 2000 * (1 / section.thickness_mm + 1 / section.width_mm);

    return -rh_flux_w_m2(air, temp_c) * m2_per_m3 / material->density_kg_m3;
}

static double tail_per_s(const RhMaterial *material, RhSection section, const RhSurroundings *air)
{
    double temp_c = air->temp_c + TAIL_LEAD_C / 2;

    return loss_w_kg(material, section, air, temp_c) /
           (rh_material_enthalpy(material, temp_c) - rh_material_enthalpy(material, air->temp_c));
}

/* Cools the body until its mean has fallen to `until_c` or just past. Returns the seconds. */
static double cool_to(RhBody *body, const RhSurroundings *air, RhSection section, double until_c)
{
    double mean_j_kg = rh_body_mean_j_kg(body), elapsed_s = 0;
    double lead_j_kg = mean_j_kg - rh_material_enthalpy(body->material, air->temp_c);
    double until_gained_j_kg =
        body->gained_j_kg + rh_material_enthalpy(body->material, until_c) - mean_j_kg;
    double limit_s = fmin(STEP_J_KG, STEP_SHARE * lead_j_kg) /
                     loss_w_kg(body->material, section, air, rh_body_mean_c(body));

    while (body->gained_j_kg > until_gained_j_kg)
        elapsed_s += rh_body_step(body, air, limit_s);
    return elapsed_s;
}

static int trace(const RhHost *host, const RhMaterial *material, RhSection section,
                 const RhSurroundings *air, double start_c, Point *points)
{
    RhBody body;
    double temp_c = start_c, time_s = 0;
    int count = 0, cells = rh_cooling_cells(section, start_c, TABLE_CELLS);

    rh_body_shape(&body, host, material, section, cells);
    rh_body_fill(&body, start_c);
    points[count++] = (Point){0, 0};
    while (temp_c > air->temp_c + TAIL_LEAD_C && count < MOST_POINTS) {
        int enough = rh_cooling_cells(section, temp_c, TABLE_CELLS);

        /* The inside evens out as it cools, and the long slow end is then cheap on fewer cells. */
        if (enough < cells) {
            cells = enough;
            rh_body_regrid(&body, section, cells);
        }
        time_s += cool_to(&body, air, section,
                          temp_c - fmin(POINT_FALL_C, POINT_SHARE * (temp_c - air->temp_c)));
        temp_c = rh_body_mean_c(&body);
        points[count++] = (Point){(float)time_s, (float)(start_c - temp_c)};
    }
    return count;
}

const RhCooling *rh_cooling_tabulate(const RhHost *host, const RhMaterial *material,
                                     RhCoolingShape shape, double start_c, double ambient_c)
{
    RhCoolingShape traced = thickened(shape);
    RhSurroundings air = rh_still_air(ambient_c);
    Point points[MOST_POINTS];
    int count = trace(host, material, traced.section, &air, start_c, points);
    size_t bytes = sizeof(Point) * (size_t)count;
    RhCooling *cooling = host->allocate(host->context, sizeof(RhCooling) + bytes);

    cooling->start_c = start_c;
    cooling->ambient_c = ambient_c;
    cooling->pace = traced.pace;
    cooling->tail_per_s = tail_per_s(material, traced.section, &air);
    cooling->count = count;
    memcpy(cooling->points, points, bytes);
    return cooling;
}

double rh_cooling_temp(const RhCooling *cooling, double wait_s)
{
    const Point *before = cooling->points, *after = before + cooling->count - 1;
    double time_s = wait_s * cooling->pace;

    if (time_s >= after->time_s) {
        double last_c = cooling->start_c - after->fall_c;
        double share = exp(-cooling->tail_per_s * (time_s - after->time_s));

        return fmin(last_c, cooling->ambient_c + (last_c - cooling->ambient_c) * share);
    }
    while (after - before > 1) {
        const Point *middle = before + (after - before) / 2;

        if (middle->time_s <= time_s)
            before = middle;
        else
            after = middle;
    }

    double share = (time_s - before->time_s) / ((double)after->time_s - before->time_s);

    return cooling->start_c - (before->fall_c + share * ((double)after->fall_c - before->fall_c));
}
