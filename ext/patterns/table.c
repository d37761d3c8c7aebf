/* The table's life, and writes to it. */
#include "patterns/patterns.h"

static const char *const suffixes[] = {"patterns", NULL};

static const char *const statements[PM_PATTERNS_STATEMENT_COUNT] = {
    [PM_PATTERNS_READ_STAMP] = "SELECT value FROM {config} WHERE key = 'stamp'",
    [PM_PATTERNS_NEW_STAMP] = "REPLACE INTO {config} VALUES ('stamp', ?)",
    [PM_PATTERNS_READ_ALL] = "SELECT id, label, pattern FROM {patterns} ORDER BY id",
    [PM_PATTERNS_READ_ONE] = "SELECT id, label, pattern FROM {patterns} WHERE id = ?",
    [PM_PATTERNS_INSERT] = "INSERT INTO {patterns} VALUES (?1, ?2, ?3)",
    [PM_PATTERNS_UPDATE] = "UPDATE {patterns} SET id = ?1, label = ?2, pattern = ?3 WHERE id = ?4",
    [PM_PATTERNS_DELETE] = "DELETE FROM {patterns} WHERE id = ?",
};

static int patterns_disconnect(sqlite3_vtab *base)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)base;
    for (size_t unit = 0; unit < 2; unit++) {
        pm_snapshot_release(table->snapshots[unit]);
        pm_set_free(table->checkers[unit]);
    }
    pm_shadow_close(&table->shadow);
    return SQLITE_OK;
}

static int make_checker(struct pm_patterns_table *table, pm_unit unit)
{
    struct pm_shadow *shadow = &table->shadow;
    pm_error error;
    pm_status status = table->checkers[unit]
                           ? PM_OK
                           : pm_set_new(&shadow->connection->host, pm_string_bytes(shadow->words),
                                        unit, &table->checkers[unit], &error);
    return pm_table_outcome(&shadow->base, shadow->name, status, &error);
}

static int set_up(struct pm_shadow *table, bool create)
{
    if (create)
        PM_SQL_TRY(make_checker((struct pm_patterns_table *)table, PM_UTF8));
    return pm_shadow_declare(
        table, "CREATE TABLE x(label, pattern, " PM_HIT_COLUMNS ", pm_seq HIDDEN)", create);
}

static int patterns_destroy(sqlite3_vtab *table)
{
    PM_SQL_TRY(pm_shadow_drop((struct pm_shadow *)table));
    return patterns_disconnect(table);
}

static int patterns_best_index(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    enum { HIT = PM_PATTERNS_FIRST_HIT_COLUMN };
    static const struct pm_signature signature = {
        .first_column = PM_PATTERNS_SEQ,
        .required = 1,
        .count = 1,
        .sorted_by = {HIT + PM_HIT_START, HIT + PM_HIT_END, HIT + PM_HIT_STRAND, PM_ROWID_COLUMN},
        .sorted_count = 4};
    (void)table;
    return pm_plan_stored(plan, &signature, PM_ROWID_COLUMN);
}

static int check_pattern(struct pm_patterns_table *table, sqlite3_value **columns)
{
    struct pm_value pattern;
    pm_error error;
    PM_SQL_TRY(pm_refuse_computed(&table->shadow, columns, PM_PATTERNS_FIRST_HIT_COLUMN,
                                  PM_PATTERNS_SEQ + 1, "label and pattern"));
    if (pm_value_read(columns[PM_PATTERNS_PATTERN], &pattern) != PM_OK)
        return SQLITE_NOMEM;
    if (pattern.type == SQLITE_NULL)
        return SQLITE_OK;
    PM_SQL_TRY(make_checker(table, pm_value_unit(&pattern)));
    pm_status status =
        pm_set_check(table->checkers[pm_value_unit(&pattern)], pattern.bytes, &error);
    return status == PM_OK ? SQLITE_OK
                           : pm_patterns_refuse(table, columns[PM_PATTERNS_LABEL], status, &error);
}

static int note_change(struct pm_patterns_table *table)
{
    table->changes++;
    if (table->stamp_is_unseen)
        return SQLITE_OK;
    sqlite3_stmt *statement;
    sqlite3_int64 stamp;
    PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, PM_PATTERNS_NEW_STAMP, &statement));
    sqlite3_randomness(sizeof stamp, &stamp);
    sqlite3_bind_int64(statement, 1, stamp);
    PM_SQL_TRY(pm_shadow_run(&table->shadow, statement));
    table->stamp_is_unseen = true;
    return SQLITE_OK;
}

