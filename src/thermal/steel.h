/* The properties of steel, after EN 1993-1-2 and carried on past its limits of 20 and 1200 °C. */
#ifndef REHEAT_THERMAL_STEEL_H
#define REHEAT_THERMAL_STEEL_H

#define RH_STEEL_DENSITY_KG_M3 7850.0

typedef enum RhSteel {
    RH_STEEL_CARBON,
    RH_STEEL_STAINLESS
} RhSteel;

#define RH_STEEL_KINDS 2

/* As users write it. */
const char *rh_steel_name(RhSteel steel);

/* The paper's c·t, in kJ/kg above 0 °C. */
double rh_steel_enthalpy(RhSteel steel, double temp_c);

/* In W/m/K. */
double rh_steel_conductivity(RhSteel steel, double temp_c);

#endif
