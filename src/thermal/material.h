/*
 * A material's properties, tabulated against enthalpy.
 *
 * Conduction steps the enthalpy and reads the temperature from it, so no step can jump over the
 * heat that carbon steel takes up around 735 °C.
 */
#ifndef REHEAT_THERMAL_MATERIAL_H
#define REHEAT_THERMAL_MATERIAL_H

#include "thermal/steel.h"

/* The range of the table. Outside it, the properties at the nearer end hold. */
#define RH_MATERIAL_MIN_C (-100.0)
#define RH_MATERIAL_MAX_C 2000.0
#define RH_MATERIAL_STATES 768

typedef struct RhMaterialState {
    double temp_c;
    double potential_w_m; /* ∫ conductivity dt, whose gradient is the heat flux (Kirchhoff) */
    /* The most that these two gain per J/kg, here or hotter. They bound a stable time step. */
    double temp_slope, potential_slope;
} RhMaterialState;

typedef struct RhMaterial {
    double density_kg_m3;
    double first_j_kg, states_per_j_kg; /* the states are evenly spaced in enthalpy */
    RhMaterialState states[RH_MATERIAL_STATES];
} RhMaterial;

typedef struct RhMaterialLaws {
    double density_kg_m3;
    double (*enthalpy_j_kg)(const void *context, double temp_c); /* must rise */
    double (*conductivity_w_mk)(const void *context, double temp_c);
    const void *context;
} RhMaterialLaws;

void rh_material_tabulate(RhMaterial *material, const RhMaterialLaws *laws);
void rh_material_of_steel(RhMaterial *material, RhSteel steel);

/* The state below this enthalpy, and in `share` how far it is from there to the next. */
static inline const RhMaterialState *rh_material_state(const RhMaterial *material, double j_kg,
                                                       double *share)
{
    double place = (j_kg - material->first_j_kg) * material->states_per_j_kg;
    double inside = place > 0 ? place : 0;
    int below = (int)(inside < RH_MATERIAL_STATES - 2 ? inside : RH_MATERIAL_STATES - 2);

    *share = place - below;
    return &material->states[below];
}

static inline double rh_material_temp(const RhMaterial *material, double j_kg)
{
    double share;
    const RhMaterialState *state = rh_material_state(material, j_kg, &share);

    return state->temp_c + share * (state[1].temp_c - state->temp_c);
}

/* In J/kg: the exact inverse of rh_material_temp. */
double rh_material_enthalpy(const RhMaterial *material, double temp_c);

#endif
