/* How a billet cools in the open, by radiation and convection from all six faces. */
#ifndef REHEAT_THERMAL_COOLING_H
#define REHEAT_THERMAL_COOLING_H

#include "thermal/conduction.h"

/*
 * A billet as the conduction model sees it: its smallest cross-section, whose time runs faster by
 * `pace`. That stands for the two ends, which add to the surface, and for the cooling factor.
 */
typedef struct RhCoolingShape {
    RhSection section;
    double pace;
} RhCoolingShape;

/* Takes the sides in any order. Two of them may be INFINITY. */
RhCoolingShape rh_cooling_shape(double a_mm, double b_mm, double c_mm, double cooling_factor);

RhSurroundings rh_still_air(double ambient_c);

/* rh_cells_for, for a section that is this hot in the open. */
int rh_cooling_cells(RhSection section, double temp_c, int thick_cells);

/* One billet's mean temperature against time, as a table. */
typedef struct RhCooling RhCooling;

/* The billet must be warmer than the air. */
const RhCooling *rh_cooling_tabulate(const RhHost *host, const RhMaterial *material,
                                     RhCoolingShape shape, double start_c, double ambient_c);

/* Never rises with the wait, which must not be negative. */
double rh_cooling_temp(const RhCooling *cooling, double wait_s);

#endif
