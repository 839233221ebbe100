/* What reheat_refresh needs to know and PL/pgSQL cannot tell it. */
#include "pg/compat.h"

#include "executor/spi.h"

/* Whether the calling procedure may COMMIT. Trying it is no test: a handler's block forbids it. */
RH_FUNCTION(reheat_may_commit);
Datum reheat_may_commit(PG_FUNCTION_ARGS)
{
    (void)fcinfo;
    PG_RETURN_BOOL(SPI_inside_nonatomic_context());
}
