/* pm_plan(table [, pat [, algo]]): how a pm_patterns table, or a search of a pm_index, will run. */
#include "glue/function.h"
#include "vtab/named.h"

enum { TABLE, PAT, ALGO };

static int explain(sqlite3_context *context, int argc, sqlite3_value **argv,
                   struct pm_named_table *table, pm_error *error)
{
    static const struct pm_named_kind
        patterns = {"pm_patterns", "pattern", "for a pm_index, write pm_plan(table, pat [, algo])"},
        index = {"pm_index", "length", "for a pm_patterns table, write pm_plan(table)"};
    struct pm_value algo;
    const char *name = (const char *)sqlite3_value_text(argv[TABLE]);
    if (!name || pm_value_read_optional(argc, argv, ALGO, &algo) != PM_OK)
        return SQLITE_NOMEM;
    PM_SQL_TRY(pm_named_table_open(sqlite3_context_db_handle(context), name,
                                   argc > PAT ? &index : &patterns, table, error));
    char text[512] = "nothing, as the table is empty";
    if (table->cursor) {
        struct pm_cursor *cursor = &table->cursor->base;
        PM_SQL_TRY(pm_shadow_of(cursor)->kind->explain(cursor, argc > PAT ? argv[PAT] : NULL,
                                                       algo.bytes,
                                                       &(struct pm_line){text, sizeof text}));
    }
    sqlite3_result_text(context, text, -1, SQLITE_TRANSIENT);
    return SQLITE_OK;
}

static void sql_plan(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    if (sqlite3_value_type(argv[TABLE]) == SQLITE_NULL ||
        (argc > PAT && sqlite3_value_type(argv[PAT]) == SQLITE_NULL))
        return;
    struct pm_named_table table = {0};
    pm_error error = {""};
    int rc = explain(context, argc, argv, &table, &error);
    if (rc != SQLITE_OK)
        pm_named_table_fail(&table, context, "pm_plan", rc, &error);
    sqlite3_finalize(table.listing);
}

/* It reads any table that it is given by name, so it is neither deterministic nor innocuous. */
const struct pm_function pm_plan_function = {
    .name = "pm_plan",
    .fewest_arguments = 1,
    .most_arguments = 3,
    .flags = SQLITE_UTF8,
    .call = sql_plan,
};
