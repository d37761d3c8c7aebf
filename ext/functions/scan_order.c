/* pm_scan_order(pat, approach, ngrams): the word `order=` that an approach would choose. */
#include "glue/function.h"
#include "glue/values.h"

static pm_status result_order(sqlite3_context *context, const uint32_t *order, size_t length)
{
    sqlite3_str *text = sqlite3_str_new(sqlite3_context_db_handle(context));
    for (size_t i = 0; i < length; i++)
        sqlite3_str_appendf(text, "%s%u", i ? ":" : "order=", order[i] + 1);
    int rc = sqlite3_str_errcode(text);
    sqlite3_result_text(context, sqlite3_str_finish(text), -1, sqlite3_free);
    if (rc == SQLITE_TOOBIG)
        sqlite3_result_error_toobig(context);
    return rc == SQLITE_NOMEM ? PM_NO_MEMORY : PM_OK;
}

static pm_status scan_order(sqlite3_context *context, sqlite3_value **argv, pm_error *error)
{
    const pm_host *host = &pm_connection_of(context)->host;
    struct pm_value pattern, approach, saved;
    PM_TRY(pm_value_read(argv[0], &pattern));
    PM_TRY(pm_value_read(argv[1], &approach));
    PM_TRY(pm_value_read(argv[2], &saved));
    if (pattern.type == SQLITE_NULL || approach.type == SQLITE_NULL)
        return PM_DONE;

    pm_ngrams *statistics = NULL;
    if (saved.type != SQLITE_NULL)
        PM_TRY(pm_ngrams_load(host, saved.bytes, &statistics, error));
    uint32_t *order;
    pm_status status =
        pm_scan_order(host, pattern.bytes, approach.bytes, statistics, &order, error);
    if (status == PM_OK)
        status = result_order(context, order, pattern.bytes.size);
    pm_free(host, order);
    pm_ngrams_free(statistics);
    return status;
}

static void sql_scan_order(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    (void)argc;
    pm_function_outcome(context, "pm_scan_order", scan_order(context, argv, &error), &error);
}

const struct pm_function pm_scan_order_function = {
    .name = "pm_scan_order",
    .fewest_arguments = 3,
    .most_arguments = 3,
    .flags = PM_PURE,
    .call = sql_scan_order,
};
