/* pm_sheet(path [, encoding]): a row per row of a list of patterns. */
#include "io/sheet.h"
#include "functions/file_cursor.h"

enum { LINE, LABEL, PATTERN, PATTERN2, CELLS, COLUMN_COUNT };

struct sheet_cursor {
    struct pm_file_cursor file;
    struct pm_sheet_row row;
};

static pm_status read_row(struct pm_cursor *base, pm_fastx *reader, bool is_trial, pm_error *error)
{
    unsigned columns = base->plan.columns;
    return pm_next_sheet_row(reader, columns & (1 << PATTERN | 1 << PATTERN2),
                             !is_trial && columns & 1 << CELLS, &((struct sheet_cursor *)base)->row,
                             error);
}

static void sheet_open(struct pm_cursor *base)
{
    ((struct pm_file_cursor *)base)->input = (struct pm_file_input){base, .read = read_row};
}

static pm_status sheet_column(struct pm_cursor *base, sqlite3_context *context, int column,
                              pm_error *error)
{
    const struct pm_sheet_row *row = &((struct sheet_cursor *)base)->row;
    (void)error;
    if (column == LINE)
        sqlite3_result_int64(context, (sqlite3_int64)row->line);
    else if (column == PM_FILE_NAME_COLUMN(COLUMN_COUNT))
        pm_result_file_name(context, base);
    else
        pm_result_text_or_null(context, column == LABEL   ? row->label
                                        : column == CELLS ? row->cells
                                                          : row->patterns[column - PATTERN]);
    return PM_OK;
}

static const struct pm_column columns[] = {{"line", "INTEGER"}, {"label", "TEXT"},
                                           {"pattern", "TEXT"}, {"pattern2", "TEXT"},
                                           {"cells", "TEXT"},   PM_FILE_COLUMNS};

static const struct pm_table_function table = {
    .usage = "pm_sheet(path) or pm_sheet(path, encoding)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = PM_FILE_SIGNATURE(columns, COLUMN_COUNT),
    .cursor_size = sizeof(struct sheet_cursor),
    .open = sheet_open,
    .start = pm_file_cursor_start,
    .advance = pm_file_cursor_advance,
    .column = sheet_column,
    .close = pm_file_cursor_close,
};

const struct pm_function pm_sheet_function = PM_TABLE_FUNCTION("pm_sheet", &table);
