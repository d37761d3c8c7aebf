/* A file goes through pm_output, which compresses it and makes it appear whole or not at all. */
#define SQLITE_CORE /* the command calls SQLite directly */

#include "command/rows.h"
#include "base/message.h"
#include "base/slices.h"
#include "command/memory.h"
#include "command/system.h"
#include "command/terminal.h"
#include "glue/values.h"

#include <errno.h>

/* ---- Lines ---- */

static pm_status fail_to_write(pm_error *error)
{
    return PM_FAIL(error, "cannot write the output: %s", strerror(errno));
}

static pm_status insert_line(struct pm_rows *rows, const void *line, size_t size, pm_error *error)
{
    int rc = sqlite3_bind_text64(rows->insert, 2, line, size, SQLITE_STATIC, SQLITE_UTF8);
    if (rc == SQLITE_OK) {
        sqlite3_step(rows->insert);
        rc = sqlite3_reset(rows->insert);
    }
    return pm_sql_status(sqlite3_db_handle(rows->insert), rc, error);
}

static pm_status end_line(struct pm_rows *rows, pm_error *error)
{
    struct pm_buffer *line = &rows->line;
    PM_TRY(pm_buffer_append(line, "\n", 1));
    size_t size = line->size;
    line->size = 0;
    if (!rows->stream)
        return insert_line(rows, line->bytes, size - 1, error);
    if (rows->is_terminal)
        pm_hide_progress();
    return fwrite(line->bytes, 1, size, rows->stream) == size ? PM_OK : fail_to_write(error);
}

/* ---- Fields ---- */

/* A tab or a line break would end the field, so control characters become spaces. Spreadsheets and
 * pandas take an opening quote for quoting, so such a field is quoted in earnest. */
static pm_status add_field(struct pm_buffer *line, int column, pm_bytes text)
{
    const uint8_t *bytes = text.data;
    bool is_quoted = pm_byte_at(text, 0) == '"';
    PM_TRY(pm_buffer_reserve(line, (is_quoted ? 2 : 1) * text.size + strlen("\t\"\"")));
    uint8_t *end = line->bytes + line->size;
    if (column > 0)
        *end++ = '\t';
    if (is_quoted)
        *end++ = '"';
    for (size_t i = 0; i < text.size; i++) {
        if (is_quoted && bytes[i] == '"')
            *end++ = '"';
        *end++ = bytes[i] < ' ' ? ' ' : bytes[i];
    }
    if (is_quoted)
        *end++ = '"';
    line->size = (size_t)(end - line->bytes);
    return PM_OK;
}

static pm_status read_text(sqlite3_stmt *statement, int column, pm_bytes *text)
{
    struct pm_value value;
    PM_TRY(pm_value_read(sqlite3_column_value(statement, column), &value));
    *text = value.bytes;
    return PM_OK;
}

pm_status pm_write_heading(struct pm_rows *rows, sqlite3_stmt *statement, pm_error *error)
{
    for (int column = 0; column < sqlite3_column_count(statement); column++) {
        const char *name = sqlite3_column_name(statement, column);
        PM_TRY(name ? add_field(&rows->line, column, pm_string_bytes(name)) : PM_NO_MEMORY);
    }
    return end_line(rows, error);
}

pm_status pm_write_row(struct pm_rows *rows, sqlite3_stmt *statement, pm_error *error)
{
    for (int column = 0, count = sqlite3_column_count(statement); column < count; column++) {
        pm_bytes text;
        PM_TRY(read_text(statement, column, &text));
        PM_TRY(add_field(&rows->line, column, text));
    }
    return end_line(rows, error);
}

pm_status pm_write_verbatim(struct pm_rows *rows, sqlite3_stmt *statement, pm_error *error)
{
    pm_bytes text;
    PM_TRY(read_text(statement, 0, &text));
    while (text.size > 0) {
        PM_TRY(pm_buffer_assign(&rows->line, pm_take_field(&text, '\n')));
        PM_TRY(end_line(rows, error));
    }
    return PM_OK;
}

/* ---- The beginning and the end ---- */

void pm_rows_to_stream(struct pm_rows *rows, FILE *stream)
{
    *rows =
        (struct pm_rows){{.host = &pm_command_host}, stream, .is_terminal = pm_is_terminal(stream)};
}

pm_status pm_rows_to_file(struct pm_rows *rows, sqlite3 *db, const char *path, pm_error *error)
{
    *rows = (struct pm_rows){.line.host = &pm_command_host};
    PM_TRY(pm_sql_status(db, sqlite3_exec(db, "BEGIN", NULL, NULL, NULL), error));
    int rc = sqlite3_prepare_v2(db, "INSERT OR REPLACE INTO pm_output(path, line) VALUES (?, ?)",
                                -1, &rows->insert, NULL);
    if (rc == SQLITE_OK)
        rc = sqlite3_bind_text(rows->insert, 1, path, -1, SQLITE_STATIC);
    PM_TRY(pm_sql_status(db, rc, error));
    /* This makes the file even if no row follows, and shows a bad path before any work is done. */
    return insert_line(rows, NULL, 0, error);
}

pm_status pm_rows_finish(struct pm_rows *rows, pm_error *error)
{
    if (rows->stream)
        return fflush(rows->stream) == 0 && !ferror(rows->stream) ? PM_OK : fail_to_write(error);
    sqlite3 *db = sqlite3_db_handle(rows->insert);
    return pm_sql_status(db, sqlite3_exec(db, "COMMIT", NULL, NULL, NULL), error);
}

void pm_rows_free(struct pm_rows *rows)
{
    sqlite3_finalize(rows->insert);
    pm_buffer_free(&rows->line);
}
