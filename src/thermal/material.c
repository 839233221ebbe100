#include "thermal/material.h"

#include <math.h>

/* The temperature at which the enthalpy is `j_kg`, by secants from a point a little below it. */
static double temp_at(const RhMaterialLaws *laws, double j_kg, double below_c)
{
    double below_j_kg = laws->enthalpy_j_kg(laws->context, below_c);
    double temp_c = below_c + 1;

    for (int round = 0; round < 4; round++) {
        double gain_j_kg = laws->enthalpy_j_kg(laws->context, temp_c) - below_j_kg;

        temp_c = below_c + (temp_c - below_c) * (j_kg - below_j_kg) / gain_j_kg;
    }
    return temp_c;
}

static void bound_slopes(RhMaterial *material)
{
    double temp_slope = 0, potential_slope = 0;

    for (int i = RH_MATERIAL_STATES - 2; i >= 0; i--) {
        RhMaterialState *state = &material->states[i];

        temp_slope = fmax(temp_slope, state[1].temp_c - state->temp_c);
        potential_slope = fmax(potential_slope, state[1].potential_w_m - state->potential_w_m);
        state->temp_slope = temp_slope * material->states_per_j_kg;
        state->potential_slope = potential_slope * material->states_per_j_kg;
    }
}

void rh_material_tabulate(RhMaterial *material, const RhMaterialLaws *laws)
{
    double first_j_kg = laws->enthalpy_j_kg(laws->context, RH_MATERIAL_MIN_C);
    double last_j_kg = laws->enthalpy_j_kg(laws->context, RH_MATERIAL_MAX_C);
    double step_j_kg = (last_j_kg - first_j_kg) / (RH_MATERIAL_STATES - 1);

    material->density_kg_m3 = laws->density_kg_m3;
    material->first_j_kg = first_j_kg;
    material->states_per_j_kg = 1 / step_j_kg;
    material->states[0] = (RhMaterialState){.temp_c = RH_MATERIAL_MIN_C};
    for (int i = 1; i < RH_MATERIAL_STATES; i++) {
        const RhMaterialState *below = &material->states[i - 1];
        double temp_c = temp_at(laws, first_j_kg + i * step_j_kg, below->temp_c);
        double conductivity = laws->conductivity_w_mk(laws->context, (below->temp_c + temp_c) / 2);

        material->states[i] = (RhMaterialState){
            .temp_c = temp_c,
            .potential_w_m = below->potential_w_m + conductivity * (temp_c - below->temp_c),
        };
    }
    bound_slopes(material);
}

static double steel_enthalpy(const void *steel, double temp_c)
{
    return 1000 * rh_steel_enthalpy(*(const RhSteel *)steel, temp_c);
}

static double steel_conductivity(const void *steel, double temp_c)
{
    return rh_steel_conductivity(*(const RhSteel *)steel, temp_c);
}

void rh_material_of_steel(RhMaterial *material, RhSteel steel)
{
    RhMaterialLaws laws = {RH_STEEL_DENSITY_KG_M3, steel_enthalpy, steel_conductivity, &steel};

    rh_material_tabulate(material, &laws);
}

double rh_material_enthalpy(const RhMaterial *material, double temp_c)
{
    int below = 0, above = RH_MATERIAL_STATES - 1;

    while (above - below > 1) {
        int middle = (below + above) / 2;

        if (material->states[middle].temp_c <= temp_c)
            below = middle;
        else
            above = middle;
    }

    const RhMaterialState *state = &material->states[below];
    double share = (temp_c - state->temp_c) / (state[1].temp_c - state->temp_c);

    return material->first_j_kg + (below + share) / material->states_per_j_kg;
}
