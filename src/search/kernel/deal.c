/* Chooses furnaces while it times: each billet goes where it can go in soonest. */
#include "search/kernel/place.h"

/* Choosing and placing a billet takes as long as so many steps. */
#define STEPS_PER_BILLET 4

/* Doors that have been shut for longer than this are all alike. */
#define LONG_SHUT_S 8192

/* When the next billet could go into its furnace, or for a cold one, when it is worth going in. */
KERNEL int32_t soonest_charge(const Pass *pass, Placing *placing)
{
    const RhKernelBillet *step = pass->step;
    const RhIntervals *outages = &placing->hearth->outages;

    follow_arcs(placing, pass->mill_free, RH_LINE_UNPACED);

    int32_t charge = placing->charge;

    if (outages->count > 0) {
        int32_t from = rh_max(charge, placing->discharge - step->max_residence);
        int32_t clear =
            rh_intervals_clear(outages, from, rh_max(step->heating, placing->discharge - from));

        charge = clear > from ? clear : charge;
    }
    return rh_max(charge, rh_max(pass->mill_free, step->least) - step->warm_for);
}

/* Between equals, the door that was used last wins. That keeps the others for earlier arrivals. */
KERNEL void choose_furnace(const Pass *pass, const RhDealing *dealing)
{
    int i = next_billet(pass), chosen = 0;
    uint8_t *furnace = pass->kernel->choice->furnace;
    int before = i > 0 ? furnace[i - 1] : RH_NO_FURNACE;
    int64_t least = INT64_MAX;

    for (RhFurnaceSet rest = dealing->open[i]; rest != 0; rest &= rest - 1) {
        int k = furnace[i] = (uint8_t)rh_set_first(rest);
        Placing placing = begin_placing(pass);
        int64_t charge = soonest_charge(pass, &placing);
        int64_t shut = charge - placing.ahead->charge;
        int64_t key =
            (charge + dealing->bias[k] + (k != before ? dealing->to_change : 0)) * LONG_SHUT_S +
            (shut < LONG_SHUT_S ? shut : LONG_SHUT_S - 1);

        chosen = key < least ? k : chosen;
        least = key < least ? key : least;
    }
    furnace[i] = (uint8_t)chosen;
}

KERNEL void deal(Pass pass, int from, int to, const RhDealing *dealing, RhLine line)
{
    while (next_billet(&pass) < to) {
        if (next_billet(&pass) >= from)
            choose_furnace(&pass, dealing);
        place_any(&pass, line);
    }
}

void rh_kernel_deal(RhKernel *kernel, int changed, int from, int to, const RhDealing *dealing)
{
    int resumed = rh_kernel_resume(kernel, changed);

    if (kernel->line == RH_LINE_PACED)
        deal(pass_at(kernel, resumed), from, to, dealing, RH_LINE_PACED);
    else
        deal(pass_at(kernel, resumed), from, to, dealing, RH_LINE_UNPACED);
    kernel->steps += from - resumed + STEPS_PER_BILLET * (to - from);
}
