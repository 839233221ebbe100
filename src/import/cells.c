#include "import/cells.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "import/quantity.h"

#define EMPTY_MARKS "-|--|/|n/a|na|null|\\n|none|无"

/* A cell that is being read. */
typedef struct Cell {
    RhCellReader *reader;
    const RhHost *host;
    RhListedBillet *billet;
    RhBilletColumn column;
    const RhColumnInfo *info;
    RhCsvCell raw;
    RhFolded folded;
} Cell;

/* Whether the error will have room for one more fault in the cell's column. */
static bool is_listed(const Cell *cell)
{
    return cell->reader->list->faults.counts[cell->column] < RH_FAULTS_PER_COLUMN;
}

static void __attribute__((format(printf, 3, 4)))
refuse(const Cell *cell, const char *hint, const char *format, ...)
{
    char complaint[256];
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    rh_list_refuse(cell->reader->list, cell->billet, cell->column,
                   is_listed(cell) ? rh_format(cell->host, "\"%s\" %s",
                                               rh_excerpt(cell->host, cell->raw.text), complaint)
                                   : "",
                   hint);
}

static void tell_once(const Cell *cell, bool *told, const char *reading, const char *hint)
{
    if (!*told)
        rh_faults_notice(&cell->reader->list->faults,
                         rh_format(cell->host, "read \"%s\" on line %d, and others like it, as %s",
                                   rh_excerpt(cell->host, cell->raw.text), cell->billet->line,
                                   reading),
                         hint);
    *told = true;
}

static size_t characters_in(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += ((unsigned char)*text & 0xc0) != 0x80;
    return count;
}

/* Undoes the two ways in which an export keeps a spreadsheet's hands off text: ="007" and '=A. */
static char *unguarded(char *text)
{
    size_t length = strlen(text), lead = strspn(text, "' \t\r\n");

    if (length > 3 && text[0] == '=' && text[1] == '"' &&
        strchr(text + 2, '"') == text + length - 1) {
        text[length - 1] = '\0';
        return text + 2;
    }
    return text[0] == '\'' && text[lead] && strchr("=+-@", text[lead]) ? text + 1 : text;
}

static void note_foreign(const Cell *cell)
{
    RhList *list = cell->reader->list;

    if (list->foreign_line == 0 && !rh_span_is_ascii(cell->raw.text))
        list->foreign_line = cell->billet->line;
}

static void read_text(const Cell *cell, RhCellValue *value)
{
    const char *text = unguarded(rh_csv_text(cell->host, cell->raw));

    note_foreign(cell);
    if (characters_in(text) > RH_MAX_NAME_CHARACTERS)
        refuse(cell, NULL, "is longer than %d characters", RH_MAX_NAME_CHARACTERS);
    else if (rh_is_one_of(cell->folded.text, "#n/a|#ref!|#value!|#name?|#div/0!"))
        refuse(cell, NULL, "is the error of a formula");
    else
        value->text = text;
}

/* "F1,F2", "F1; F2", "F1/F2" or "{F1,F2}". A space parts nothing, since names have spaces. */
static void read_names(const Cell *cell, RhCellValue *value)
{
    char *items[RH_MAX_NAMES];
    int count = 0;
    const char *next = rh_csv_text(cell->host, cell->raw);

    note_foreign(cell);
    while (*next) {
        RhSpan name = {next, 0};

        while (*next && !rh_skip(&next, ",|;|/|{|}|\"|、|，|；") && *next++ != '|')
            name.length++;
        name = rh_span_trim(name);
        if (name.length > 0 && count == RH_MAX_NAMES) {
            refuse(cell, NULL, "names more than %d furnaces", RH_MAX_NAMES);
            return;
        }
        if (name.length > 0)
            items[count++] = rh_span_copy(cell->host, name);
    }
    value->names = (RhNames){count, RH_NEW(cell->host, char *, count)};
    memcpy(value->names.items, items, sizeof(char *) * (size_t)count);
}

static bool is_within(RhRange range, double value)
{
    return value >= range.low && value <= range.high;
}

static bool is_number(RhQuantity quantity)
{
    return quantity.status != RH_QUANTITY_BAD_NUMBER;
}

static RhQuantity quantity_of(const RhCellReader *reader, RhBilletColumn column, const char *text,
                              char mark)
{
    return rh_quantity_read(text, rh_billet_columns[column].kind,
                            reader->list->headings[column].unit, mark);
}

/*
 * 1,250 is two numbers, a thousand times apart. The file's other numbers choose between them, and
 * so does the fact that mills have only one of the two. Returns the decimal mark, or 0 if neither
 * chooses or they disagree.
 */
