/* Finds a call's pattern in the cache, and stores it as auxdata for the next row. */
#include "glue/pattern_call.h"

static void remember_pattern(const struct pm_pattern_call *call, struct pm_cached *entry)
{
    for (int slot = call->first; slot < call->argc; slot++)
        sqlite3_set_auxdata(call->context, slot, pm_cached_hold(entry), pm_cached_release);
}

pm_status pm_look_up_pattern(const struct pm_pattern_call *call, pm_unit unit,
                             struct pm_cached **entry, pm_error *error)
{
    struct pm_value letters, options;
    PM_TRY(pm_value_read(call->argv[call->first], &letters));
    if (letters.type == SQLITE_NULL)
        return PM_DONE;
    PM_TRY(pm_value_read_optional(call->argc, call->argv, call->first + 1, &options));
    struct pm_cache_key key = {letters.bytes, options.bytes, unit};
    PM_TRY(pm_cache_get(pm_connection_of(call->context)->cache, &key, entry, error));
    remember_pattern(call, *entry);
    return PM_OK;
}
