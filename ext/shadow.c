/* Names, creates and queries shadow tables. */
#include "shadow.h"

#include <stdarg.h>

int pm_shadow_error(struct pm_shadow *table, int rc, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *cause = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    rc = cause ? pm_table_error(&table->base, rc, "%s: %s", table->name, cause) : SQLITE_NOMEM;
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
    return pm_shadow_error(table, rc, "%s", sqlite3_errmsg(table->connection->db));
}

static char *expand(const struct pm_shadow *table, const char *sql)
{
    sqlite3_str *text = sqlite3_str_new(NULL);
    for (; *sql; sql++) {
        if (*sql == '{')
            sqlite3_str_appendf(text, "\"%w\".\"%w_", table->schema, table->name);
        else
            sqlite3_str_appendchar(text, 1, (char)(*sql == '}' ? '"' : *sql));
    }
    return sqlite3_str_finish(text);
}

static int execute(struct pm_shadow *table, char *sql)
{
    int rc = sql ? pass_on(table, sqlite3_exec(table->connection->db, sql, NULL, NULL, NULL))
                 : SQLITE_NOMEM;
    sqlite3_free(sql);
    return rc;
}

int pm_shadow_prepare(struct pm_shadow *table, const char *sql, sqlite3_stmt **statement)
{
    char *expanded = expand(table, sql);
    if (!expanded)
        return SQLITE_NOMEM;
    int rc =
        sqlite3_prepare_v3(table->connection->db, expanded, -1,
                           SQLITE_PREPARE_PERSISTENT | SQLITE_PREPARE_NO_VTAB, statement, NULL);
    sqlite3_free(expanded);
    /* The SQL is ours, so a plain error means that a table or a column is gone. */
    return rc == SQLITE_ERROR ? pm_shadow_damaged(table, sqlite3_errmsg(table->connection->db))
                              : pass_on(table, rc);
}

int pm_shadow_statement(struct pm_shadow *table, size_t index, sqlite3_stmt **statement)
{
    const struct pm_shadow_kind *kind = table->kind;
    const char *sql = index < kind->statement_count
                          ? kind->statements[index]
                          : "SELECT value FROM {config} WHERE key = 'format'";
    if (!table->prepared[index])
        PM_SQL_TRY(pm_shadow_prepare(table, sql, &table->prepared[index]));
    *statement = table->prepared[index];
    return SQLITE_OK;
}

int pm_shadow_step(struct pm_shadow *table, sqlite3_stmt *statement)
{
    if (sqlite3_step(statement) == SQLITE_ROW)
        return SQLITE_ROW;
    int rc = sqlite3_reset(statement);
    if (rc == SQLITE_ERROR)
        return pm_shadow_damaged(table, sqlite3_errmsg(table->connection->db));
    return rc == SQLITE_OK ? SQLITE_DONE : pass_on(table, rc);
}

int pm_shadow_run(struct pm_shadow *table, sqlite3_stmt *statement)
{
    int rc = pm_shadow_step(table, statement);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return rc == SQLITE_DONE || rc == SQLITE_ROW ? SQLITE_OK : rc;
}

int pm_shadow_check_format(struct pm_shadow *table)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_shadow_statement(table, table->kind->statement_count, &statement));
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

static char *join_words(int argc, const char *const *argv)
{
    sqlite3_str *words = sqlite3_str_new(NULL);
    for (int i = 0; i < argc; i++) {
        size_t size = strlen(argv[i]);
        size_t quote = size >= 2 && strchr("'\"", argv[i][0]) && argv[i][size - 1] == argv[i][0];
        sqlite3_str_append(words, argv[i] + quote, (int)(size - 2 * quote));
        sqlite3_str_appendchar(words, 1, ' ');
    }
    sqlite3_str_appendchar(words, 1, ' '); /* an empty string would come out as NULL */
    return sqlite3_str_finish(words);
}

int pm_shadow_connect(struct pm_connection *connection, const struct pm_shadow_kind *kind,
                      bool create, int argc, const char *const *argv, sqlite3_vtab **connected,
                      char **message)
{
    struct pm_shadow *table = pm_allocate(&connection->host, 1, kind->table_size);
    if (!table)
        return SQLITE_NOMEM;
    table->connection = connection;
    table->kind = kind;
    table->schema = sqlite3_mprintf("%s", argv[1]);
    table->name = sqlite3_mprintf("%s", argv[2]);
    table->words = join_words(argc - 3, argv + 3);
    table->prepared =
        pm_allocate(&connection->host, kind->statement_count + 1, sizeof(sqlite3_stmt *));
    int rc = table->schema && table->name && table->words && table->prepared
                 ? kind->set_up(table, create)
                 : SQLITE_NOMEM;
    if (rc == SQLITE_OK) {
        *connected = &table->base;
    } else {
        *message = table->base.zErrMsg;
        table->base.zErrMsg = NULL;
        kind->disconnect(&table->base);
    }
    return rc;
}

