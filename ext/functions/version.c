/* pm_version(): the version of the library. */
#include "glue/function.h"

static void sql_version(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc, (void)argv;
    sqlite3_result_text(context, PM_VERSION, -1, SQLITE_STATIC);
}

const struct pm_function pm_version_function = {
    .name = "pm_version",
    .flags = PM_PURE,
    .call = sql_version,
};
