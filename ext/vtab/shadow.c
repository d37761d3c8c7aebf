/* Names, creates and queries shadow tables. */
#include "vtab/shadow.h"
#include "base/hash.h"

#include <stdarg.h>

int pm_shadow_error(struct pm_shadow *table, int rc, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *cause = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    rc = cause ? pm_table_error(&table->table.base, rc, "%s: %s", table->shared->name, cause)
               : SQLITE_NOMEM;
    sqlite3_free(cause);
    return rc;
}

int pm_shadow_damaged(struct pm_shadow *table, const char *what)
{
    return pm_shadow_error(table, SQLITE_CORRUPT_VTAB, "the stored table is damaged: %s", what);
}

static int pass_on(struct pm_shadow *table, int rc)
{
    if (rc == SQLITE_OK || (rc & 0xff) == SQLITE_NOMEM)
        return rc;
    return pm_shadow_error(table, rc, "%s", sqlite3_errmsg(pm_shadow_db(table)));
}

/* The SQL is ours, so a plain error means that a table or a column is gone. */
static int pass_on_own(struct pm_shadow *table, int rc)
{
    return rc == SQLITE_ERROR ? pm_shadow_damaged(table, sqlite3_errmsg(pm_shadow_db(table)))
                              : pass_on(table, rc);
}

/* Replaces each {suffix} with the shadow table's full name. The caller frees the result. */
static char *expand(const struct pm_shadow *table, const char *sql)
{
    sqlite3_str *text = sqlite3_str_new(NULL);
    for (; *sql; sql++) {
        if (*sql == '{')
            sqlite3_str_appendf(text, "\"%w\".\"%w_", table->shared->schema, table->shared->name);
        else
            sqlite3_str_appendchar(text, 1, (char)(*sql == '}' ? '"' : *sql));
    }
    return sqlite3_str_finish(text);
}

/* Runs and frees `sql`, which is NULL if memory ran out. */
static int execute(struct pm_shadow *table, char *sql)
{
    int rc = sql ? pass_on(table, sqlite3_exec(pm_shadow_db(table), sql, NULL, NULL, NULL))
                 : SQLITE_NOMEM;
    sqlite3_free(sql);
    return rc;
}

/* ---- Statements ---- */

int pm_shadow_prepare(struct pm_shadow *table, size_t index, sqlite3_stmt **statement)
{
    char *sql = expand(table, table->kind->statements[index]);
    if (!sql)
        return SQLITE_NOMEM;
    int rc =
        sqlite3_prepare_v3(pm_shadow_db(table), sql, -1,
                           SQLITE_PREPARE_PERSISTENT | SQLITE_PREPARE_NO_VTAB, statement, NULL);
    sqlite3_free(sql);
    return pass_on_own(table, rc);
}

void pm_shadow_forget_statements(struct pm_shadow *table)
{
    for (size_t i = 0; table->prepared && i < table->kind->statement_count; i++) {
        sqlite3_finalize(table->prepared[i]);
        table->prepared[i] = NULL;
    }
}

int pm_shadow_statement(struct pm_shadow *table, size_t index, sqlite3_stmt **statement)
{
    PM_ASSERT(index < table->kind->statement_count && table->kind->statements[index]);
    if (table->renames != table->shared->renames) {
        pm_shadow_forget_statements(table);
        table->renames = table->shared->renames;
    }
    if (!table->prepared[index])
        PM_SQL_TRY(pm_shadow_prepare(table, index, &table->prepared[index]));
    *statement = table->prepared[index];
    return SQLITE_OK;
}

int pm_shadow_step(struct pm_shadow *table, sqlite3_stmt *statement)
{
    if (sqlite3_step(statement) == SQLITE_ROW)
        return SQLITE_ROW;
    int rc = sqlite3_reset(statement);
    return rc == SQLITE_OK ? SQLITE_DONE : pass_on_own(table, rc);
}

int pm_shadow_run(struct pm_shadow *table, sqlite3_stmt *statement)
{
    int rc = pm_shadow_step(table, statement);
    if (rc == SQLITE_ROW)
        sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return rc == SQLITE_DONE || rc == SQLITE_ROW ? SQLITE_OK : rc;
}

