#include "pg/errors.h"

#include "lib/stringinfo.h"

/* A job that runs each minute must not flood the server's log. */
#define MOST_WARNINGS 20

static int sqlstate_of(const RhFinding *finding)
{
    switch (finding->severity) {
    case RH_WARNING:
        return ERRCODE_WARNING;
    case RH_ERROR_DATA:
        return strcmp(finding->rule, RH_UNKNOWN_LINE) == 0 ? ERRCODE_NO_DATA_FOUND
                                                           : ERRCODE_INVALID_PARAMETER_VALUE;
    case RH_ERROR_LIMIT:
        return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case RH_ERROR_IMPOSSIBLE:
        return MAKE_SQLSTATE('R', 'H', '0', '0', '1');
    case RH_ERROR_NOT_FOUND:
        return MAKE_SQLSTATE('R', 'H', '0', '0', '2');
    }
    return ERRCODE_INTERNAL_ERROR;
}

static void raise_finding(int level, const RhFinding *finding)
{
    ereport(level, errcode(sqlstate_of(finding)), errmsg("%s", finding->message),
            finding->detail ? errdetail("%s", finding->detail) : 0,
            finding->hint ? errhint("%s", finding->hint) : 0);
}

void rh_raise_error(const RhFindings *findings)
{
    const RhFinding *error = rh_findings_error(findings);

    if (error)
        raise_finding(ERROR, error);
}

void rh_raise_warnings(const RhFindings *findings)
{
    int warnings = 0;

    for (int i = 0; i < findings->count; i++)
        if (findings->items[i].severity == RH_WARNING && ++warnings <= MOST_WARNINGS)
            raise_finding(WARNING, &findings->items[i]);
    if (warnings > MOST_WARNINGS)
        ereport(WARNING, errmsg("%d of %d warnings are shown", MOST_WARNINGS, warnings),
                errhint("The warnings column of reheat_summary has them all."));
}

char *rh_finding_text(const RhFinding *finding)
{
    StringInfoData text;

    if (!finding->detail && !finding->hint)
        return pstrdup(finding->message);
    initStringInfo(&text);
    appendStringInfo(&text, "%s.", finding->message);
    if (finding->detail)
        appendStringInfo(&text, " %s", finding->detail);
    if (finding->hint)
        appendStringInfo(&text, " %s", finding->hint);

    /* The buffer starts at a kilobyte, and a plan may have a finding for every billet. */
    char *trimmed = pstrdup(text.data);

    pfree(text.data);
    return trimmed;
}