static char settle_mark(const Cell *cell, double with_point, double with_comma)
{
    RhCellReader *reader = cell->reader;
    bool point_fits = is_within(cell->info->likely, with_point);
    bool comma_fits = is_within(cell->info->likely, with_comma);
    char likely = point_fits == comma_fits ? '\0' : point_fits ? '.' : ',';
    char shown = reader->shows_point == reader->shows_comma ? '\0'
                 : reader->shows_point                      ? '.'
                                                            : ',';

    if (shown)
        return !likely || likely == shown ? shown : '\0';
    if (reader->separator == ',' && !strchr(cell->folded.text, ',') && likely != ',')
        return '.';
    if (likely)
        tell_once(cell, &reader->told_size,
                  strchr(cell->folded.text, likely) ? "having decimals, the only likely reading"
                                                    : "having thousands, the only likely reading",
                  "The option \"decimal_mark\" overrides this.");
    return likely;
}

static bool choose_reading(const Cell *cell, RhQuantity *chosen)
{
    RhQuantity point = quantity_of(cell->reader, cell->column, cell->folded.text, '.');
    RhQuantity comma = quantity_of(cell->reader, cell->column, cell->folded.text, ',');
    char mark = cell->reader->options->decimal_mark;

    if (!mark && is_number(point) && is_number(comma) && point.value != comma.value)
        mark = settle_mark(cell, point.value, comma.value);
    else if (!mark)
        mark = is_number(point) ? '.' : ',';
    if (!mark)
        refuse(cell,
               "Say which with the option {\"decimal_mark\": \",\"} or {\"decimal_mark\": \".\"}.",
               "may have decimals or thousands");
    *chosen = mark == ',' ? comma : point;
    return mark != '\0';
}

static const char *unit_hint(const Cell *cell, const char *example)
{
    return is_listed(cell) ? rh_format(cell->host,
                                       "Put the unit in the header, or give it with the option "
                                       "{\"units\": {\"%s\": \"%s\"}}; it can be %s.",
                                       cell->info->name, example, rh_unit_choices(cell->info->kind))
                           : NULL;
}

/* A bare size or mass is in the table's own unit, unless no billet is that small. */
static bool has_unit(const Cell *cell, RhQuantity quantity)
{
    RhCellKind kind = cell->info->kind;

    if (quantity.status != RH_QUANTITY_NO_UNIT)
        return true;
    if (kind == RH_CELL_DURATION)
        refuse(cell, unit_hint(cell, cell->column == RH_COL_ROLLING_TIME ? "s" : "min"),
               "has no unit");
    else if (quantity.value > 0 && quantity.value < cell->info->likely.low)
        refuse(cell, unit_hint(cell, kind == RH_CELL_MASS ? "t" : "m"),
               "has no unit, and is too small for %s", kind == RH_CELL_MASS ? "kg" : "mm");
    else
        return true;
    return false;
}

static void refuse_range(const Cell *cell)
{
    static const char *const units[RH_CELL_DURATION] = {
        [RH_CELL_LENGTH] = " mm", [RH_CELL_MASS] = " kg", [RH_CELL_TEMPERATURE] = " degrees C"};
    const RhColumnInfo *info = cell->info;

    if (info->kind == RH_CELL_DURATION)
        refuse(cell, NULL, "must be %s 0 and at most 366 days",
               info->allowed.low > 0 ? "more than" : "at least");
    else
        refuse(cell, NULL, "must be from %.10g to %.10g%s", info->allowed.low, info->allowed.high,
               units[info->kind] ? units[info->kind] : "");
}

static void read_number(const Cell *cell, RhCellValue *value)
{
    RhCellKind kind = cell->info->kind;
    RhQuantity quantity;

    if (!choose_reading(cell, &quantity) || !has_unit(cell, quantity))
        return;
    if (quantity.status == RH_QUANTITY_BAD_NUMBER)
        refuse(cell, NULL, "is not a %s", kind == RH_CELL_DURATION ? "duration" : "number");
    else if (quantity.status == RH_QUANTITY_BAD_UNIT)
        refuse(cell, NULL, "is not in %s", rh_unit_choices(kind));
    else if (quantity.status == RH_QUANTITY_TWO_PARTS)
        refuse(cell, unit_hint(cell, cell->column == RH_COL_ROLLING_TIME ? "m:ss" : "h:mm"),
               "may be hours and minutes, or minutes and seconds");
    else if (!is_within(cell->info->allowed, quantity.value))
        refuse_range(cell);
    else if (kind == RH_CELL_DURATION)
        value->time = llround(quantity.value * RH_SECOND);
    else if (kind != RH_CELL_WHOLE)
        value->number = quantity.value;
    else if (quantity.value == floor(quantity.value))
        value->whole = (int32_t)quantity.value;
    else
        refuse(cell, NULL, "is not a whole number");
}

