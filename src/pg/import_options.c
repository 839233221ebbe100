#include "pg/import.h"

#include "mb/pg_wchar.h"

#include "import/file_limits.h"
#include "pg/charset.h"
#include "pg/zone.h"

typedef void Setter(RhImportOptions *options, const char *name, JsonbValue *value);

static _Noreturn void refuse(const char *name, JsonbValue *value, const char *wanted)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("option \"%s\" must be %s, but is %s", name, wanted,
                   JsonbToCString(NULL, &JsonbValueToJsonb(value)->root, -1)));
}

/* In the database's encoding. What is not a string is "", which no option accepts. */
static const char *string_of(const JsonbValue *value)
{
    return value->type == jbvString ? pnstrdup(value->val.string.val, value->val.string.len) : "";
}

static RhFolded folded(const JsonbValue *value)
{
    return rh_fold(rh_span_of(rh_database_to_utf8(string_of(value))));
}

static void for_each_member(RhImportOptions *options, JsonbContainer *object, Setter *set)
{
    JsonbIterator *members = JsonbIteratorInit(object);
    JsonbValue key, value;

    JsonbIteratorNext(&members, &key, true);
    while (JsonbIteratorNext(&members, &key, true) == WJB_KEY) {
        JsonbIteratorNext(&members, &value, true);
        set(options, string_of(&key), &value);
    }
}

static JsonbContainer *object_of(const char *name, JsonbValue *value)
{
    if (value->type != jbvBinary || !JsonContainerIsObject(value->val.binary.data))
        refuse(name, value, "an object");
    if (JsonContainerSize(value->val.binary.data) > RH_MAX_COLUMNS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("option \"%s\" has more than %d members", name, RH_MAX_COLUMNS));
    return value->val.binary.data;
}

static RhBilletColumn column_named(const char *option, const char *name)
{
    RhBilletColumn column = rh_billet_column_named(name);
    char *valid = NULL;

    if (column != RH_COL_NONE)
        return column;
    for (column = 0; column < RH_COL_COUNT; column++)
        valid = psprintf("%s%s%s", valid ? valid : "", valid ? ", " : "",
                         rh_billet_columns[column].name);
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("option \"%s\" names the unknown column \"%s\"", option, name),
            errhint("The valid columns are %s.", valid));
}

static void add_mapping(RhImportOptions *options, const char *header, JsonbValue *value)
{
    if (value->type != jbvNull && value->type != jbvString)
        refuse("columns", value, "a column's name or null for each header");
    options->list.mappings[options->list.mapping_count++] = (RhMapping){
        rh_database_to_utf8(header),
        value->type == jbvNull ? RH_COL_NONE : column_named("columns", string_of(value))};
}

static void set_columns(RhImportOptions *options, const char *name, JsonbValue *value)
{
    JsonbContainer *object = object_of(name, value);

    options->list.mappings = palloc(sizeof(RhMapping) * JsonContainerSize(object));
    for_each_member(options, object, add_mapping);
}

static void add_unit(RhImportOptions *options, const char *name, JsonbValue *value)
{
    RhBilletColumn column = column_named("units", name);
    RhCellKind kind = rh_billet_columns[column].kind;

    options->list.units[column] = rh_unit_named(kind, folded(value).text);
    if (!options->list.units[column])
        refuse("units", value,
               psprintf("%s for %s", rh_unit_choices(kind) ? rh_unit_choices(kind) : "left out",
                        name));
}

static void set_units(RhImportOptions *options, const char *name, JsonbValue *value)
{
    for_each_member(options, object_of(name, value), add_unit);
}

/* The place of the value among two or three words. */
static int choose(const char *name, JsonbValue *value, const char *first, const char *second,
                  const char *third)
{
    const char *words[] = {first, second, third};

    for (int i = 0; i < RH_COUNT_OF(words); i++)
        if (words[i] && strcmp(folded(value).text, words[i]) == 0)
            return i;
    refuse(name, value,
           third ? psprintf("\"%s\", \"%s\" or \"%s\"", first, second, third)
                 : psprintf("\"%s\" or \"%s\"", first, second));
}

