/* pm_matches(seq, pat [, algo]): a row per hit, found only when it is asked for.
 *
 * The arguments do not outlive xFilter. Most texts have no hit, so the first is looked for there,
 * and only a text that has one is copied. */
#include "glue/hit_columns.h"
#include "vtab/search_cursor.h"

enum { FIRST_DETAIL_COLUMN = PM_HIT_COLUMN_COUNT + PM_ALGO + 2 }; /* after the surplus */

struct matches_cursor {
    struct pm_search_cursor search;
    struct pm_hit_row row;
};

static pm_status matches_advance(struct pm_cursor *base, pm_error *error)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    pm_scan *scan = cursor->search.scan;
    return pm_scan_outcome(scan, pm_scan_next(scan, &cursor->row.hit), error);
}

static pm_status matches_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    PM_TRY(pm_search_cursor_bind(&cursor->search, call, pm_cached_borrow_scan, error));
    pm_scan *scan = cursor->search.scan;
    pm_scan_start(scan, call->values[PM_SEQ].bytes);
    base->effort.spent += (uint64_t)pm_scan_estimate(scan, scan->text.bytes.size, false).time;
    PM_TRY(matches_advance(base, error));

    PM_TRY(pm_cursor_keep(base, call));
    pm_scan_move(scan, base->arguments[PM_SEQ].bytes.bytes);
    cursor->row.scan = scan;
    cursor->row.text = &scan->text;
    return PM_OK;
}

static pm_status matches_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                pm_error *error)
{
    struct matches_cursor *cursor = (struct matches_cursor *)base;
    pm_status status =
        column < PM_HIT_COLUMN_COUNT
            ? pm_result_hit_column(context, &cursor->row, (enum pm_hit_column)column)
            : pm_result_detail(context, &cursor->row, cursor->search.entry->key.letters,
                               column - FIRST_DETAIL_COLUMN);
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