/* The clock's reading under the orders that the file leaves open, or RH_UNSET. */
static RhTime local_time_of(const Cell *cell, const RhWrittenDate *date)
{
    static const char hint[] = "Say which with the option {\"date_order\": \"dmy\"}, \"mdy\" or "
                               "\"ymd\".";
    const RhCellReader *reader = cell->reader;
    RhDateOrders given = reader->options->date_order;
    RhDateOrders orders = date->orders & (given ? given : reader->date_orders);
    RhTime local = RH_UNSET;

    if (date->orders == 0)
        refuse(cell, "Write times like 2026-03-25 06:10.", "is not a date with a time");
    else if (orders == 0 && given)
        refuse(cell, NULL, "is no date in the order that the option \"date_order\" gives");
    else if (orders == 0)
        refuse(cell, NULL, "has its day and month in another order than line %d",
               reader->date_order_line);
    for (int order = 0; order < RH_DATE_ORDERS; order++) {
        if (!(orders & 1u << order))
            continue;
        if (local != RH_UNSET && local != date->local[order]) {
            refuse(cell, hint, "does not show which number is the day");
            return RH_UNSET;
        }
        local = date->local[order];
    }
    return local;
}

static void read_instant(const Cell *cell, RhCellValue *value)
{
    const RhListOptions *options = cell->reader->options;
    RhWrittenDate date = rh_date_read(cell->folded.text, options->date_order);
    RhTime local = local_time_of(cell, &date), instants[2];

    if (local == RH_UNSET)
        return;
    if (!date.has_time)
        tell_once(cell, &cell->reader->told_midnight, "the start of that day", NULL);

    RhZone fixed = {.fixed = date.offset != RH_UNSET
                                 ? date.offset
                                 : cell->reader->list->headings[cell->column].offset};
    int count =
        rh_zone_instants(fixed.fixed != RH_UNSET ? &fixed : &options->zone, local, instants);

    if (count == 0)
        refuse(cell,
               "If the file's clock ignores summer time, use an option such as "
               "{\"time_zone\": \"+01:00\"}.",
               "is skipped when the clocks go forward in %.64s", options->zone.name);
    else if (count == 2 && options->repeated_hour == RH_REPEATED_REFUSE)
        refuse(cell,
               "Add the offset from UTC to the cell, or use the option "
               "{\"repeated_hour\": \"first\"} or \"second\".",
               "comes twice when the clocks go back in %.64s", options->zone.name);
    else
        value->time = instants[count == 2 && options->repeated_hour == RH_REPEATED_SECOND];
}

void rh_cell_study(RhCellReader *reader, int line, RhBilletColumn column, RhCsvCell cell)
{
    RhCellKind kind = rh_billet_columns[column].kind;

    if (kind < RH_CELL_INSTANT || cell.text.length == 0)
        return;

    RhFolded folded = rh_fold(cell.text);

    if (kind == RH_CELL_INSTANT) {
        RhDateOrders before = reader->date_orders ? reader->date_orders : RH_ANY_DATE_ORDER;
        RhDateOrders both = before & rh_date_read(folded.text, reader->options->date_order).orders;

        reader->date_orders = both ? both : before;
        if (reader->date_orders != before)
            reader->date_order_line = line;
    } else if (strpbrk(folded.text, ".,")) {
        bool point = is_number(quantity_of(reader, column, folded.text, '.'));
        bool comma = is_number(quantity_of(reader, column, folded.text, ','));

        reader->shows_point |= point && !comma;
        reader->shows_comma |= comma && !point;
    }
}

void rh_cell_read(RhCellReader *reader, RhListedBillet *billet, RhBilletColumn column,
                  RhCsvCell raw)
{
    Cell cell = {reader, reader->list->faults.host, billet, column, &rh_billet_columns[column],
                 raw,    rh_fold(raw.text)};
    RhCellValue *value = &billet->values[column];

    if (raw.text.length == 0 && cell.info->required)
        rh_list_refuse(reader->list, billet, column, "the cell is empty", NULL);
    else if (raw.text.length == 0 ||
             (!cell.info->required && rh_is_one_of(cell.folded.text, EMPTY_MARKS)))
        return;
    else if (cell.info->kind == RH_CELL_TEXT)
        read_text(&cell, value);
    else if (cell.info->kind == RH_CELL_NAMES)
        read_names(&cell, value);
    else if (cell.info->kind == RH_CELL_INSTANT)
        read_instant(&cell, value);
    else
        read_number(&cell, value);
}
