/* A name that the extension adds to SQL: a scalar function, an aggregate or a table. */
#ifndef PM_EXT_GLUE_FUNCTION_H
#define PM_EXT_GLUE_FUNCTION_H

#include "glue/connection.h"

enum { PM_PURE = SQLITE_UTF8 | SQLITE_INNOCUOUS | SQLITE_DETERMINISTIC };

struct pm_function {
    const char *name;

    int fewest_arguments, most_arguments;
    int flags;
    void (*call)(sqlite3_context *, int argc, sqlite3_value **argv); /* an aggregate: each row */
    void (*finish)(sqlite3_context *);                               /* only for an aggregate */

    /* A table sets these instead. */
    const sqlite3_module *module;
    const void *definition;  /* of the type that the module expects */
    bool belongs_after_from; /* a use as a scalar function gets a helpful error */
};

/* What a module's xCreate and xConnect are given. */
struct pm_registration {
    struct pm_connection *connection;
    const struct pm_function *function;
};

int pm_function_register(struct pm_connection *connection, const struct pm_function *function);

static inline const struct pm_connection *pm_connection_of(sqlite3_context *context)
{
    return sqlite3_user_data(context);
}

#endif
