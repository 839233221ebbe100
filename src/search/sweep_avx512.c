/* The sweep for CPUs with AVX-512. */
#include "search/sweep.h"

#if defined(__x86_64__)

#include "search/lanes_avx512.h"
#include "search/sweep_kernel.h"

LANES_TARGET bool rh_sweep_avx512(RhSweep *sweep)
{
    return sweep_lanes(sweep);
}

#endif
