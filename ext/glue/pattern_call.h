/* What the scalar functions that take a pattern share. What runs for each row is inline. */
#ifndef PM_EXT_GLUE_PATTERN_CALL_H
#define PM_EXT_GLUE_PATTERN_CALL_H

#include "glue/cache.h"
#include "glue/function.h"
#include "glue/values.h"

/* A call's pattern and `algo`, which are neighbours among its arguments. */
struct pm_pattern_call {
    sqlite3_context *context;
    int argc;
    sqlite3_value **argv;
    int first;
};

/* The pattern that an earlier row stored as auxdata, or NULL. SQLite drops a slot only when its own
 * argument changes, so the slots of both `pat` and `algo` must have survived. */
static inline struct pm_cached *pm_remembered_pattern(const struct pm_pattern_call *call,
                                                      pm_unit unit)
{
    struct pm_cached *entry = sqlite3_get_auxdata(call->context, call->first);
    if (!entry || entry->key.unit != unit)
        return NULL;
    bool has_algo = call->argc > call->first + 1;
    return !has_algo || sqlite3_get_auxdata(call->context, call->first + 1) == entry ? entry : NULL;
}

/* Gives a held entry, or PM_DONE for a NULL pattern. */
pm_status pm_look_up_pattern(const struct pm_pattern_call *call, pm_unit unit,
                             struct pm_cached **entry, pm_error *error);

/* Reduces the hits in a text to one number. */
typedef pm_status pm_summary(pm_scan *scan, pm_bytes text, uint64_t *answer);

PM_ALWAYS_INLINE pm_status pm_answer_with(sqlite3_context *context, struct pm_cached *entry,
                                          pm_bytes text, pm_summary *summarise, pm_error *error)
{
    /* No SQL runs during a scan, so nothing else can take the spare scan meanwhile. */
    if (!entry->spare_scan)
        PM_TRY(pm_cached_new_scan(entry, &entry->spare_scan));
    uint64_t answer;
    pm_status status = summarise(entry->spare_scan, text, &answer);
    if (status == PM_OK)
        sqlite3_result_int64(context, (sqlite3_int64)answer);
    return pm_scan_outcome(entry->spare_scan, status, error);
}

/* Makes the summary the result of a call whose first argument is the text. */
PM_ALWAYS_INLINE pm_status pm_summarise(const struct pm_pattern_call *call, pm_summary *summarise,
                                        pm_error *error)
{
    struct pm_value seq;
    PM_TRY(pm_value_read(call->argv[0], &seq));
    if (seq.type == SQLITE_NULL)
        return PM_DONE;
    struct pm_cached *entry = pm_remembered_pattern(call, pm_value_unit(&seq));
    if (entry)
        return pm_answer_with(call->context, entry, seq.bytes, summarise, error);

    PM_TRY(pm_look_up_pattern(call, pm_value_unit(&seq), &entry, error));
    pm_status status = pm_answer_with(call->context, entry, seq.bytes, summarise, error);
    pm_cached_release(entry);
    return status;
}

#endif
