/* pm_profile(seq, pat, algo): one row with the work that a published algorithm does. */
#include "vtab/search_cursor.h"

enum { COLUMN_COUNT = 3 };

struct profile_cursor {
    struct pm_search_cursor search;
    pm_counts counts;
};

static pm_status profile_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct profile_cursor *cursor = (struct profile_cursor *)base;
    /* A new scan, since a used one may have learnt its order from an earlier statement's text. */
    PM_TRY(pm_search_cursor_bind(&cursor->search, call, pm_cached_new_scan, error));
    pm_scan *scan = cursor->search.scan;
    pm_status status = pm_scan_profile(scan, call->values[PM_SEQ].bytes, &cursor->counts);
    PM_TRY(pm_scan_outcome(scan, status, error));
    return pm_cursor_keep(base, call);
}

static pm_status profile_advance(struct pm_cursor *base, pm_error *error)
{
    (void)base, (void)error;
    return PM_DONE;
}

static pm_status profile_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                pm_error *error)
{
    const pm_counts *counts = &((struct profile_cursor *)base)->counts;
    const uint64_t values[COLUMN_COUNT] = {counts->matches, counts->attempts, counts->comparisons};
    (void)error;
    sqlite3_result_int64(context, (sqlite3_int64)values[column]);
    return PM_OK;
}

static const struct pm_column columns[] = {{"matches", "INTEGER"},
                                           {"attempts", "INTEGER"},
                                           {"comparisons", "INTEGER"},
                                           PM_SEARCH_ARGUMENTS};

static const struct pm_table_function table = {
    .usage = "pm_profile(seq, pat, algo)",
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = 3,
                  .argument_count = 3},
    .cursor_size = sizeof(struct profile_cursor),
    .start = profile_start,
    .advance = profile_advance,
    .column = profile_column,
    .close = pm_search_cursor_release,
};

const struct pm_function pm_profile_function = PM_TABLE_FUNCTION("pm_profile", &table);
