#include "pg/charset.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"

/* The server's conversions cannot be cancelled, so they get a piece at a time. */
#define PIECE_BYTES 65536

static Oid conversion_between(int from, int to)
{
    Oid conversion = FindDefaultConversionProc(from, to);

    if (!OidIsValid(conversion))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("cannot convert from %s to %s", pg_encoding_to_char(from),
                       pg_encoding_to_char(to)));
    return conversion;
}

/* Appends as much as converts, and returns how many bytes that was. */
static int convert(Oid conversion, int from, int to, RhSpan bytes, StringInfo out)
{
    int length = (int)Min(bytes.length, PIECE_BYTES), room = length * MAX_CONVERSION_GROWTH + 1;

    enlargeStringInfo(out, room);

    int taken =
        pg_do_encoding_conversion_buf(conversion, from, to, (unsigned char *)bytes.start, length,
                                      (unsigned char *)out->data + out->len, room, true);

    out->len += (int)strlen(out->data + out->len);
    return taken;
}

bool rh_decode(const RhHost *host, RhSpan bytes, int encoding, RhSpan *text)
{
    StringInfo out = encoding == PG_UTF8 ? NULL : makeStringInfo();
    Oid conversion = out ? conversion_between(encoding, PG_UTF8) : InvalidOid;
    size_t done = 0;

    for (int taken = 1; taken > 0 && done < bytes.length; done += (size_t)taken) {
        RhSpan piece = {bytes.start + done, Min(bytes.length - done, PIECE_BYTES)};

        rh_poll(host);
        taken = out ? convert(conversion, encoding, PG_UTF8, piece, out)
                    : pg_encoding_verifymbstr(PG_UTF8, piece.start, (int)piece.length);
    }
    *text = out ? (RhSpan){out->data, (size_t)out->len} : (RhSpan){bytes.start, done};
    return done == bytes.length;
}

static bool needs_conversion(const char *text)
{
    return text && GetDatabaseEncoding() != PG_UTF8 && GetDatabaseEncoding() != PG_SQL_ASCII &&
           !rh_span_is_ascii(rh_span_of(text));
}

const char *rh_database_to_utf8(const char *text)
{
    return needs_conversion(text) ? pg_server_to_any(text, (int)strlen(text), PG_UTF8) : text;
}

const char *rh_utf8_to_database(const char *text, bool *lossy)
{
    if (!needs_conversion(text))
        return text;

    Oid conversion = conversion_between(PG_UTF8, GetDatabaseEncoding());
    const char *end = text + strlen(text);
    StringInfoData out;

    initStringInfo(&out);
    while (text < end) {
        int taken = convert(conversion, PG_UTF8, GetDatabaseEncoding(),
                            (RhSpan){text, (size_t)(end - text)}, &out);

        if (taken == 0) {
            taken = pg_utf_mblen((const unsigned char *)text);
            appendStringInfoChar(&out, '?');
            if (lossy)
                *lossy = true;
        }
        text += Min(taken, end - text);
    }

    char *converted = pstrdup(out.data);

    pfree(out.data);
    return converted;
}