static int run_with(struct pm_shadow *table, enum pm_patterns_statement index,
                    sqlite3_value **values, int count)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_shadow_statement(table, index, &statement));
    for (int i = 0; i < count; i++)
        PM_SQL_TRY(sqlite3_bind_value(statement, i + 1, values[i]));
    return pm_shadow_run(table, statement);
}

static int patterns_update(sqlite3_vtab *base, int argc, sqlite3_value **argv, sqlite3_int64 *rowid)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)base;
    struct pm_shadow *shadow = &table->shadow;
    if (argc > 1)
        PM_SQL_TRY(check_pattern(table, argv + 2));
    PM_SQL_TRY(note_change(table));
    if (argc == 1)
        return run_with(shadow, PM_PATTERNS_DELETE, argv, 1);

    bool is_insert = sqlite3_value_type(argv[0]) == SQLITE_NULL;
    if (!is_insert || sqlite3_value_type(argv[1]) != SQLITE_NULL) {
        PM_SQL_TRY(pm_read_rowid(shadow, argv[1], rowid));
        bool may_collide = is_insert || *rowid != sqlite3_value_int64(argv[0]);
        if (may_collide && sqlite3_vtab_on_conflict(shadow->connection->db) == SQLITE_REPLACE)
            PM_SQL_TRY(run_with(shadow, PM_PATTERNS_DELETE, argv + 1, 1));
    }
    sqlite3_value *values[] = {argv[1], argv[2 + PM_PATTERNS_LABEL], argv[2 + PM_PATTERNS_PATTERN],
                               argv[0]};
    PM_SQL_TRY(run_with(shadow, is_insert ? PM_PATTERNS_INSERT : PM_PATTERNS_UPDATE, values,
                        is_insert ? 3 : 4));
    *rowid = sqlite3_last_insert_rowid(shadow->connection->db);
    return SQLITE_OK;
}

/* At either end of a transaction, others may have seen the stamp, or an older one may be back. */
static int patterns_doubt_stamp(sqlite3_vtab *base)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)base;
    table->stamp_is_unseen = false;
    table->changes++;
    return SQLITE_OK;
}

static int patterns_at_savepoint(sqlite3_vtab *table, int savepoint)
{
    (void)savepoint;
    return patterns_doubt_stamp(table);
}

static const struct pm_shadow_kind kind = {
    .module = "pm_patterns",
    .format = 1,
    .suffixes = suffixes,
    .creation = "CREATE TABLE {patterns}(id INTEGER PRIMARY KEY, label, pattern);"
                "INSERT INTO {config} VALUES ('stamp', 0)",
    .statements = statements,
    .statement_count = PM_PATTERNS_STATEMENT_COUNT,
    .table_size = sizeof(struct pm_patterns_table),
    .set_up = set_up,
    .disconnect = patterns_disconnect,
};

static int patterns_shadow_name(const char *suffix)
{
    return pm_shadow_has_suffix(&kind, suffix);
}

PM_DEFINE_CONNECT(patterns_create, kind, true)
PM_DEFINE_CONNECT(patterns_connect, kind, false)

const sqlite3_module pm_patterns_module = {
    .iVersion = 3,
    .xCreate = patterns_create,
    .xConnect = patterns_connect,
    .xBestIndex = patterns_best_index,
    .xDisconnect = patterns_disconnect,
    .xDestroy = patterns_destroy,
    .xOpen = pm_patterns_open,
    .xClose = pm_patterns_close,
    .xFilter = pm_patterns_filter,
    .xNext = pm_patterns_next,
    .xEof = pm_cursor_eof,
    .xColumn = pm_patterns_column,
    .xRowid = pm_patterns_rowid,
    .xUpdate = patterns_update,
    .xBegin = patterns_doubt_stamp,
    .xCommit = patterns_doubt_stamp,
    .xRollback = patterns_doubt_stamp,
    .xRename = pm_shadow_rename,
    .xSavepoint = patterns_at_savepoint,
    .xRollbackTo = patterns_at_savepoint,
    .xShadowName = patterns_shadow_name,
};
