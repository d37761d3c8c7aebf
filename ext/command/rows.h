/* Writes a job's result as tab-separated lines, to a standard stream or through pm_output. */
#ifndef PM_COMMAND_ROWS_H
#define PM_COMMAND_ROWS_H

#include "base/buffer.h"

#include <sqlite3.h>
#include <stdio.h>

struct pm_rows {
    struct pm_buffer line;
    FILE *stream;         /* or NULL for a file */
    bool is_terminal;     /* the stream is */
    sqlite3_stmt *insert; /* into the file's pm_output, in a transaction of its connection */
};

/* All give PM_INVALID with a message if the output cannot be written. */

void pm_rows_to_stream(struct pm_rows *rows, FILE *stream);

/* `db` is a connection for this alone. Closing it before pm_rows_finish leaves no file. */
pm_status pm_rows_to_file(struct pm_rows *rows, sqlite3 *db, const char *path, pm_error *error);

pm_status pm_write_heading(struct pm_rows *rows, sqlite3_stmt *statement, pm_error *error);
pm_status pm_write_row(struct pm_rows *rows, sqlite3_stmt *statement, pm_error *error);

/* Writes the row's one column as it is, for text that has a format of its own. */
pm_status pm_write_verbatim(struct pm_rows *rows, sqlite3_stmt *statement, pm_error *error);

pm_status pm_rows_finish(struct pm_rows *rows, pm_error *error);
void pm_rows_free(struct pm_rows *rows);

#endif