int pm_shadow_visit(struct pm_shadow *table, sqlite3_stmt *rows,
                    int (*visit)(void *, sqlite3_stmt *), void *context)
{
    int rc;
    while ((rc = pm_shadow_step(table, rows)) == SQLITE_ROW) {
        if ((rc = visit(context, rows)) != SQLITE_OK) {
            sqlite3_reset(rows);
            return rc;
        }
    }
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

int pm_shadow_rows(struct pm_shadow *table, int64_t first, int64_t last, sqlite3_stmt **rows)
{
    PM_SQL_TRY(pm_shadow_statement(table, PM_LIST_ROWS, rows));
    PM_SQL_TRY(sqlite3_bind_int64(*rows, 1, first));
    return sqlite3_bind_int64(*rows, 2, last);
}

int pm_shadow_fingerprint(struct pm_shadow *table, uint64_t *fingerprint)
{
    sqlite3_stmt *row;
    PM_SQL_TRY(pm_shadow_statement(table, PM_READ_FINGERPRINT, &row));
    int rc = pm_shadow_step(table, row);
    if (rc != SQLITE_ROW)
        return rc == SQLITE_DONE ? pm_shadow_damaged(table, "part of its config is missing") : rc;
    *fingerprint = 1;
    for (int i = 0; i < sqlite3_column_count(row); i++) {
        *fingerprint = pm_hash_word(*fingerprint, (uint64_t)sqlite3_column_type(row, i));
        *fingerprint = pm_hash_word(*fingerprint, (uint64_t)sqlite3_column_int64(row, i));
    }
    return sqlite3_reset(row);
}

/* ---- The shadow tables as a whole ---- */

int pm_shadow_check_format(struct pm_shadow *table)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_shadow_statement(table, PM_READ_FORMAT, &statement));
    int rc = pm_shadow_step(table, statement);
    sqlite3_int64 format = rc == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_reset(statement);
    if (rc != SQLITE_ROW && rc != SQLITE_DONE)
        return rc;
    if (format > table->kind->format)
        return pm_shadow_error(table, SQLITE_ERROR,
                               "the table has %s format %lld, and sqlite-pm " PM_VERSION
                               " reads format %d; upgrade sqlite-pm",
                               table->kind->module, format, table->kind->format);
    return format < 1 ? pm_shadow_damaged(table, "it has no format") : SQLITE_OK;
}

int pm_shadow_create(struct pm_shadow *table)
{
    char config[160];
    sqlite3_snprintf(sizeof config, config,
                     "CREATE TABLE {config}(key TEXT PRIMARY KEY, value) WITHOUT ROWID;"
                     "INSERT INTO {config} VALUES ('format', %d)",
                     table->kind->format);
    PM_SQL_TRY(execute(table, expand(table, config)));
    return execute(table, expand(table, table->kind->creation));
}

/* The suffixes one by one, "config" first. */
static const char *suffix_at(const struct pm_shadow_kind *kind, size_t index)
{
    return index == 0 ? "config" : kind->suffixes[index - 1];
}

int pm_shadow_drop(struct pm_shadow *table)
{
    struct pm_shared *shared = table->shared;
    pm_shadow_forget_statements(table);
    for (size_t i = 0; suffix_at(table->kind, i); i++)
        PM_SQL_TRY(
            execute(table, sqlite3_mprintf("DROP TABLE IF EXISTS \"%w\".\"%w_%s\"", shared->schema,
                                           shared->name, suffix_at(table->kind, i))));
    shared->is_gone = true;
    return SQLITE_OK;
}

static int rename_each(struct pm_shadow *table, const char *name)
{
    const struct pm_shared *shared = table->shared;
    for (size_t i = 0; suffix_at(table->kind, i); i++) {
        const char *suffix = suffix_at(table->kind, i);
        PM_SQL_TRY(
            execute(table, sqlite3_mprintf("ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"",
                                           shared->schema, shared->name, suffix, name, suffix)));
    }
    return SQLITE_OK;
}

int pm_shadow_rename(struct pm_shadow *table, const char *name)
{
    char *copy = sqlite3_mprintf("%s", name);
    int rc = copy ? rename_each(table, name) : SQLITE_NOMEM;
    if (rc == SQLITE_OK)
        pm_shared_rename(table->table.connection, table->shared, copy);
    else
        sqlite3_free(copy);
    return rc;
}

bool pm_shadow_has_suffix(const struct pm_shadow_kind *kind, const char *suffix)
{
    for (size_t i = 0; suffix_at(kind, i); i++)
        if (sqlite3_stricmp(suffix, suffix_at(kind, i)) == 0)
            return true;
    return false;
}
