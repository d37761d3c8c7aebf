/* pm_fastx(path [, encoding]): a row per record of a sequence file.
 *
 * A call that wants one rowid reads on from where the call before it stopped, so that two files
 * pair up in one pass. */
#include "functions/fastx_input.h"
#include "vtab/table_function.h"

enum { ID, DESCRIPTION, SEQ, QUAL, COLUMN_COUNT };
enum { SURPLUS = COLUMN_COUNT + PM_FASTX_ARGUMENTS, FILE_NAME, CIRCULAR, HEADER };

/* Nanoseconds, for pm_effort. */
enum { RECORD_COST = 100, BYTES_PER_NANOSECOND = 2 };

struct fastx_cursor {
    struct pm_function_cursor function;
    struct pm_fastx_input input;
    pm_record record;
    uint64_t records_read;
    uint64_t paid_for; /* records that an earlier call read; only rereading them counts */
    bool is_at_end, wants_one;
};

static void fastx_open(struct pm_cursor *base)
{
    ((struct fastx_cursor *)base)->input.cursor = base;
}

static void fastx_close(struct pm_cursor *base)
{
    pm_fastx_input_free(&((struct fastx_cursor *)base)->input);
}

static pm_status rewind_input(struct fastx_cursor *cursor, const struct pm_call *call,
                              pm_error *error)
{
    struct pm_fastx_input *input = &cursor->input;
    if (!call->is_repeat)
        cursor->paid_for = 0;
    else if (cursor->paid_for < cursor->records_read)
        cursor->paid_for = cursor->records_read;
    cursor->records_read = 0;
    cursor->is_at_end = false;
    PM_TRY(pm_cursor_keep(&cursor->function.base, call));
    input->reads_id = call->plan->columns & (1 << ID | 1 << HEADER);
    input->reads_description = call->plan->columns & (1 << DESCRIPTION | 1 << HEADER);
    input->source.wants_seq = call->plan->columns & 1 << SEQ;
    input->source.wants_qual = call->plan->columns & 1 << QUAL;
    return pm_fastx_input_open(input, call->is_repeat, error);
}

/* Reads on to the cursor's row number. Without keys no time is counted, since rereading the file
 * costs no more than replaying saved rows. */
static pm_status reach_row(struct fastx_cursor *cursor, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    while (cursor->records_read < cursor->function.row_number) {
        pm_status status = cursor->is_at_end
                               ? PM_DONE
                               : pm_fastx_input_next(&cursor->input, &cursor->record, error);
        cursor->is_at_end = status != PM_OK;
        PM_TRY(status);
        cursor->records_read++;
        if (base->plan.key_count &&
            (!cursor->wants_one || cursor->records_read <= cursor->paid_for))
            base->effort.spent +=
                RECORD_COST + pm_fastx_record_size(cursor->input.reader) / BYTES_PER_NANOSECOND;
    }
    return PM_OK;
}

static pm_status fastx_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    sqlite3_value *key = pm_call_key(call, PM_ROWID_COLUMN, PM_EQUALS);
    int64_t wanted = 1;
    if (call->values[PM_FASTX_PATH].type == SQLITE_NULL ||
        (key && !pm_value_is_rowid(key, &wanted)) || wanted < 1)
        return PM_DONE;
    cursor->wants_one = key != NULL;
    cursor->function.row_number = (uint64_t)wanted;
    bool can_go_on =
        call->is_repeat && (uint64_t)wanted >= cursor->records_read + cursor->is_at_end;
    if (!can_go_on)
        PM_TRY(rewind_input(cursor, call, error));
    return reach_row(cursor, error);
}

static pm_status fastx_advance(struct pm_cursor *base, pm_error *error)
{
    struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    return cursor->wants_one ? PM_DONE : reach_row(cursor, error);
}

/* The id and the description lie in one buffer, with their separator between them. */
static pm_bytes whole_header(const pm_record *record)
{
    const char *start = record->id.data, *description = record->description.data;
    return record->description.size == 0
               ? record->id
               : (pm_bytes){start, (size_t)(description - start) + record->description.size};
}

static pm_status fastx_column(struct pm_cursor *base, sqlite3_context *context, int column,
                              pm_error *error)
{
    const struct fastx_cursor *cursor = (struct fastx_cursor *)base;
    const pm_fastx *reader = cursor->input.reader;
    const pm_record *record = &cursor->record;
    if (column == FILE_NAME) {
        sqlite3_result_text(context, cursor->input.source.path, -1, SQLITE_TRANSIENT);
    } else if (column == CIRCULAR) {
        if (pm_fastx_topology(reader) != PM_UNSTATED)
            sqlite3_result_int(context, pm_fastx_topology(reader) == PM_CIRCULAR);
    } else if (column == ID || column == DESCRIPTION || column == HEADER) {
        pm_bytes part = column == ID            ? record->id
                        : column == DESCRIPTION ? record->description
                                                : whole_header(record);
        PM_TRY(pm_fastx_check_header(reader, part, error));
        pm_result_letters(context, part, PM_UTF8);
    } else if (column == SEQ ? pm_fastx_has_seq(reader) : record->has_qual) {
        pm_result_letters(context, column == SEQ ? record->seq : record->qual, PM_UTF8);
    }
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"id", "TEXT"},        {"description", "TEXT"}, {"seq", "TEXT"},
    {"qual", "TEXT"},      {"pm_path", "BLOB"},     {"pm_encoding", "BLOB"},
    {PM_SURPLUS, "BLOB"},  {"pm_file", "TEXT"},     {"pm_circular", "INTEGER"},
    {"pm_header", "TEXT"},
};

static const struct pm_table_function table = {
    .usage = "pm_fastx(path) or pm_fastx(path, encoding)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = 1,
                  .argument_count = PM_FASTX_ARGUMENTS,
                  .first_hidden_result = FILE_NAME,
                  .sorted_by = {PM_ROWID_COLUMN},
                  .sorted_count = 1,
                  .names_rowid = true,
                  .is_costly = true},
    .cursor_size = sizeof(struct fastx_cursor),
    .open = fastx_open,
    .start = fastx_start,
    .advance = fastx_advance,
    .column = fastx_column,
    .close = fastx_close,
};

const struct pm_function pm_fastx_function = PM_TABLE_FUNCTION("pm_fastx", &table);
