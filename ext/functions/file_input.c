/* Opens the files of a call in turn. Where a failure could leave half an INSERT behind, it first
 * reads them all to check them. */
#include "functions/file_input.h"
#include "base/message.h"
#include "io/paths.h"
#include "io/reader.h"
#include "vtab/table_function.h"

enum { OPENING_COST = 20000 }; /* nanoseconds, for pm_effort */

void pm_file_input_close(struct pm_file_input *input)
{
    pm_fastx_close(input->reader);
    input->reader = NULL;
    input->bytes_done = 0;
}

void pm_file_input_free(struct pm_file_input *input)
{
    pm_forget_pipes(input->cursor);
    pm_file_input_close(input);
    pm_buffer_free(&input->paths);
}

/* The next path, or NULL after the last and for a BLOB. */
static const char *path_after(const struct pm_file_input *input, const char *path)
{
    const char *next = path ? path + strlen(path) + 1 : NULL;
    return next && (const uint8_t *)next < input->paths.bytes + input->paths.size ? next : NULL;
}

static pm_status open_reader(const struct pm_file_input *input, const pm_fastx_source *source,
                             pm_fastx **reader, pm_error *error)
{
    PM_TRY(pm_fastx_open(pm_cursor_host(input->cursor), source, reader, error));
    return pm_fastx_set_encoding(*reader, input->encoding, error);
}

/* Within a transaction, SQLite undoes a failed INSERT only if it opened a statement journal, and it
 * opens none for a table that is only read. */
static bool failure_would_leave_rows(const struct pm_connection *connection)
{
    return !sqlite3_get_autocommit(connection->db) && !connection->can_undo_statement &&
           pm_connection_is_writing(connection);
}

static pm_status check_file(const struct pm_file_input *input, const char *path, pm_error *error)
{
    pm_fastx *reader = NULL;
    pm_fastx_source source = input->source;
    source.path = path;
    source.wants_seq = source.wants_qual = false;
    pm_status status = open_reader(input, &source, &reader, error);
    while (status == PM_OK)
        status = input->read(input->cursor, reader, true, error);
    pm_fastx_close(reader);
    return status == PM_DONE ? PM_OK : status;
}

static pm_status check_all_files(const struct pm_file_input *input, pm_error *error)
{
    const char *path = input->source.path;
    do {
        if (!path || pm_is_regular_file(path))
            PM_TRY(check_file(input, path, error));
    } while ((path = path_after(input, path)));
    return PM_OK;
}

static pm_status open_present(struct pm_file_input *input, pm_error *error)
{
    pm_file_input_close(input);
    PM_TRY(open_reader(input, &input->source, &input->reader, error));
    if (!pm_fastx_is_rereadable(input->reader))
        return pm_claim_pipe(input->cursor, pm_fastx_identity(input->reader), input->source.path,
                             error);
    input->cursor->effort.spent += input->cursor->plan.key_count ? OPENING_COST : 0;
    return PM_OK;
}

static pm_status find_paths(struct pm_file_input *input, struct pm_buffer *given, pm_error *error)
{
    PM_TRY(pm_buffer_terminate(given));
    const char *path = (const char *)given->bytes;
    bool has_lines = strchr(path, '\n');
    if (strlen(path) < given->size || (has_lines && (path[0] == '>' || path[0] == '@' ||
                                                     strstr(path, "\n//") || strpbrk(path, "\t,"))))
        return PM_FAIL(error, "'%s' is not a path; pass a file's contents as a BLOB",
                       pm_show(path, given->size).text);
    input->paths.host = pm_cursor_host(input->cursor);
    PM_TRY(pm_expand_path(path, &input->paths, error));
    input->source.path = (const char *)input->paths.bytes;
    return PM_OK;
}

pm_status pm_file_input_open(struct pm_file_input *input, struct pm_kept_value *given, bool is_lazy,
                             pm_error *error)
{
    const struct pm_connection *connection = input->cursor->table->connection;
    input->source.path = NULL;
    input->source.contents = pm_buffer_contents(&given->bytes);
    input->source.longest_field = (size_t)sqlite3_limit(connection->db, SQLITE_LIMIT_LENGTH, -1);
    if (given->type != SQLITE_BLOB)
        PM_TRY(find_paths(input, &given->bytes, error));
    PM_TRY(open_present(input, error));
    return is_lazy && failure_would_leave_rows(connection) ? check_all_files(input, error) : PM_OK;
}

/* A row counts as done when the next is asked for, since searching it may take far longer than
 * reading it did. */
static pm_status read_row(struct pm_file_input *input, pm_error *error)
{
    struct pm_watcher *watcher = input->cursor->table->connection->watcher;
    if (!watcher)
        return input->read(input->cursor, input->reader, false, error);
    uint64_t done = pm_fastx_bytes_read(input->reader);
    watcher->bytes_done += done - input->bytes_done;
    watcher->share_searched = 0;
    input->bytes_done = done;
    pm_status status = input->read(input->cursor, input->reader, false, error);
    watcher->bytes_in_hand = pm_fastx_bytes_read(input->reader) - done;
    return status;
}

pm_status pm_file_input_next(struct pm_file_input *input, pm_error *error)
{
    pm_status status;
    while ((status = read_row(input, error)) == PM_DONE && path_after(input, input->source.path)) {
        input->source.path = path_after(input, input->source.path);
        PM_TRY(open_present(input, error));
    }
    return status;
}
