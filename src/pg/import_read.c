#include "pg/import.h"

#include "mb/pg_wchar.h"

#include "import/csv.h"
#include "import/encoding.h"
#include "pg/charset.h"

#define ENCODING_HINT                                                                              \
    "Save the file as CSV UTF-8, or name its encoding with an option such as "                     \
    "{\"encoding\": \"WIN1252\"} or {\"encoding\": \"GB18030\"}."

static bool decode(const RhHost *host, RhSpan file, int encoding, RhSpan *text)
{
    return encoding >= 0 ? rh_decode(host, file, encoding, text)
                         : rh_utf16_to_utf8(host, file, encoding == RH_ENCODING_UTF16_BE, text);
}

/* The file's list, or NULL if it is not in this encoding. */
static RhList *try_as(const RhHost *host, RhSpan file, int encoding, const RhListOptions *options)
{
    RhSpan text;

    return decode(host, file, encoding, &text) ? rh_list_read(host, text, options) : NULL;
}

static RhList *read_as(const RhHost *host, RhSpan file, int encoding, const RhListOptions *options)
{
    RhSpan text;

    if (!decode(host, file, encoding, &text))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("line %d is not valid %s text", rh_line_at(text, text.length),
                       encoding >= 0 ? pg_encoding_to_char(encoding) : "UTF-16"),
                errhint(ENCODING_HINT));
    return rh_list_read(host, text, options);
}

static RhList *told(RhList *list, const char *encoding)
{
    rh_faults_notice(&list->faults, psprintf("read the file as %s", encoding),
                     "The option \"encoding\" overrides this.");
    return list;
}

static void require_same_in_any_encoding(const RhList *list)
{
    const char *about_header = list->faults.fatal.detail;

    if (list->foreign_line > 0 || (about_header && !rh_span_is_ascii(rh_span_of(about_header))))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("cannot tell the file's encoding"),
                errdetail("It is not UTF-8, and %s depends on the answer.",
                          list->foreign_line > 0
                              ? psprintf("an id or a name on line %d", list->foreign_line)
                              : "its header"),
                errhint(ENCODING_HINT));
}

/*
 * Nothing marks a Windows-1252 or GB18030 file, and many are valid as both. The headers decide if
 * they can, then the look of the words. If neither does, it matters only for ids and names.
 */
static RhList *read_legacy(const RhHost *host, RhSpan file, const RhListOptions *options)
{
    RhScript script = rh_script_of(host, file);
    RhList *chinese = try_as(host, file, PG_GB18030, options);

    if (chinese && (chinese->knows_foreign_header || chinese->knows_foreign_unit ||
                    script == RH_SCRIPT_CHINESE))
        return told(chinese, "GB18030");
    if (script == RH_SCRIPT_DAMAGED_UTF8)
        return read_as(host, file, PG_UTF8, options);

    RhList *western = try_as(host, file, PG_WIN1252, options);

    /* A degree sign proves nothing here, since the other Windows code pages have it too. */
    if (western && (western->knows_foreign_header || script == RH_SCRIPT_WESTERN))
        return told(western, "Windows-1252");

    RhList *list = western ? western : chinese;

    if (!list)
        return read_as(host, file, PG_UTF8, options);
    require_same_in_any_encoding(list);
    return told(list, western ? "Windows-1252" : "GB18030");
}

RhList *rh_import_read(const RhHost *host, RhSpan file, const RhImportOptions *options)
{
    static const int marked[] = {[RH_MARK_UTF8] = PG_UTF8,
                                 [RH_MARK_UTF16_LE] = RH_ENCODING_UTF16_LE,
                                 [RH_MARK_UTF16_BE] = RH_ENCODING_UTF16_BE};
    const char *format = rh_other_format(file);

    if (format)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("file is %s; save it as CSV", format),
                errhint("In Excel, choose File, Save As and the type CSV UTF-8."));

    RhFileMark mark = rh_take_mark(&file);
    int encoding = mark != RH_MARK_NONE ? marked[mark] : options->encoding;
    const char *zero = memchr(file.start, '\0', file.length);

    if (zero && encoding >= RH_ENCODING_UNKNOWN)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("line %d has a zero byte, which text cannot hold",
                       rh_line_at(file, (size_t)(zero - file.start))),
                errhint("Save the file as CSV UTF-8."));
    if (encoding != RH_ENCODING_UNKNOWN)
        return read_as(host, file, encoding, &options->list);

    RhList *list = try_as(host, file, PG_UTF8, &options->list);

    return list ? list : read_legacy(host, file, &options->list);
}
