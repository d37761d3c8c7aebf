/* The cursor of a function (path [, encoding]) that gives a file's rows as it reads them. */
#ifndef PM_EXT_FUNCTIONS_FILE_CURSOR_H
#define PM_EXT_FUNCTIONS_FILE_CURSOR_H

#include "functions/file_input.h"
#include "vtab/table_function.h"

enum { PM_FILE_PATH, PM_FILE_ENCODING, PM_FILE_ARGUMENTS };

/* The first member of such a cursor. Its `open` sets the input's `cursor` and `read`. */
struct pm_file_cursor {
    struct pm_function_cursor function;
    struct pm_file_input input;
    uint64_t rows_read;
    uint64_t paid_for; /* rows that an earlier call read; only rereading them counts */
    bool is_at_end, wants_one;
};

pm_status pm_file_cursor_start(struct pm_cursor *cursor, const struct pm_call *call,
                               pm_error *error);
pm_status pm_file_cursor_advance(struct pm_cursor *cursor, pm_error *error);
void pm_file_cursor_close(struct pm_cursor *cursor);

/* Gives the column pm_file. */
void pm_result_file_name(sqlite3_context *context, const struct pm_cursor *cursor);

/* The columns that follow the visible ones. */
/* clang-format off */
#define PM_FILE_COLUMNS \
    {"pm_path", "BLOB"}, {"pm_encoding", "BLOB"}, {PM_SURPLUS, "BLOB"}, {"pm_file", "TEXT"}
/* clang-format on */

/* The number of pm_file, after so many visible columns. */
#define PM_FILE_NAME_COLUMN(visible) ((visible) + PM_FILE_ARGUMENTS + 1)

#define PM_FILE_SIGNATURE(all_columns, visible)                                                    \
    {                                                                                              \
        .columns = (all_columns), .column_count = PM_COUNT_OF(all_columns),                        \
        .first_argument = (visible), .required = 1, .argument_count = PM_FILE_ARGUMENTS,           \
        .first_hidden_result = PM_FILE_NAME_COLUMN(visible), .sorted_by = {PM_ROWID_COLUMN},       \
        .sorted_count = 1, .names_rowid = true, .is_costly = true                                  \
    }

#endif
