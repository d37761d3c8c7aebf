/* An extension for the SQL tests: what Tcl cannot see or do on its own. */
#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT1

#include <stddef.h>

static void heap_used(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc, (void)argv;
    sqlite3_result_int64(context, sqlite3_memory_used());
}

/* The most that was used since the last call. */
static void heap_peak(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc, (void)argv;
    sqlite3_result_int64(context, sqlite3_memory_highwater(1));
}

/* Interrupts the connection and returns its argument. SQLite notices only between rows, so a
 * function that takes this as an argument has to notice for itself. */
static void interrupting(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc;
    sqlite3_interrupt(sqlite3_context_db_handle(context));
    sqlite3_result_value(context, argv[0]);
}

__attribute__((visibility("default"))) int sqlite3_probe_init(sqlite3 *db, char **message,
                                                              const sqlite3_api_routines *api)
{
    SQLITE_EXTENSION_INIT2(api)
    (void)message;
    return sqlite3_create_function(db, "heap_used", 0, SQLITE_UTF8, NULL, heap_used, NULL, NULL) |
           sqlite3_create_function(db, "heap_peak", 0, SQLITE_UTF8, NULL, heap_peak, NULL, NULL) |
           sqlite3_create_function(db, "interrupting", 1, SQLITE_UTF8, NULL, interrupting, NULL,
                                   NULL);
}
