/* The Stefan-Boltzmann law. */
#ifndef REHEAT_THERMAL_RADIATION_H
#define REHEAT_THERMAL_RADIATION_H

#define RH_ZERO_C_IN_K 273.15
#define RH_STEFAN_BOLTZMANN 5.670374419e-8

/* What a black body at this temperature gives off, in W/m². */
static inline double rh_black_body_w_m2(double temp_c)
{
    double kelvin = temp_c + RH_ZERO_C_IN_K;

    return RH_STEFAN_BOLTZMANN * (kelvin * kelvin) * (kelvin * kelvin);
}

#endif