int pm_shadow_declare(struct pm_shadow *table, const char *columns, bool create)
{
    sqlite3 *db = table->connection->db;
    PM_SQL_TRY(pass_on(table, sqlite3_declare_vtab(db, columns)));
    PM_SQL_TRY(sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS));
    PM_SQL_TRY(sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1));
    if (!create)
        return SQLITE_OK;
    char config[160];
    sqlite3_snprintf(sizeof config, config,
                     "CREATE TABLE {config}(key TEXT PRIMARY KEY, value) WITHOUT ROWID;"
                     "INSERT INTO {config} VALUES ('format', %d)",
                     table->kind->format);
    PM_SQL_TRY(execute(table, expand(table, config)));
    return execute(table, expand(table, table->kind->creation));
}

static void forget_statements(struct pm_shadow *table)
{
    for (size_t i = 0; table->prepared && i <= table->kind->statement_count; i++) {
        sqlite3_finalize(table->prepared[i]);
        table->prepared[i] = NULL;
    }
}

void pm_shadow_close(struct pm_shadow *table)
{
    forget_statements(table);
    sqlite3_free(table->prepared);
    sqlite3_free(table->schema);
    sqlite3_free(table->name);
    sqlite3_free(table->words);
    sqlite3_free(table->base.zErrMsg);
    sqlite3_free(table);
}

/* The suffixes one by one, "config" first. */
static const char *suffix_at(const struct pm_shadow_kind *kind, size_t index)
{
    return index == 0 ? "config" : kind->suffixes[index - 1];
}

int pm_shadow_drop(struct pm_shadow *table)
{
    forget_statements(table);
    for (size_t i = 0; suffix_at(table->kind, i); i++)
        PM_SQL_TRY(
            execute(table, sqlite3_mprintf("DROP TABLE IF EXISTS \"%w\".\"%w_%s\"", table->schema,
                                           table->name, suffix_at(table->kind, i))));
    return SQLITE_OK;
}

/* SQLite connects to the table anew afterwards. */
int pm_shadow_rename(sqlite3_vtab *base, const char *name)
{
    struct pm_shadow *table = (struct pm_shadow *)base;
    for (size_t i = 0; suffix_at(table->kind, i); i++) {
        const char *suffix = suffix_at(table->kind, i);
        PM_SQL_TRY(
            execute(table, sqlite3_mprintf("ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"",
                                           table->schema, table->name, suffix, name, suffix)));
    }
    return SQLITE_OK;
}

bool pm_shadow_has_suffix(const struct pm_shadow_kind *kind, const char *suffix)
{
    for (size_t i = 0; suffix_at(kind, i); i++)
        if (sqlite3_stricmp(suffix, suffix_at(kind, i)) == 0)
            return true;
    return false;
}

static bool plan_look_up(sqlite3_index_info *plan, int column)
{
    for (int i = 0; i < plan->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
        if (constraint->usable && constraint->iColumn == column &&
            constraint->op == SQLITE_INDEX_CONSTRAINT_EQ &&
            sqlite3_stricmp(sqlite3_vtab_collation(plan, i), "BINARY") == 0) {
            plan->aConstraintUsage[i].argvIndex = 1;
            plan->idxNum = column == PM_ROWID_COLUMN ? PM_PLAN_BY_ROWID : PM_PLAN_BY_KEY;
            plan->idxStr = column == PM_ROWID_COLUMN ? "by rowid" : "by id";
            plan->estimatedCost = column == PM_ROWID_COLUMN ? 10 : 20;
            plan->estimatedRows = 1;
            return true;
        }
    }
    return false;
}

int pm_plan_stored(sqlite3_index_info *plan, const struct pm_signature *signature, int key_column)
{
    PM_SQL_TRY(pm_plan_call(plan, signature));
    plan->idxStr = plan->idxNum == PM_PLAN_CALL ? "search" : "list";
    /* A query that names an argument is a search. SQLite also asks about each side of an OR without
     * the arguments; those plans must stay too costly to be taken, since a search repeats rowids.
     */
    if (plan->idxNum == PM_PLAN_CALL || plan->colUsed >> signature->first_column & 1)
        return SQLITE_OK;
    plan->orderByConsumed = plan->nOrderBy == 1 && plan->aOrderBy[0].iColumn == PM_ROWID_COLUMN &&
                            !plan->aOrderBy[0].desc;
    if (!plan_look_up(plan, PM_ROWID_COLUMN) && !plan_look_up(plan, key_column)) {
        plan->estimatedCost = 1e6;
        plan->estimatedRows = 100000;
    }
    return SQLITE_OK;
}

int pm_refuse_computed(struct pm_shadow *table, sqlite3_value **columns, int first, int until,
                       const char *writable)
{
    for (int column = first; column < until; column++)
        if (sqlite3_value_type(columns[column]) != SQLITE_NULL &&
            !sqlite3_value_nochange(columns[column]))
            return pm_shadow_error(table, SQLITE_ERROR,
                                   "only %s can be written; name those columns", writable);
    return SQLITE_OK;
}

int pm_read_rowid(struct pm_shadow *table, sqlite3_value *value, sqlite3_int64 *rowid)
{
    int type = sqlite3_value_numeric_type(value);
    *rowid = sqlite3_value_int64(value);
    if (type == SQLITE_INTEGER ||
        (type == SQLITE_FLOAT && (double)*rowid == sqlite3_value_double(value)))
        return SQLITE_OK;
    return pm_shadow_error(table, SQLITE_MISMATCH, "a rowid must be a whole number");
}
