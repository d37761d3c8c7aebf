/* pm_fastx(path): a row per record of a FASTA or FASTQ file. */
#include "base/message.h"
#include "table_function.h"

enum { ID, DESCRIPTION, SEQ, QUAL, COLUMN_COUNT };

struct fastx_cursor {
    struct pm_cursor base;
    pm_fastx *reader;
    pm_record record;
};

static void fastx_close(struct pm_cursor *base)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    pm_fastx_close(cursor->reader);
    cursor->reader = NULL;
}

static pm_status fastx_advance(struct pm_cursor *base, pm_error *error)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    return pm_fastx_next(cursor->reader, &cursor->record, error);
}

/* Within a transaction, SQLite undoes a failed INSERT only if it foresaw a failure, and it foresees
 * none from a table that is only read. */
static bool failure_would_leave_rows(sqlite3 *db)
{
    if (sqlite3_get_autocommit(db))
        return false;
    for (sqlite3_stmt *statement = NULL; (statement = sqlite3_next_stmt(db, statement));)
        if (sqlite3_stmt_busy(statement) && !sqlite3_stmt_readonly(statement))
            return true;
    return false;
}

static pm_status check_whole_file(const pm_host *host, pm_fastx_source source, pm_error *error)
{
    pm_fastx *reader;
    pm_record record;
    source.wants_header = source.wants_seq = source.wants_qual = false;
    pm_status status = pm_fastx_open(host, &source, &reader, error);
    while (status == PM_OK)
        status = pm_fastx_next(reader, &record, error);
    pm_fastx_close(reader);
    return status == PM_DONE ? PM_OK : status;
}

static pm_status fastx_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    const struct pm_value *file = &call->values[0];
    struct pm_buffer *kept = &base->arguments[0].bytes;
    if (file->type == SQLITE_NULL)
        return PM_DONE;
    if (cursor->reader && !pm_fastx_is_rereadable(cursor->reader) &&
        pm_bytes_equal(file->bytes, pm_buffer_contents(kept)))
        return PM_FAIL(error,
                       "%s: a pipe can be read only once, and the query needs it again; "
                       "load it into a table first",
                       pm_show(kept->bytes, kept->size).text);
    fastx_close(base);
    PM_TRY(pm_cursor_keep(base, call->argv, call->values));

    pm_fastx_source source = {
        .contents = pm_buffer_contents(kept),
        .longest_field = (size_t)sqlite3_limit(base->connection->db, SQLITE_LIMIT_LENGTH, -1),
        .wants_header = call->columns_used & (1 << ID | 1 << DESCRIPTION),
        .wants_seq = call->columns_used & 1 << SEQ,
        .wants_qual = call->columns_used & 1 << QUAL,
    };
    if (file->type != SQLITE_BLOB) {
        PM_TRY(pm_buffer_terminate(kept));
        source.path = (const char *)kept->bytes;
        if (strlen(source.path) < kept->size ||
            (source.path[0] == '>' && strchr(source.path, '\n')))
            return PM_FAIL(error, "'%s' is not a path; pass a file's contents as a BLOB",
                           pm_show(kept->bytes, kept->size).text);
    }
    PM_TRY(pm_fastx_open(&base->connection->host, &source, &cursor->reader, error));
    if (pm_fastx_is_rereadable(cursor->reader) && failure_would_leave_rows(base->connection->db))
        PM_TRY(check_whole_file(&base->connection->host, source, error));
    return fastx_advance(base, error);
}

static pm_status fastx_column(struct pm_cursor *base, sqlite3_context *context, int column,
                              pm_error *error)
{
    const pm_record *record = &((struct fastx_cursor *)base)->record;
    const pm_bytes columns[COLUMN_COUNT] = {record->id, record->description, record->seq,
                                            record->qual};
    (void)error;
    if (column != QUAL || record->has_qual)
        pm_result_letters(context, columns[column], PM_UTF8);
    return PM_OK;
}

const struct pm_table_function pm_fastx_table = {
    .name = "pm_fastx",
    .schema = "CREATE TABLE x(id TEXT, description TEXT, seq TEXT, qual TEXT, pm_path HIDDEN)",
    .usage = "pm_fastx(path)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.first_column = COLUMN_COUNT,
                  .required = 1,
                  .count = 1,
                  .sorted_by = {PM_ROWID_COLUMN},
                  .sorted_count = 1,
                  .is_costly = true},
    .cursor_size = sizeof(struct fastx_cursor),
    .numbers_rows = true,
    .start = fastx_start,
    .advance = fastx_advance,
    .column = fastx_column,
    .close = fastx_close,
};
