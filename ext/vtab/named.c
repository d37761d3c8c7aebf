/* Finds a stored table by preparing a SELECT on it, so that SQLite resolves the name. The column
 * pm_cigar, which is NULL to SQL, then carries a pointer to the cursor. While the SELECT is open,
 * the table stays connected, and all reads belong to one transaction. */
#include "vtab/named.h"
#include "base/message.h"

/* Selects the pointer and `column`, or a constant if `column` is NULL. */
static int prepare(sqlite3 *db, const char *column, const char *schema, const char *name,
                   sqlite3_stmt **statement)
{
    sqlite3_str *sql = sqlite3_str_new(db);
    sqlite3_str_appendf(sql, column ? "SELECT t.pm_cigar, t.%s FROM " : "SELECT 1 FROM ", column);
    if (schema)
        sqlite3_str_appendf(sql, "\"%w\".", schema);
    sqlite3_str_appendf(sql, "\"%w\" AS t", name);
    int rc = sqlite3_str_errcode(sql);
    char *text = sqlite3_str_finish(sql);
    if (rc == SQLITE_OK)
        rc = sqlite3_prepare_v2(db, text, -1, statement, NULL);
    sqlite3_free(text);
    return rc;
}

/* Gives SQLITE_NOTFOUND if nothing has the name, and SQLITE_MISMATCH if no table of the kind has. A
 * view has no metadata; it must not be run, as it could call the function on itself without end. */
static int prepare_in(sqlite3 *db, const char *column, const char *schema, const char *name,
                      sqlite3_stmt **listing)
{
    int rc = prepare(db, column, schema, name, listing);
    if (rc == SQLITE_OK) {
        rc = sqlite3_table_column_metadata(db, schema, name, NULL, NULL, NULL, NULL, NULL, NULL);
        return rc == SQLITE_ERROR ? SQLITE_MISMATCH : rc;
    }
    if (rc == SQLITE_ERROR)
        rc = prepare(db, NULL, schema, name, listing);
    return rc == SQLITE_OK ? SQLITE_MISMATCH : rc == SQLITE_ERROR ? SQLITE_NOTFOUND : rc;
}

/* A table's own name may have a dot in it, so the whole name is tried first. */
static int prepare_listing(sqlite3 *db, const char *column, char *name, sqlite3_stmt **listing)
{
    int rc = prepare_in(db, column, NULL, name, listing);
    char *dot = strchr(name, '.');
    if (rc != SQLITE_NOTFOUND || !dot)
        return rc;
    *dot = '\0';
    return prepare_in(db, column, name, dot + 1, listing);
}

/* The column alone does not tell the kind, since a table also has a column of its own name. */
static int take_cursor(struct pm_named_table *table, const char *module)
{
    int rc = sqlite3_step(table->listing);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    struct pm_stored_cursor *cursor =
        sqlite3_value_pointer(sqlite3_column_value(table->listing, 0), PM_CURSOR_POINTER);
    if (!cursor || strcmp(pm_shadow_of(&cursor->base)->kind->module, module) != 0)
        return SQLITE_MISMATCH;
    table->cursor = cursor;
    return SQLITE_OK;
}

int pm_named_table_open(sqlite3 *db, const char *name, const struct pm_named_kind *kind,
                        struct pm_named_table *table, pm_error *error)
{
    char *copy = sqlite3_mprintf("%s", name);
    int rc = copy ? prepare_listing(db, kind->own_column, copy, &table->listing) : SQLITE_NOMEM;
    sqlite3_free(copy);
    if (rc == SQLITE_OK)
        rc = take_cursor(table, kind->module);
    struct pm_shown shown = pm_show(name, strlen(name));
    if (rc == SQLITE_NOTFOUND)
        pm_error_set(error, "no table is named '%s'; give the name of a %s table", shown.text,
                     kind->module);
    else if (rc == SQLITE_MISMATCH)
        pm_error_set(error, "'%s' is not a %s table; %s", shown.text, kind->module, kind->advice);
    else if (rc != SQLITE_OK)
        pm_error_set(error, "%s", sqlite3_errmsg(db));
    return rc == SQLITE_NOTFOUND || rc == SQLITE_MISMATCH ? SQLITE_ERROR : rc;
}

void pm_named_table_fail(const struct pm_named_table *table, sqlite3_context *context,
                         const char *function, int rc, pm_error *error)
{
    if (table && table->cursor) {
        char **message = &table->cursor->base.table->base.zErrMsg;
        if (*message)
            pm_error_set(error, "%s", *message);
        sqlite3_free(*message);
        *message = NULL;
    }
    if (rc == SQLITE_NOMEM || error->message[0])
        pm_result_failure(context, function, rc == SQLITE_NOMEM ? PM_NO_MEMORY : PM_INVALID, error);
    sqlite3_result_error_code(context, rc);
}
