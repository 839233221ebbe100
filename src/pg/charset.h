/* Between a file's bytes, the UTF-8 that the core reads and writes, and the database's encoding. */
#ifndef REHEAT_PG_CHARSET_H
#define REHEAT_PG_CHARSET_H

#include "pg/call.h"

#include "import/text.h"

/*
 * Converts from one of the server's encodings to UTF-8. Returns false at a byte that is zero or
 * not of that encoding, with the text that comes before it.
 */
bool rh_decode(const RhHost *host, RhSpan bytes, int encoding, RhSpan *text);

const char *rh_database_to_utf8(const char *text);

/* Writes ? for each character that the database's encoding lacks, and then sets `lossy`. */
const char *rh_utf8_to_database(const char *text, bool *lossy);

#endif
