/*
 * Transient conduction in the cross-section of a long billet.
 *
 * All faces meet the same surroundings, so one quarter of the section stands for the whole. The
 * scheme is finite volumes around nodes, with one node at the core and others on the faces, and
 * explicit steps of enthalpy. It conserves energy, and its error falls with the square of the cell.
 */
#ifndef REHEAT_THERMAL_CONDUCTION_H
#define REHEAT_THERMAL_CONDUCTION_H

#include "base/host.h"
#include "thermal/material.h"
#include "thermal/radiation.h"

/* The shorter side of a section that the model takes. */
#define RH_MIN_SECTION_MM 1.0
#define RH_MAX_SECTION_MM 2000.0

/* The most cells from the core to the broad face: of a wide slab, and of any other section. */
#define RH_MAX_SLAB_CELLS 63
#define RH_MAX_BAR_CELLS 16

#define RH_MAX_AXIS_NODES (RH_MAX_SLAB_CELLS + 1)
#define RH_MAX_NODES ((RH_MAX_BAR_CELLS + 1) * RH_MAX_AXIS_NODES)

/* The thickness is the shorter side. A wide slab, heated through two faces, has width INFINITY. */
typedef struct RhSection {
    double thickness_mm, width_mm;
} RhSection;

typedef struct RhSurroundings {
    double temp_c;
    double absorption; /* the share of black-body exchange that takes place */
    double convection_w_m2k;
} RhSurroundings;

/* Into a face at this temperature. */
static inline double rh_flux_w_m2(const RhSurroundings *surroundings, double face_c)
{
    double black_w_m2 = rh_black_body_w_m2(surroundings->temp_c) - rh_black_body_w_m2(face_c);

    return surroundings->absorption * black_w_m2 +
           surroundings->convection_w_m2k * (surroundings->temp_c - face_c);
}

/* Nodes from the core outwards. */
typedef struct RhAxis {
    int nodes;
    double share[RH_MAX_AXIS_NODES]; /* of the whole length */
    /* 1 / (a node's length · its distance to the next node that way), or 0 if there is none */
    double inward[RH_MAX_AXIS_NODES], outward[RH_MAX_AXIS_NODES];
    double face;     /* 1 / the length of the last node, or 0 if the axis has no face */
    double stiffest; /* the most that inward and outward add up to */
} RhAxis;

typedef struct RhBody {
    const RhHost *host;
    const RhMaterial *material;
    RhAxis through, along;     /* the thickness and the width */
    int steps;                 /* since the last poll */
    double gained_j_kg;        /* through the faces, since it was filled */
    double j_kg[RH_MAX_NODES]; /* a run through the thickness for each node along the width */
    double temp_c[RH_MAX_NODES], potential_w_m[RH_MAX_NODES]; /* as the last step found them */
} RhBody;

/* Takes the sides in either order. */
RhSection rh_section(double one_side_mm, double other_side_mm);

/*
 * How many cells keep the error alike for all sections, given the number for a thick one in a hot
 * furnace. Where the faces pass heat slowly the inside stays even, and fewer cells will do.
 */
int rh_cells_for(RhSection section, const RhSurroundings *hottest, int thick_cells);

/* Lays out the grid. The body must then be filled. */
void rh_body_shape(RhBody *body, const RhHost *host, const RhMaterial *material, RhSection section,
                   int cells);

/* Sets the same temperature throughout. */
void rh_body_fill(RhBody *body, double temp_c);

/* Moves a filled body to another grid, and keeps its heat where it is. */
void rh_body_regrid(RhBody *body, RhSection section, int cells);

/* Takes the longest stable step of at most `limit_s`, and returns its length. */
double rh_body_step(RhBody *body, const RhSurroundings *surroundings, double limit_s);

void rh_body_expose(RhBody *body, const RhSurroundings *surroundings, double seconds);

double rh_body_core_c(const RhBody *body);

/* In the middle of a broad face. */
double rh_body_surface_c(const RhBody *body);

double rh_body_mean_j_kg(const RhBody *body);

/* The temperature of the mean enthalpy: what the body would even out to. */
double rh_body_mean_c(const RhBody *body);

#endif
