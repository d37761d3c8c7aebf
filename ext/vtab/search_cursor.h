/* The cursor of a function that takes (seq, pat, algo): a cached pattern and a scan of it. */
#ifndef PM_VTAB_SEARCH_CURSOR_H
#define PM_VTAB_SEARCH_CURSOR_H

#include "glue/cache.h"
#include "vtab/table_function.h"

/* clang-format off */
#define PM_SEARCH_ARGUMENTS {"pm_seq", "BLOB"}, {"pm_pat", "BLOB"}, {"pm_algo", "BLOB"}
/* clang-format on */

enum { PM_SEQ, PM_PAT, PM_ALGO };

struct pm_search_cursor {
    struct pm_function_cursor function;
    struct pm_cached *entry; /* the pattern last searched for */
    pm_scan *scan;
};

static inline void pm_search_cursor_release(struct pm_cursor *base)
{
    struct pm_search_cursor *cursor = (struct pm_search_cursor *)base;
    if (cursor->scan)
        pm_cached_return_scan(cursor->entry, cursor->scan);
    pm_cached_release(cursor->entry);
    cursor->entry = NULL;
    cursor->scan = NULL;
}

/* Gets the call's pattern and, if it has changed, a scan from `get_scan`. Returns PM_DONE if `seq`
 * or `pat` is NULL. */
static inline pm_status pm_search_cursor_bind(struct pm_search_cursor *cursor,
                                              const struct pm_call *call,
                                              pm_status (*get_scan)(struct pm_cached *, pm_scan **),
                                              pm_error *error)
{
    const struct pm_value *values = call->values;
    if (values[PM_SEQ].type == SQLITE_NULL || values[PM_PAT].type == SQLITE_NULL)
        return PM_DONE;
    struct pm_cache_key key = {values[PM_PAT].bytes, values[PM_ALGO].bytes,
                               pm_value_unit(&values[PM_SEQ])};
    if (cursor->scan && pm_cached_is(cursor->entry, &key))
        return PM_OK;
    struct pm_cursor *base = &cursor->function.base;
    pm_search_cursor_release(base);
    PM_TRY(pm_cache_get(base->table->connection->cache, &key, &cursor->entry, error));
    return get_scan(cursor->entry, &cursor->scan);
}

#endif
