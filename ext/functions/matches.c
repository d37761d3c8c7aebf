/* pm_matches(seq, pat [, algo]): a row per hit, found only when it is asked for.
 *
 * The arguments do not outlive xFilter. Most texts have no hit, so the first is looked for there,
 * and only a text that has one is copied. */
#include "glue/hit_columns.h"
#include "search/pattern.h"
#include "vtab/search_cursor.h"

enum { FIRST_DETAIL_COLUMN = PM_HIT_COLUMN_COUNT + PM_ALGO + 2 }; /* after the surplus */

struct matches_cursor {
    struct pm_search_cursor search;
    struct pm_hit_row row;
};

static pm_status letters_from_scan(void *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    return pm_scan_letters(scan, hit, part, letters);
}

static pm_status rate_by_scan(void *scan, pm_rating rating, double *value)
{
    return pm_scan_rate(scan, rating, value);
}

static pm_status matches_advance(struct pm_cursor *base, pm_error *error)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    pm_scan *scan = cursor->search.scan;
    return pm_scan_outcome(scan, pm_scan_next(scan, &cursor->row.hit), error);
}

static pm_status matches_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    PM_TRY(pm_search_cursor_aim(&cursor->search, call, pm_cached_borrow_scan, error));
    pm_scan *scan = cursor->search.scan;
    pm_scan_start(scan, call->values[PM_SEQ].bytes);
    base->effort.spent += call->values[PM_SEQ].bytes.size / PM_LETTERS_PER_NANOSECOND;
    PM_TRY(matches_advance(base, error));

    PM_TRY(pm_cursor_keep(base, call));
    pm_scan_move(scan, base->arguments[PM_SEQ].bytes.bytes);
    cursor->row.unit = pm_value_unit(&call->values[PM_SEQ]);
    cursor->row.options = &cursor->search.entry->pattern->options;
    cursor->row.letters = letters_from_scan;
    cursor->row.rate = rate_by_scan;
    cursor->row.owner = scan;
    return PM_OK;
}

static pm_status matches_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                pm_error *error)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    pm_status status;
    if (column < PM_HIT_COLUMN_COUNT) {
        status = pm_result_hit_column(context, &cursor->row, (enum pm_hit_column)column);
    } else {
        const struct pm_cached *entry = cursor->search.entry;
        struct pm_hit_origin origin = {entry->key.letters, &entry->pattern->options,
                                       base->arguments[PM_SEQ].bytes.size};
        status = pm_result_detail(context, pm_cursor_host(base), &cursor->row, origin,
                                  column - FIRST_DETAIL_COLUMN);
    }
    return pm_scan_outcome(cursor->search.scan, status, error);
}

static const struct pm_column columns[] = {
    PM_HIT_COLUMNS, PM_SEARCH_ARGUMENTS, {PM_SURPLUS, "BLOB"}, PM_DETAIL_COLUMNS};

static const struct pm_table_function table = {
    .usage = "pm_matches(seq, pat) or pm_matches(seq, pat, algo)",
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = PM_HIT_COLUMN_COUNT,
                  .required = 2,
                  .argument_count = 3,
                  .first_hidden_result = FIRST_DETAIL_COLUMN,
                  .sorted_by = {PM_HIT_START, PM_HIT_END, PM_HIT_STRAND},
                  .sorted_count = 3},
    .cursor_size = sizeof(struct matches_cursor),
    .start = matches_start,
    .advance = matches_advance,
    .column = matches_column,
    .close = pm_search_cursor_release,
};

const struct pm_function pm_matches_function = PM_TABLE_FUNCTION("pm_matches", &table);
