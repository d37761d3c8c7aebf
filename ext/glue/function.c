/* Registers functions and modules. Each holds a reference to the pm_connection until SQLite drops
 * it. */
#include "glue/function.h"

static int register_calls(struct pm_connection *connection, const struct pm_function *function)
{
    bool is_aggregate = function->finish != NULL;
    for (int argc = function->fewest_arguments; argc <= function->most_arguments; argc++) {
        connection->references++;
        int rc = sqlite3_create_function_v2(connection->db, function->name, argc, function->flags,
                                            connection, is_aggregate ? NULL : function->call,
                                            is_aggregate ? function->call : NULL, function->finish,
                                            pm_connection_release);
        /* Busy: an earlier load registered it, and a running statement keeps it in place. */
        if (rc != SQLITE_OK && rc != SQLITE_BUSY)
            return rc;
    }
    return SQLITE_OK;
}

static void end_registration(void *registration)
{
    pm_connection_release(((struct pm_registration *)registration)->connection);
    sqlite3_free(registration);
}

static int register_module(struct pm_connection *connection, const struct pm_function *function)
{
    struct pm_registration *registration = sqlite3_malloc(sizeof *registration);
    if (!registration)
        return SQLITE_NOMEM;
    *registration = (struct pm_registration){connection, function};
    connection->references++;
    return sqlite3_create_module_v2(connection->db, function->name, function->module, registration,
                                    end_registration);
}

static void refuse_as_scalar(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    const char *name = sqlite3_user_data(context);
    char message[200];
    (void)argc, (void)argv;
    sqlite3_snprintf(sizeof message, message,
                     "%s: it gives rows, so it belongs after FROM; write SELECT * FROM %s(...), "
                     "after any table that gives its arguments",
                     name, name);
    sqlite3_result_error(context, message, -1);
}

/* Replaces SQLite's "no such function" for a table that is called as a scalar function. */
static int register_refusal(sqlite3 *db, const char *name)
{
    int rc =
        sqlite3_create_function(db, name, -1, PM_PURE, (void *)name, refuse_as_scalar, NULL, NULL);
    return rc == SQLITE_BUSY ? SQLITE_OK : rc;
}

int pm_function_register(struct pm_connection *connection, const struct pm_function *function)
{
    if (function->belongs_after_from)
        PM_SQL_TRY(register_refusal(connection->db, function->name));
    return (function->module ? register_module : register_calls)(connection, function);
}
