/* pm_find(seq, pat [, algo]): where the first hit starts, or 0. */
#include "glue/pattern_call.h"
#include "pattern/scan.h"

static pm_status first_start(pm_scan *scan, pm_bytes text, uint64_t *answer)
{
    pm_hit hit;
    pm_scan_start(scan, text);
    pm_status status = pm_scan_next(scan, &hit);
    pm_scan_leave_text(scan);
    *answer = status == PM_OK ? hit.start + 1 : 0;
    return status == PM_DONE ? PM_OK : status;
}

static void sql_find(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    struct pm_pattern_call call = {context, argc, argv, .first = 1};
    pm_function_outcome(context, "pm_find", pm_summarise(&call, first_start, &error), &error);
}

const struct pm_function pm_find_function = {
    .name = "pm_find",
    .fewest_arguments = 2,
    .most_arguments = 3,
    .flags = PM_PURE,
    .call = sql_find,
};
