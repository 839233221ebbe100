#include "thermal/steel.h"

#include <math.h>

/* The standard gives the specific heat in four pieces. Each term is the integral of one. */
static double carbon_enthalpy_j_kg(double temp_c)
{
    double t = fmin(temp_c, 600);
    double enthalpy = t * (425 + t * (0.773 / 2 + t * (-1.69e-3 / 3 + t * (2.22e-6 / 4))));

    if (temp_c > 600) {
        t = fmin(temp_c, 735);
        enthalpy += 666 * (t - 600) + 13002 * log((738 - 600) / (738 - t));
    }
    if (temp_c > 735) {
        t = fmin(temp_c, 900);
        enthalpy += 545 * (t - 735) + 17820 * log((t - 731) / (735 - 731));
    }
    if (temp_c > 900)
        enthalpy += 650 * (temp_c - 900);
    return enthalpy;
}

static double stainless_enthalpy_j_kg(double t)
{
    return t * (450 + t * (0.280 / 2 + t * (-2.91e-4 / 3 + t * (1.34e-7 / 4))));
}

const char *rh_steel_name(RhSteel steel)
{
    return steel == RH_STEEL_STAINLESS ? "stainless" : "carbon";
}

double rh_steel_enthalpy(RhSteel steel, double temp_c)
{
    if (steel == RH_STEEL_STAINLESS)
        return stainless_enthalpy_j_kg(temp_c) / 1000;
    return carbon_enthalpy_j_kg(temp_c) / 1000;
}

double rh_steel_conductivity(RhSteel steel, double temp_c)
{
    if (steel == RH_STEEL_STAINLESS)
        return 14.6 + 0.0127 * temp_c;
    return temp_c < 800 ? 54 - 0.0333 * temp_c : 27.3;
}
