/* pm_count(seq, pat [, algo]): the number of hits. */
#include "glue/pattern_call.h"

static void sql_count(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    struct pm_pattern_call call = {context, argc, argv, .first = 1};
    pm_function_outcome(context, "pm_count", pm_summarise(&call, pm_scan_count, &error), &error);
}

const struct pm_function pm_count_function = {
    .name = "pm_count",
    .fewest_arguments = 2,
    .most_arguments = 3,
    .flags = PM_PURE,
    .call = sql_count,
};
