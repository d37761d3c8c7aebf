/* pm_fastx(path): a row per record of a FASTA or FASTQ file.
 *
 * A call that wants one rowid reads on from where the call before it stopped, so that two files
 * pair up in one pass. */
#include "base/message.h"
#include "table/table_function.h"

enum { ID, DESCRIPTION, SEQ, QUAL, COLUMN_COUNT };

/* Nanoseconds, for pm_effort. */
enum { OPENING_COST = 20000, RECORD_COST = 100, BYTES_PER_NANOSECOND = 2 };

struct fastx_cursor {
    struct pm_function_cursor function;
    pm_fastx *reader;
    pm_record record;
    uint64_t records_read;
    uint64_t paid_for; /* records that count as no effort, since they are read for the first time */
    bool is_at_end, wants_one;
};

/* An entry of the connection's `pipes`, which lasts as long as its cursor. */
struct claim {
    pm_file_identity pipe;
    const struct pm_cursor *cursor;
};

static pm_status claim_pipe(struct pm_cursor *cursor, pm_file_identity pipe, pm_error *error)
{
    struct pm_buffer *pipes = &cursor->table->connection->pipes;
    const struct claim *claims = (const struct claim *)pipes->bytes;
    const struct pm_buffer *path = &cursor->arguments[0].bytes;
    for (size_t i = 0; i < pipes->size / sizeof *claims; i++)
        if (claims[i].pipe.device == pipe.device && claims[i].pipe.number == pipe.number)
            return PM_FAIL(error,
                           "%s: a pipe can be read only once, and the query needs it again; "
                           "load it into a table first",
                           pm_show(path->bytes, path->size).text);
    cursor->effort.is_unrepeatable = true;
    return pm_buffer_append(pipes, &(struct claim){pipe, cursor}, sizeof *claims);
}

static void fastx_close(struct pm_cursor *cursor)
{
    struct pm_buffer *pipes = &cursor->table->connection->pipes;
    struct claim *claims = (struct claim *)pipes->bytes;
    size_t kept = 0;
    for (size_t i = 0; i < pipes->size / sizeof *claims; i++)
        if (claims[i].cursor != cursor)
            claims[kept++] = claims[i];
    pipes->size = kept * sizeof *claims;
    pm_fastx_close(((struct fastx_cursor *)cursor)->reader);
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

static pm_status open_file(struct fastx_cursor *cursor, const struct pm_call *call, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    sqlite3 *db = base->table->connection->db;
    struct pm_buffer *kept = &base->arguments[0].bytes;
    pm_fastx_close(cursor->reader);
    cursor->reader = NULL;
    cursor->paid_for = call->is_repeat ? pm_max(cursor->paid_for, cursor->records_read) : 0;
    cursor->records_read = 0;
    cursor->is_at_end = false;
    PM_TRY(pm_cursor_keep(base, call));

    pm_fastx_source source = {
        .contents = pm_buffer_contents(kept),
        .longest_field = (size_t)sqlite3_limit(db, SQLITE_LIMIT_LENGTH, -1),
        .wants_header = call->plan->columns & (1 << ID | 1 << DESCRIPTION),
        .wants_seq = call->plan->columns & 1 << SEQ,
        .wants_qual = call->plan->columns & 1 << QUAL,
    };
    if (call->values[0].type != SQLITE_BLOB) {
        PM_TRY(pm_buffer_terminate(kept));
        source.path = (const char *)kept->bytes;
        if (strlen(source.path) < kept->size ||
            (source.path[0] == '>' && strchr(source.path, '\n')))
            return PM_FAIL(error, "'%s' is not a path; pass a file's contents as a BLOB",
                           pm_show(kept->bytes, kept->size).text);
    }
    PM_TRY(pm_fastx_open(pm_cursor_host(base), &source, &cursor->reader, error));
    if (!pm_fastx_is_rereadable(cursor->reader))
        return claim_pipe(base, pm_fastx_identity(cursor->reader), error);
    base->effort.spent += call->plan->key_count ? OPENING_COST : 0;
    return !call->is_repeat && failure_would_leave_rows(db)
               ? check_whole_file(pm_cursor_host(base), source, error)
               : PM_OK;
}

/* Reads on to the cursor's row number. Without keys, reading again is no dearer than a spool. */
static pm_status reach_row(struct fastx_cursor *cursor, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    while (cursor->records_read < cursor->function.row_number) {
        pm_status status =
            cursor->is_at_end ? PM_DONE : pm_fastx_next(cursor->reader, &cursor->record, error);
        cursor->is_at_end = status != PM_OK;
        PM_TRY(status);
        cursor->records_read++;
        if (base->plan.key_count &&
            (!cursor->wants_one || cursor->records_read <= cursor->paid_for))
            base->effort.spent +=
                RECORD_COST + pm_fastx_record_size(cursor->reader) / BYTES_PER_NANOSECOND;
    }
    return PM_OK;
}

static pm_status fastx_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    sqlite3_value *key = pm_call_key(call, PM_ROWID_COLUMN, PM_EQUALS);
    int64_t wanted = 1;
    if (call->values[0].type == SQLITE_NULL || (key && !pm_value_is_rowid(key, &wanted)) ||
        wanted < 1)
        return PM_DONE;
    cursor->wants_one = key != NULL;
    cursor->function.row_number = (uint64_t)wanted;
    bool can_go_on =
        call->is_repeat && (uint64_t)wanted >= cursor->records_read + cursor->is_at_end;
    if (!can_go_on)
        PM_TRY(open_file(cursor, call, error));
    return reach_row(cursor, error);
}

static pm_status fastx_advance(struct pm_cursor *base, pm_error *error)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    return cursor->wants_one ? PM_DONE : reach_row(cursor, error);
}

static pm_status fastx_column(struct pm_cursor *base, sqlite3_context *context, int column,
                              pm_error *error)
{
    const pm_record *record = &((struct fastx_cursor *)base)->record;
    const pm_bytes values[COLUMN_COUNT] = {record->id, record->description, record->seq,
                                           record->qual};
    (void)error;
    if (column != QUAL || record->has_qual)
        pm_result_letters(context, values[column], PM_UTF8);
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"id", "TEXT"},   {"description", "TEXT"}, {"seq", "TEXT"},
    {"qual", "TEXT"}, {"pm_path", "BLOB"},     {PM_SURPLUS, "BLOB"},
};

static const struct pm_table_function table = {
    .usage = "pm_fastx(path)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = 1,
                  .argument_count = 1,
                  .sorted_by = {PM_ROWID_COLUMN},
                  .sorted_count = 1,
                  .names_rowid = true,
                  .is_costly = true},
    .cursor_size = sizeof(struct fastx_cursor),
    .start = fastx_start,
    .advance = fastx_advance,
    .column = fastx_column,
    .close = fastx_close,
};

const struct pm_function pm_fastx_function = {
    .name = "pm_fastx", .module = &pm_table_function_module, .definition = &table};
