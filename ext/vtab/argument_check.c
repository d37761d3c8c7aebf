/* Runs null_trace.c on every running statement, as SQLite does not say which one owns a cursor. */
#include "vtab/argument_check.h"

/* Skips the white space, comments and empty statements that sqlite3_sql may begin with. */
static const char *first_keyword(const char *sql)
{
    for (;;) {
        sql += strspn(sql, " \t\n\f\r;\xef\xbb\xbf"); /* the last three make a byte-order mark */
        const char *closing = strncmp(sql, "--", 2) == 0   ? "\n"
                              : strncmp(sql, "/*", 2) == 0 ? "*/"
                                                           : NULL;
        const char *end = closing ? strstr(sql + 2, closing) : NULL;
        if (!end)
            return sql;
        sql = end + strlen(closing);
    }
}

/* A PRAGMA must not be prepared again, since that alone can change a setting. */
static int trace_statement(const struct pm_table *table, sqlite3_stmt *statement, int *column)
{
    const char *sql = sqlite3_sql(statement);
    if (!sql || sqlite3_stmt_isexplain(statement) ||
        sqlite3_strnicmp(first_keyword(sql), "PRAGMA", 6) == 0)
        return SQLITE_OK;
    sqlite3_stmt *program = NULL;
    char *explained = sqlite3_mprintf("EXPLAIN %s", first_keyword(sql));
    int rc = explained ? sqlite3_prepare_v2(table->connection->db, explained, -1, &program, NULL)
                       : SQLITE_NOMEM;
    sqlite3_free(explained);
    if (rc == SQLITE_OK)
        rc = pm_trace_nulls(table, program, column);
    sqlite3_finalize(program);
    return rc == SQLITE_NOMEM || rc == SQLITE_INTERRUPT ? rc : SQLITE_OK;
}

static int refuse(struct pm_table *table, int column)
{
    const char *name = table->source->name(table);
    bool is_optional = column >= table->signature->first_argument + table->signature->required;
    return pm_table_error(
        &table->base, SQLITE_ERROR,
        "%s: the query tests %s, but SQLite cannot pass it as an argument. Give every argument in "
        "parentheses, or with = or IN on each side of an OR. Put the tables that they come from "
        "first, as in t CROSS JOIN %s(t.x), and write t RIGHT JOIN %s(...) as %s(...) LEFT JOIN "
        "t%s",
        name, table->signature->columns[column].name, name, name, name,
        is_optional ? ". If it is meant to be absent, give it as NULL" : "");
}

static int check_running(struct pm_table *table, struct pm_map *checked)
{
    for (sqlite3_stmt *each = NULL; (each = sqlite3_next_stmt(table->connection->db, each));) {
        if (!sqlite3_stmt_busy(each) || pm_map_find(checked, (uintptr_t)each))
            continue;
        int column = PM_NO_COLUMN;
        PM_SQL_TRY(trace_statement(table, each, &column));
        if (column != PM_NO_COLUMN)
            return refuse(table, column);
        PM_SQL_TRY(pm_result_code(pm_map_put(checked, (uintptr_t)each, 0)));
    }
    return SQLITE_OK;
}

int pm_check_arguments(struct pm_table *table)
{
    /* The map is moved aside, since preparing an EXPLAIN calls pm_forget_idle_statements. */
    struct pm_map checked = table->checked_statements;
    checked.host = &table->connection->host;
    table->checked_statements = (struct pm_map){.host = checked.host};
    int rc = check_running(table, &checked);
    table->checked_statements = checked;
    return rc;
}

void pm_forget_idle_statements(struct pm_table *table)
{
    struct pm_map *checked = &table->checked_statements, running = {.host = checked->host};
    if (checked->count == 0)
        return;
    /* If memory runs out, a statement is only checked again. */
    for (sqlite3_stmt *each = NULL; (each = sqlite3_next_stmt(table->connection->db, each));)
        if (sqlite3_stmt_busy(each) && pm_map_find(checked, (uintptr_t)each))
            (void)pm_map_put(&running, (uintptr_t)each, 0);
    pm_map_clear(checked);
    *checked = running;
}
