#include "model/meter.h"
#include "model/objective.h"
#include "model/price.h"

struct RhDecoder {
    const RhProblem *problem;
    RhObjective objective;
    RhTiming *timing;
    RhMeter *meter;
    RhSlot *slots;
};

RhDecoder *rh_decoder_create(const RhHost *host, const RhProblem *problem,
                             const RhObjective *objective)
{
    RhDecoder *decoder = RH_NEW(host, RhDecoder, 1);

    *decoder = (RhDecoder){.problem = problem,
                           .objective = *objective,
                           .timing = rh_timing_create(host, problem),
                           .meter = rh_meter_create(host, problem->plan),
                           .slots = RH_NEW(host, RhSlot, problem->count)};
    return decoder;
}

static RhScore score_timing(RhDecoder *decoder, const RhChoice *choice)
{
    const RhPlan *plan = decoder->problem->plan;
    RhScore score = {.overrun = decoder->timing->overrun};
    double fuel_m3[RH_MAX_FURNACES];

    rh_timing_slots(decoder->timing, choice, decoder->slots);
    rh_meter_read(decoder->meter, decoder->slots, fuel_m3);
    for (int k = 0; k < plan->furnace_count; k++) {
        score.value += fuel_m3[k] * rh_objective_per_m3(&decoder->objective, &plan->furnaces[k]);
        score.energy_gj += fuel_m3[k] * rh_gj_per_m3(&plan->furnaces[k]);
    }
    if (!rh_objective_is_fuel(&decoder->objective))
        score.value = rh_objective_time(plan, &decoder->objective, decoder->slots);
    return score;
}

RhScore rh_decode_quick(RhDecoder *decoder, const RhChoice *choice)
{
    rh_timing_lenient(decoder->timing, choice);
    return score_timing(decoder, choice);
}

RhScore rh_decode_best(RhDecoder *decoder, const RhChoice *choice)
{
    if (!rh_timing_earliest(decoder->timing, choice))
        rh_timing_lenient(decoder->timing, choice);
    return score_timing(decoder, choice);
}

const RhTiming *rh_decoder_timing(const RhDecoder *decoder)
{
    return decoder->timing;
}
