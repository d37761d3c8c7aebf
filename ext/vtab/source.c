/* Keeps the arguments of a call. */
#include "vtab/source.h"

pm_status pm_cursor_keep(struct pm_cursor *cursor, const struct pm_call *call)
{
    for (int i = 0; i < pm_argument_count(cursor) && !cursor->holds_arguments; i++) {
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
    for (int i = 0; i < pm_argument_count(cursor) && cursor->holds_arguments; i++) {
        const struct pm_kept_value *kept = &cursor->arguments[i];
        if (kept->type != call->values[i].type ||
            !pm_bytes_equal(pm_buffer_contents(&kept->bytes), call->values[i].bytes) ||
            (kept->type == SQLITE_FLOAT &&
             kept->number.real != sqlite3_value_double(call->argv[i])))
            return false;
    }
    return cursor->holds_arguments;
}

static bool is_listed(const struct pm_cursor *cursor, size_t argument)
{
    return argument == 0 && cursor->plan.takes_list;
}

struct pm_value pm_cursor_argument(const struct pm_cursor *cursor, size_t argument)
{
    const struct pm_kept_value *kept = &cursor->arguments[argument];
    return is_listed(cursor, argument)
               ? pm_list_value(&cursor->list, cursor->listed)
               : (struct pm_value){kept->type, pm_buffer_contents(&kept->bytes)};
}

void pm_result_argument(sqlite3_context *context, const struct pm_cursor *cursor, int argument)
{
    size_t index = (size_t)argument;
    pm_result_value(context, pm_cursor_argument(cursor, index),
                    is_listed(cursor, index) ? pm_list_item(&cursor->list, cursor->listed)->number
                                             : cursor->arguments[index].number);
}
