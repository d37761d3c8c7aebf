/* The scalar functions that take a pattern: pm_find, pm_count and pm_explain. */
#include "cache.h"
#include "values.h"

/* A call's pattern and `algo`, which are neighbours among its arguments. */
struct pattern_arguments {
    sqlite3_context *context;
    int argc;
    sqlite3_value **argv;
    int first;
};

/* The pattern that an earlier row left behind, if it still holds. A slot of auxdata follows its own
 * argument only, so both slots must have survived. */
static struct pm_cached *remembered_pattern(const struct pattern_arguments *call, pm_unit unit)
{
    struct pm_cached *entry = sqlite3_get_auxdata(call->context, call->first);
    if (!entry || entry->key.unit != unit)
        return NULL;
    bool has_algo = call->argc > call->first + 1;
    return !has_algo || sqlite3_get_auxdata(call->context, call->first + 1) == entry ? entry : NULL;
}

static void remember_pattern(const struct pattern_arguments *call, struct pm_cached *entry)
{
    for (int slot = call->first; slot < call->argc; slot++)
        sqlite3_set_auxdata(call->context, slot, pm_cached_hold(entry), pm_cached_release);
}

/* Gives a held entry, or PM_DONE for a NULL pattern. */
static pm_status look_up_pattern(const struct pattern_arguments *call, pm_unit unit,
                                 struct pm_cached **entry, pm_error *error)
{
    struct pm_value letters, options;
    PM_TRY(pm_value_read(call->argv[call->first], &letters));
    if (letters.type == SQLITE_NULL)
        return PM_DONE;
    PM_TRY(pm_value_read_optional(call->argc, call->argv, call->first + 1, &options));
    const struct pm_connection *connection = sqlite3_user_data(call->context);
    struct pm_cache_key key = {letters.bytes, options.bytes, unit};
    PM_TRY(pm_cache_get(connection->cache, &key, entry, error));
    remember_pattern(call, *entry);
    return PM_OK;
}

/* Reduces the hits in a text to one number. */
typedef pm_status summarise_hits(pm_scan *scan, pm_bytes text, uint64_t *answer);

static pm_status first_start(pm_scan *scan, pm_bytes text, uint64_t *answer)
{
    pm_hit hit;
    pm_scan_start(scan, text);
    pm_status status = pm_scan_next(scan, &hit);
    pm_scan_stop(scan);
    *answer = status == PM_OK ? hit.start + 1 : 0;
    return status == PM_DONE ? PM_OK : status;
}

PM_SPECIALISED pm_status answer_with(sqlite3_context *context, struct pm_cached *entry,
                                     pm_bytes text, summarise_hits *summarise, pm_error *error)
{
    /* No SQL runs during a scan, so the spare one need not be borrowed. */
    if (!entry->spare_scan)
        PM_TRY(pm_cached_new_scan(entry, &entry->spare_scan));
    uint64_t answer;
    pm_status status = summarise(entry->spare_scan, text, &answer);
    if (status == PM_OK)
        sqlite3_result_int64(context, (sqlite3_int64)answer);
    return pm_scan_outcome(entry->spare_scan, status, error);
}

PM_SPECIALISED pm_status search(const struct pattern_arguments *call, summarise_hits *summarise,
                                pm_error *error)
{
    struct pm_value seq;
    PM_TRY(pm_value_read(call->argv[0], &seq));
    if (seq.type == SQLITE_NULL)
        return PM_DONE;
    struct pm_cached *entry = remembered_pattern(call, pm_value_unit(&seq));
    if (entry)
        return answer_with(call->context, entry, seq.bytes, summarise, error);

    PM_TRY(look_up_pattern(call, pm_value_unit(&seq), &entry, error));
    pm_status status = answer_with(call->context, entry, seq.bytes, summarise, error);
    pm_cached_release(entry);
    return status;
}

static pm_status explain(const struct pattern_arguments *call, pm_error *error)
{
    struct pm_cached *entry;
    bool is_blob = sqlite3_value_type(call->argv[0]) == SQLITE_BLOB;
    PM_TRY(look_up_pattern(call, is_blob ? PM_BYTES : PM_UTF8, &entry, error));
    char line[512];
    pm_explain(entry->pattern, line, sizeof line);
    pm_cached_release(entry);
    sqlite3_result_text(call->context, line, -1, SQLITE_TRANSIENT);
    return PM_OK;
}

void pm_sql_find(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    struct pattern_arguments call = {context, argc, argv, .first = 1};
    pm_function_outcome(context, "pm_find", search(&call, first_start, &error), &error);
}

void pm_sql_count(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    struct pattern_arguments call = {context, argc, argv, .first = 1};
    pm_function_outcome(context, "pm_count", search(&call, pm_scan_count, &error), &error);
}

void pm_sql_explain(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    struct pattern_arguments call = {context, argc, argv, .first = 0};
    pm_function_outcome(context, "pm_explain", explain(&call, &error), &error);
}
