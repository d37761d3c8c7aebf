/* pm_fail(message): ends the statement with that error. SQLite's own RAISE works only in triggers.
 */
#include "glue/function.h"

static void sql_fail(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    const char *message = (const char *)sqlite3_value_text(argv[0]);
    (void)argc;
    if (!message && sqlite3_value_type(argv[0]) != SQLITE_NULL)
        sqlite3_result_error_nomem(context);
    else
        sqlite3_result_error(context, message ? message : "pm_fail: the message is NULL", -1);
}

/* Were it DETERMINISTIC, SQLite might call it once beforehand, though no row needs it. */
const struct pm_function pm_fail_function = {
    .name = "pm_fail",
    .fewest_arguments = 1,
    .most_arguments = 1,
    .flags = SQLITE_UTF8 | SQLITE_INNOCUOUS,
    .call = sql_fail,
};
