#include "pg/arguments.h"

#include <math.h>

#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/timestamp.h"

#include "plan/plan.h"
#include "pg/settings.h"
#include "search/options.h"

enum {
    PLAN_ID,
    OBJECTIVE,
    ALGORITHM,
    SEED,
    TIME_LIMIT,
    AS_OF,
    OPTIONS
};

/* Under reheat.max_time, a search leaves the rest of the time for checking and pricing. */
#define SEARCH_SHARE_OF_CAP 0.9

static void append_listed(StringInfo list, const char *name)
{
    appendStringInfo(list, "%s%s", list->len > 0 ? ", " : "", name);
}

static int choose(const RhCall *call, int position, const char *what, const char *const *names,
                  int count)
{
    const char *given = TextDatumGetCString(rh_required_argument(call, position, what));
    StringInfo valid = makeStringInfo();

    for (int i = 0; i < count; i++) {
        if (strcmp(given, names[i]) == 0)
            return i;
        append_listed(valid, names[i]);
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown %s \"%s\"", what, given),
            errhint("The valid %ss are %s.", what, valid->data));
}

static RhTime time_limit_of(const RhCall *call)
{
    FunctionCallInfo fcinfo = call->fcinfo;

    if (PG_ARGISNULL(TIME_LIMIT))
        return RH_UNSET;

    RhTime limit = rh_checked_duration(PG_GETARG_INTERVAL_P(TIME_LIMIT), "time_limit");
    RhTime most = (RhTime)(SEARCH_SHARE_OF_CAP * 1000 * rh_max_time_ms);

    if (limit == 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("time_limit must be more than 0"),
                errhint("With NULL, the search stops on a count of work."));
    if (rh_max_time_ms == 0 || limit <= most)
        return limit;
    ereport(WARNING, errmsg("time_limit is cut to %s to stay inside reheat.max_time",
                            rh_format_duration(&call->host, most)));
    return most;
}

static int hint_valid_options(const RhRequest *request)
{
    StringInfo valid = makeStringInfo();

    for (int i = 0; i < rh_option_count; i++)
        if (rh_option_applies(&rh_options[i], request))
            append_listed(valid, rh_options[i].name);
    return errhint("The valid options for algorithm %s and objective %s are %s.",
                   rh_algorithm_names[request->algorithm],
                   rh_objective_names[request->objective.kind], valid->data);
}

static const RhOption *option_named(const char *name, const RhRequest *request)
{
    const RhOption *option = rh_option_find(name);

    if (!option)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("unknown option \"%s\"", name), hint_valid_options(request));
    if (!rh_option_applies(option, request))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("option \"%s\" would have no effect", name), hint_valid_options(request));
    return option;
}

static void refuse_value(const RhOption *option, JsonbValue *value, const char *expected)
{
    Jsonb *given = JsonbValueToJsonb(value);

    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("option \"%s\" must be %s, but is %s", option->name, expected,
                   JsonbToCString(NULL, &given->root, -1)));
}

static double number_of(const JsonbValue *value)
{
    if (value->type != jbvNumeric)
        return NAN;
    return DatumGetFloat8(
        DirectFunctionCall1(numeric_float8_no_overflow, NumericGetDatum(value->val.numeric)));
}

static bool is_string(const JsonbValue *value, const char *string)
{
    return value->type == jbvString && (size_t)value->val.string.len == strlen(string) &&
           memcmp(value->val.string.val, string, strlen(string)) == 0;
}

static void set_number(RhArguments *arguments, const RhOption *option, JsonbValue *value)
{
    double number = number_of(value);

    if (isnan(number) || !rh_option_set(option, &arguments->request, number))
        refuse_value(option, value,
                     psprintf("a %s from %.10g to %.10g",
                              option->kind == RH_OPTION_INTEGER ? "whole number" : "number",
                              option->least, option->most));
}

static void set_on_infeasible(RhArguments *arguments, const RhOption *option, JsonbValue *value)
{
    if (is_string(value, "error"))
        arguments->on_infeasible = RH_INFEASIBLE_ERROR;
    else if (is_string(value, "relax"))
        arguments->on_infeasible = RH_INFEASIBLE_RELAX;
    else
        refuse_value(option, value, "\"error\" or \"relax\"");
}

static void set_start_run(RhArguments *arguments, const RhOption *option, JsonbValue *value)
{
    double number = number_of(value);

    if (number != floor(number) || fabs(number) >= 0x1p63)
        refuse_value(option, value, "the run_id of a stored run");
    arguments->has_start_run = true;
    arguments->start_run =
        DatumGetInt64(DirectFunctionCall1(numeric_int8, NumericGetDatum(value->val.numeric)));
}

static void set_option(RhArguments *arguments, const RhOption *option, JsonbValue *value)
{
    if (option->kind == RH_OPTION_ON_INFEASIBLE)
        set_on_infeasible(arguments, option, value);
    else if (option->kind == RH_OPTION_START_RUN)
        set_start_run(arguments, option, value);
    else
        set_number(arguments, option, value);
}

static void set_options(RhArguments *arguments, Jsonb *options)
{
    const RhOption *needs_start_run = NULL;
    JsonbValue key, value;

    if (!JB_ROOT_IS_OBJECT(options))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("options must be a JSON object"), hint_valid_options(&arguments->request));

    JsonbIterator *pairs = JsonbIteratorInit(&options->root);

    JsonbIteratorNext(&pairs, &key, true); /* the opening brace */
    while (JsonbIteratorNext(&pairs, &key, true) == WJB_KEY) {
        const RhOption *option =
            option_named(pnstrdup(key.val.string.val, key.val.string.len), &arguments->request);

        JsonbIteratorNext(&pairs, &value, true);
        set_option(arguments, option, &value);
        if (option->needs_start_run)
            needs_start_run = option;
    }
    if (needs_start_run && !arguments->has_start_run)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("option \"%s\" would have no effect without \"start_run\"",
                       needs_start_run->name));

    const char *conflict = rh_options_conflict(&arguments->request);

    if (conflict)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("%s", conflict));
}

RhArguments rh_arguments_for(const RhCall *call, RhObjectiveKind objective)
{
    RhArguments arguments = {.plan_id =
                                 DatumGetInt64(rh_required_argument(call, PLAN_ID, "plan_id"))};
    int algorithm = choose(call, ALGORITHM, "algorithm", rh_algorithm_names, RH_ALGORITHM_COUNT);

    arguments.request = rh_request_default((RhAlgorithm)algorithm, objective);
    arguments.request.seed = (uint64)DatumGetInt64(rh_required_argument(call, SEED, "seed"));
    arguments.time_limit = time_limit_of(call);
    arguments.request.timed = arguments.time_limit != RH_UNSET;
    arguments.as_of = rh_instant_argument(call, AS_OF, "as_of");
    set_options(&arguments, DatumGetJsonbP(rh_required_argument(call, OPTIONS, "options")));
    return arguments;
}

RhArguments rh_arguments(const RhCall *call)
{
    int objective = choose(call, OBJECTIVE, "objective", rh_objective_names, RH_OBJECTIVE_COUNT);

    return rh_arguments_for(call, (RhObjectiveKind)objective);
}
