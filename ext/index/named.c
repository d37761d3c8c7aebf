/* SQLite resolves the name, in a listing of the table. Its column for commands, which is NULL to
 * SQL, carries a pointer to the cursor. While the listing is open, the table stays connected and
 * all that is read from it is of one transaction. */
#include "index/named.h"
#include "base/message.h"
#include "index/cursor.h"
#include "index/table.h"

/* Puts the table after `select`, in which %w stands for its column for commands. */
static int prepare(sqlite3 *db, const char *select, const char *schema, const char *name,
                   sqlite3_stmt **statement)
{
    sqlite3_str *sql = sqlite3_str_new(db);
    sqlite3_str_appendf(sql, select, pm_index_command_column(name));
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

/* Gives SQLITE_NOTFOUND if nothing has the name, and SQLITE_MISMATCH if no pm_index has. A view has
 * no metadata; it must not be run, as it could call pm_region on itself without end. */
static int prepare_in(sqlite3 *db, const char *schema, const char *name, sqlite3_stmt **listing)
{
    int rc = prepare(db, "SELECT t.\"%w\", t.pm_cigar FROM ", schema, name, listing);
    if (rc == SQLITE_OK) {
        rc = sqlite3_table_column_metadata(db, schema, name, NULL, NULL, NULL, NULL, NULL, NULL);
        return rc == SQLITE_ERROR ? SQLITE_MISMATCH : rc;
    }
    if (rc == SQLITE_ERROR)
        rc = prepare(db, "SELECT 1 FROM ", schema, name, listing);
    return rc == SQLITE_OK ? SQLITE_MISMATCH : rc == SQLITE_ERROR ? SQLITE_NOTFOUND : rc;
}

/* A table's own name may have a dot in it. */
static int prepare_listing(sqlite3 *db, char *name, sqlite3_stmt **listing)
{
    int rc = prepare_in(db, NULL, name, listing);
    char *dot = strchr(name, '.');
    if (rc != SQLITE_NOTFOUND || !dot)
        return rc;
    *dot = '\0';
    return prepare_in(db, name, dot + 1, listing);
}

static int take_cursor(struct pm_named_index *index)
{
    int rc = sqlite3_step(index->listing);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? SQLITE_OK : rc;
    index->cursor =
        sqlite3_value_pointer(sqlite3_column_value(index->listing, 0), PM_INDEX_CURSOR_POINTER);
    if (!index->cursor)
        return SQLITE_MISMATCH;
    pm_reader_begin(&index->reader, (struct pm_index_table *)pm_shadow_of(&index->cursor->base));
    return SQLITE_OK;
}

static int word_failure(sqlite3 *db, int rc, const char *name, pm_error *error)
{
    struct pm_shown shown = pm_show(name, strlen(name));
    if (rc == SQLITE_NOTFOUND)
        pm_error_set(error, "no table is named '%s'; give the name of a pm_index table",
                     shown.text);
    else if (rc == SQLITE_MISMATCH)
        pm_error_set(error,
                     "'%s' is not a pm_index table; load its sequences into one, or use substr",
                     shown.text);
    else
        pm_error_set(error, "%s", sqlite3_errmsg(db));
    return rc == SQLITE_NOTFOUND || rc == SQLITE_MISMATCH ? SQLITE_ERROR : rc;
}

int pm_named_index_open(struct pm_connection *connection, const char *name,
                        struct pm_named_index **opened, pm_error *error)
{
    struct pm_named_index *index = pm_allocate(&connection->host, 1, sizeof *index);
    char *copy = sqlite3_mprintf("%s", name);
    int rc = index && copy ? prepare_listing(connection->db, copy, &index->listing) : SQLITE_NOMEM;
    sqlite3_free(copy);
    if (rc == SQLITE_OK)
        rc = take_cursor(index);
    if (rc == SQLITE_OK) {
        *opened = index;
        return SQLITE_OK;
    }
    rc = word_failure(connection->db, rc, name, error);
    pm_named_index_close(index);
    return rc;
}

void pm_named_index_close(void *opened)
{
    struct pm_named_index *index = opened;
    if (!index)
        return;
    pm_reader_end(&index->reader);
    sqlite3_finalize(index->listing);
    sqlite3_free(index);
}
