/* pm_explain(pat [, algo]): how a pattern was read and what will run. */
#include "glue/pattern_call.h"

static pm_status explain(const struct pm_pattern_call *call, pm_error *error)
{
    struct pm_cached *entry;
    bool is_blob = sqlite3_value_type(call->argv[0]) == SQLITE_BLOB;
    PM_TRY(pm_look_up_pattern(call, is_blob ? PM_BYTES : PM_UTF8, &entry, error));
    char line[512];
    pm_explain(entry->pattern, line, sizeof line);
    pm_cached_release(entry);
    sqlite3_result_text(call->context, line, -1, SQLITE_TRANSIENT);
    return PM_OK;
}

static void sql_explain(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    struct pm_pattern_call call = {context, argc, argv, .first = 0};
    pm_function_outcome(context, "pm_explain", explain(&call, &error), &error);
}

const struct pm_function pm_explain_function = {
    .name = "pm_explain",
    .fewest_arguments = 1,
    .most_arguments = 2,
    .flags = PM_PURE,
    .call = sql_explain,
};
