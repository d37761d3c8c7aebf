/* Numbers the rows of files. A call that wants one rowid reads on from where the call before it
 * stopped, so that two files pair up in one pass. */
#include "functions/file_cursor.h"

/* Nanoseconds, for pm_effort. */
enum { ROW_COST = 100, BYTES_PER_NANOSECOND = 2 };

void pm_file_cursor_close(struct pm_cursor *cursor)
{
    pm_file_input_free(&((struct pm_file_cursor *)cursor)->input);
}

static pm_status rewind_input(struct pm_file_cursor *cursor, const struct pm_call *call,
                              pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    struct pm_buffer *encoding = &base->arguments[PM_FILE_ENCODING].bytes;
    if (!call->is_repeat)
        cursor->paid_for = 0;
    else if (cursor->paid_for < cursor->rows_read)
        cursor->paid_for = cursor->rows_read;
    cursor->rows_read = 0;
    cursor->is_at_end = false;
    PM_TRY(pm_cursor_keep(base, call));
    PM_TRY(pm_buffer_terminate(encoding));
    cursor->input.encoding = (const char *)encoding->bytes;
    return pm_file_input_open(&cursor->input, &base->arguments[PM_FILE_PATH], !call->is_repeat,
                              error);
}

/* Reads on to the cursor's row number. Without keys no time is counted, since rereading the file
 * costs no more than replaying saved rows. */
static pm_status reach_row(struct pm_file_cursor *cursor, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    while (cursor->rows_read < cursor->function.row_number) {
        pm_status status = cursor->is_at_end ? PM_DONE : pm_file_input_next(&cursor->input, error);
        cursor->is_at_end = status != PM_OK;
        PM_TRY(status);
        cursor->rows_read++;
        if (base->plan.key_count && (!cursor->wants_one || cursor->rows_read <= cursor->paid_for))
            base->effort.spent +=
                ROW_COST + pm_fastx_record_size(cursor->input.reader) / BYTES_PER_NANOSECOND;
    }
    return PM_OK;
}

pm_status pm_file_cursor_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct pm_file_cursor *cursor = (struct pm_file_cursor *)base;
    sqlite3_value *key = pm_call_key(call, PM_ROWID_COLUMN, PM_EQUALS);
    int64_t wanted = 1;
    if (call->values[PM_FILE_PATH].type == SQLITE_NULL ||
        (key && !pm_value_is_rowid(key, &wanted)) || wanted < 1)
        return PM_DONE;
    cursor->wants_one = key != NULL;
    cursor->function.row_number = (uint64_t)wanted;
    bool can_go_on = call->is_repeat && (uint64_t)wanted >= cursor->rows_read + cursor->is_at_end;
    if (!can_go_on)
        PM_TRY(rewind_input(cursor, call, error));
    return reach_row(cursor, error);
}

pm_status pm_file_cursor_advance(struct pm_cursor *base, pm_error *error)
{
    struct pm_file_cursor *cursor = (struct pm_file_cursor *)base;
    return cursor->wants_one ? PM_DONE : reach_row(cursor, error);
}

void pm_result_file_name(sqlite3_context *context, const struct pm_cursor *cursor)
{
    const char *path = ((const struct pm_file_cursor *)cursor)->input.source.path;
    sqlite3_result_text(context, path, -1, SQLITE_TRANSIENT);
}
