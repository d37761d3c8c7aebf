/* Opens the files of a pm_fastx call in turn. Where a failure could leave half an INSERT behind, it
 * first reads them all to check them. */
#include "functions/fastx_input.h"
#include "base/message.h"
#include "io/paths.h"
#include "vtab/table_function.h"

enum { OPENING_COST = 20000 }; /* nanoseconds, for pm_effort */

void pm_fastx_input_free(struct pm_fastx_input *input)
{
    pm_forget_pipes(input->cursor);
    pm_fastx_close(input->reader);
    pm_buffer_free(&input->paths);
}

/* The next path, or NULL after the last and for a BLOB. */
static const char *path_after(const struct pm_fastx_input *input, const char *path)
{
    const char *next = path ? path + strlen(path) + 1 : NULL;
    return next && (const uint8_t *)next < input->paths.bytes + input->paths.size ? next : NULL;
}

static pm_status open_reader(const struct pm_fastx_input *input, const pm_fastx_source *source,
                             pm_fastx **reader, pm_error *error)
{
    const char *encoding = (const char *)input->cursor->arguments[PM_FASTX_ENCODING].bytes.bytes;
    PM_TRY(pm_fastx_open(pm_cursor_host(input->cursor), source, reader, error));
    return pm_fastx_set_encoding(*reader, encoding, error);
}

/* Within a transaction, SQLite undoes a failed INSERT only if it opened a statement journal, and it
 * opens none for a table that is only read. */
static bool failure_would_leave_rows(sqlite3 *db)
{
    if (sqlite3_get_autocommit(db))
        return false;
    for (sqlite3_stmt *statement = NULL; (statement = sqlite3_next_stmt(db, statement));)
        if (sqlite3_stmt_busy(statement) && !sqlite3_stmt_readonly(statement))
            return true;
    return false;
}

static pm_status check_file(const struct pm_fastx_input *input, const char *path, pm_error *error)
{
    pm_fastx *reader = NULL;
    pm_record record;
    pm_fastx_source source = input->source;
    source.path = path;
    source.wants_seq = source.wants_qual = false;
    pm_status status = open_reader(input, &source, &reader, error);
    while (status == PM_OK && (status = pm_fastx_next(reader, &record, error)) == PM_OK) {
        if (input->reads_id)
            status = pm_fastx_check_header(reader, record.id, error);
        if (input->reads_description && status == PM_OK)
            status = pm_fastx_check_header(reader, record.description, error);
    }
    pm_fastx_close(reader);
    return status == PM_DONE ? PM_OK : status;
}

static pm_status check_all_files(const struct pm_fastx_input *input, pm_error *error)
{
    const char *path = input->source.path;
    do {
        if (!path || pm_is_regular_file(path))
            PM_TRY(check_file(input, path, error));
    } while ((path = path_after(input, path)));
    return PM_OK;
}

static pm_status open_present(struct pm_fastx_input *input, pm_error *error)
{
    pm_fastx_close(input->reader);
    input->reader = NULL;
    PM_TRY(open_reader(input, &input->source, &input->reader, error));
    if (!pm_fastx_is_rereadable(input->reader))
        return pm_claim_pipe(input->cursor, pm_fastx_identity(input->reader), input->source.path,
                             error);
    input->cursor->effort.spent += input->cursor->plan.key_count ? OPENING_COST : 0;
    return PM_OK;
}

static pm_status find_paths(struct pm_fastx_input *input, struct pm_buffer *given, pm_error *error)
{
    PM_TRY(pm_buffer_terminate(given));
    const char *path = (const char *)given->bytes;
    bool has_lines = strchr(path, '\n');
    if (strlen(path) < given->size ||
        (has_lines && (path[0] == '>' || path[0] == '@' || strstr(path, "\n//"))))
        return PM_FAIL(error, "'%s' is not a path; pass a file's contents as a BLOB",
                       pm_show(path, given->size).text);
    input->paths.host = pm_cursor_host(input->cursor);
    PM_TRY(pm_expand_path(path, &input->paths, error));
    input->source.path = (const char *)input->paths.bytes;
    return PM_OK;
}

pm_status pm_fastx_input_open(struct pm_fastx_input *input, bool is_repeat, pm_error *error)
{
    sqlite3 *db = input->cursor->table->connection->db;
    struct pm_kept_value *given = &input->cursor->arguments[PM_FASTX_PATH];
    input->source.path = NULL;
    input->source.contents = pm_buffer_contents(&given->bytes);
    input->source.longest_field = (size_t)sqlite3_limit(db, SQLITE_LIMIT_LENGTH, -1);
    input->source.wants_header = input->reads_id || input->reads_description;
    PM_TRY(pm_buffer_terminate(&input->cursor->arguments[PM_FASTX_ENCODING].bytes));
    if (given->type != SQLITE_BLOB)
        PM_TRY(find_paths(input, &given->bytes, error));
    PM_TRY(open_present(input, error));
    return !is_repeat && failure_would_leave_rows(db) ? check_all_files(input, error) : PM_OK;
}

pm_status pm_fastx_input_next(struct pm_fastx_input *input, pm_record *record, pm_error *error)
{
    pm_status status;
    while ((status = pm_fastx_next(input->reader, record, error)) == PM_DONE &&
           path_after(input, input->source.path)) {
        input->source.path = path_after(input, input->source.path);
        PM_TRY(open_present(input, error));
    }
    return status;
}
