/* pm_algorithms: a row for each name that `algo` takes. */
#include "vtab/table_function.h"

enum { COLUMN_COUNT = 4 };

static pm_status algorithms_advance(struct pm_cursor *cursor, pm_error *error)
{
    (void)error;
    return pm_algorithm_at((size_t)*pm_row_number(cursor) - 1) ? PM_OK : PM_DONE;
}

static pm_status algorithms_column(struct pm_cursor *cursor, sqlite3_context *context, int column,
                                   pm_error *error)
{
    const pm_algorithm_info *info = pm_algorithm_at((size_t)*pm_row_number(cursor) - 1);
    const char *values[COLUMN_COUNT] = {info->name, info->family, info->worst_case,
                                        info->reference};
    (void)error;
    sqlite3_result_text(context, values[column], -1, SQLITE_STATIC);
    return PM_OK;
}

static const struct pm_column columns[COLUMN_COUNT] = {
    {"name", "TEXT"}, {"family", "TEXT"}, {"worst_case", "TEXT"}, {"reference", "TEXT"}};

static const struct pm_table_function table = {
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns, .column_count = COLUMN_COUNT, .first_argument = COLUMN_COUNT},
    .cursor_size = sizeof(struct pm_function_cursor),
    .advance = algorithms_advance,
    .column = algorithms_column,
};

const struct pm_function pm_algorithms_function = PM_TABLE_FUNCTION("pm_algorithms", &table);
