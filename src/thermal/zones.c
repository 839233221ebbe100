#include "thermal/zones.h"

#include <math.h>

#define MOST_TRIALS 60

bool rh_zones_equal(const RhZones *a, const RhZones *b)
{
    if (a->count != b->count)
        return false;
    for (int i = 0; i < a->count; i++) {
        const RhZone *one = &a->items[i], *other = &b->items[i];

        if (one->temp_c != other->temp_c || one->absorption != other->absorption ||
            one->length != other->length)
            return false;
    }
    return true;
}

int rh_zones_cells(const RhZones *zones, RhSection section, int thick_cells)
{
    int most = 1;

    for (int i = 0; i < zones->count; i++) {
        RhSurroundings surroundings = rh_zone_surroundings(&zones->items[i]);
        int cells = rh_cells_for(section, &surroundings, thick_cells);

        most = cells > most ? cells : most;
    }
    return most;
}

static double heating_in_one_zone_s(const RhZone *zone, RhBody *body, double charge_c,
                                    double target_c)
{
    RhSurroundings surroundings = rh_zone_surroundings(zone);
    double target_j_kg = rh_material_enthalpy(body->material, target_c), elapsed_s = 0;

    rh_body_fill(body, charge_c);
    for (;;) {
        double before_j_kg = body->j_kg[0];
        double step_s = rh_body_step(body, &surroundings, INFINITY);

        if (body->j_kg[0] >= target_j_kg)
            return elapsed_s + step_s * (target_j_kg - before_j_kg) / (body->j_kg[0] - before_j_kg);
        elapsed_s += step_s;
    }
}

typedef struct Passage {
    const RhZones *zones;
    RhBody *body;
    double charge_c, target_c;
    double length;
    double ceiling_j_kg; /* just above all that the core can reach */
} Passage;

/* Below 0 if the core is short of the target. The logarithm makes it nearly linear in time. */
static double surplus(const Passage *passage, double core_j_kg)
{
    double target_j_kg = rh_material_enthalpy(passage->body->material, passage->target_c);

    return log((passage->ceiling_j_kg - target_j_kg) / (passage->ceiling_j_kg - core_j_kg));
}

static double surplus_after(const Passage *passage, double seconds)
{
    rh_body_fill(passage->body, passage->charge_c);
    for (int i = 0; i < passage->zones->count; i++) {
        const RhZone *zone = &passage->zones->items[i];
        RhSurroundings surroundings = rh_zone_surroundings(zone);

        rh_body_expose(passage->body, &surroundings, seconds * zone->length / passage->length);
    }
    return surplus(passage, passage->body->j_kg[0]);
}

/* Secants, kept between the longest time that was too short and the shortest that was enough. */
static double seek_time_s(const Passage *passage, double guess_s, double precision)
{
    double short_s = 0, enough_s = INFINITY, last_s = 0;
    double last =
        surplus(passage, rh_material_enthalpy(passage->body->material, passage->charge_c));

    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double now = surplus_after(passage, guess_s);
        double next_s = now != last ? guess_s - now * (guess_s - last_s) / (now - last) : -1;

        if (now < 0)
            short_s = guess_s;
        else
            enough_s = guess_s;
        if (next_s < short_s || next_s > fmin(enough_s, 2 * guess_s))
            next_s = fmin((short_s + enough_s) / 2, 2 * guess_s);
        if (trial > 0 && fabs(next_s - guess_s) <= precision * guess_s)
            return next_s;
        last = now;
        last_s = guess_s;
        guess_s = next_s;
    }
    return guess_s;
}

double rh_zones_heating_s(const RhZones *zones, RhBody *body, double charge_c, double target_c,
                          double precision)
{
    Passage passage = {.zones = zones, .body = body, .charge_c = charge_c, .target_c = target_c};
    const RhZone *hottest = zones->items;

    if (rh_material_enthalpy(body->material, charge_c) >=
        rh_material_enthalpy(body->material, target_c))
        return 0;
    for (int i = 0; i < zones->count; i++) {
        passage.length += zones->items[i].length;
        if (zones->items[i].temp_c > hottest->temp_c)
            hottest = &zones->items[i];
    }

    double fastest_s = heating_in_one_zone_s(hottest, body, charge_c, target_c);

    if (zones->count == 1)
        return fastest_s;
    passage.ceiling_j_kg = rh_material_enthalpy(body->material, hottest->temp_c + RH_LEAST_HEAD_C);
    /* Furnaces as they are built take about half as long again as their hottest zone would. */
    return seek_time_s(&passage, 1.5 * fastest_s, precision);
}
