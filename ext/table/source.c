/* Keeps the arguments of a call. */
#include "table/source.h"

pm_status pm_cursor_keep(struct pm_cursor *cursor, const struct pm_call *call)
{
    for (size_t i = 0; i < PM_MOST_ARGUMENTS && !cursor->holds_arguments; i++) {
        struct pm_kept_value *kept = &cursor->arguments[i];
        kept->type = call->values[i].type;
        if (kept->type != SQLITE_NULL) /* which may be absent from `argv` */
            kept->number = pm_number_of(call->argv[i], kept->type);
        kept->bytes.host = pm_cursor_host(cursor);
        PM_TRY(pm_buffer_assign(&kept->bytes, call->values[i].bytes));
    }
    cursor->holds_arguments = true;
    return PM_OK;
}

bool pm_cursor_holds(const struct pm_cursor *cursor, const struct pm_call *call)
{
    for (size_t i = 0; i < PM_MOST_ARGUMENTS && cursor->holds_arguments; i++) {
        const struct pm_kept_value *kept = &cursor->arguments[i];
        if (kept->type != call->values[i].type ||
            !pm_bytes_equal(pm_buffer_contents(&kept->bytes), call->values[i].bytes) ||
            (kept->type == SQLITE_FLOAT &&
             kept->number.real != sqlite3_value_double(call->argv[i])))
            return false;
    }
    return cursor->holds_arguments;
}

void pm_result_argument(sqlite3_context *context, const struct pm_cursor *cursor, int argument)
{
    const struct pm_kept_value *kept = &cursor->arguments[argument];
    pm_result_value(context, (struct pm_value){kept->type, pm_buffer_contents(&kept->bytes)},
                    kept->number);
}