static void set_date_order(RhImportOptions *options, const char *name, JsonbValue *value)
{
    options->list.date_order = 1u << choose(name, value, "dmy", "mdy", "ymd");
}

static void set_decimal_mark(RhImportOptions *options, const char *name, JsonbValue *value)
{
    options->list.decimal_mark = ".,"[choose(name, value, ".", ",", NULL)];
}

static void set_missing(RhImportOptions *options, const char *name, JsonbValue *value)
{
    options->delete_missing = choose(name, value, "keep", "delete", NULL) == 1;
}

static void set_repeated_hour(RhImportOptions *options, const char *name, JsonbValue *value)
{
    options->list.repeated_hour = RH_REPEATED_FIRST + choose(name, value, "first", "second", NULL);
}

static void set_separator(RhImportOptions *options, const char *name, JsonbValue *value)
{
    const char *separator = string_of(value);

    if (strlen(separator) != 1 || !strchr(RH_SEPARATORS, separator[0]))
        refuse(name, value, "\",\", \";\", \"\\t\", \"|\", \":\", \"^\" or \"~\"");
    options->list.separator = separator[0];
}

static void set_encoding(RhImportOptions *options, const char *name, JsonbValue *value)
{
    RhFolded key = rh_key_of(folded(value).text);

    if (rh_is_one_of(key.text, "utf16|utf16le"))
        options->encoding = RH_ENCODING_UTF16_LE;
    else if (rh_is_one_of(key.text, "utf16be"))
        options->encoding = RH_ENCODING_UTF16_BE;
    else if (strlen(key.text) >= NAMEDATALEN ||
             (options->encoding = pg_char_to_encoding(key.text)) <= PG_SQL_ASCII)
        refuse(name, value, "an encoding such as \"UTF8\", \"WIN1252\" or \"GB18030\"");
}

/* The server would take UTC+8 for a POSIX zone, eight hours west. People mean east. */
static void set_time_zone(RhImportOptions *options, const char *name, JsonbValue *value)
{
    const char *zone = string_of(value);
    bool is_name = zone[0] && (strchr(zone, '/') || !strpbrk(zone, "0123456789"));
    pg_tz *rules = is_name ? pg_tzset(zone) : NULL;
    RhTime offset;

    if (rh_offset_read(folded(value).text, &offset))
        options->list.zone = (RhZone){.name = zone, .fixed = offset};
    else if (rules)
        options->list.zone = rh_zone_of(rules);
    else
        refuse(name, value, "a zone such as \"Asia/Shanghai\" or an offset such as \"+08:00\"");
    options->list.zone_is_given = true;
}

static void set_option(RhImportOptions *options, const char *name, JsonbValue *value)
{
    static const struct {
        const char *name;
        Setter *set;
    } setters[] = {
        {"columns", set_columns},
        {"date_order", set_date_order},
        {"decimal_mark", set_decimal_mark},
        {"encoding", set_encoding},
        {"missing", set_missing},
        {"repeated_hour", set_repeated_hour},
        {"separator", set_separator},
        {"time_zone", set_time_zone},
        {"units", set_units},
    };
    StringInfo valid = makeStringInfo();

    for (int i = 0; i < RH_COUNT_OF(setters); i++) {
        if (strcmp(name, setters[i].name) == 0) {
            setters[i].set(options, name, value);
            return;
        }
        appendStringInfo(valid, "%s%s", i > 0 ? ", " : "", setters[i].name);
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown option \"%s\"", name),
            errhint("The valid options are %s.", valid->data));
}

RhImportOptions rh_import_options(Jsonb *given)
{
    RhImportOptions options = {.list.zone = rh_zone_of(session_timezone),
                               .encoding = RH_ENCODING_UNKNOWN};

    if (!JB_ROOT_IS_OBJECT(given))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("options must be a JSON object"));
    for_each_member(&options, &given->root, set_option);
    return options;
}
