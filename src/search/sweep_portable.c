/* The sweep for any CPU. */
#include "search/lanes_split.h"
#include "search/sweep_kernel.h"

bool rh_sweep_portable(RhSweep *sweep)
{
    return sweep_lanes(sweep, sweep->problem->furnace_count);
}
