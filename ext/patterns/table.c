/* Defines pm_patterns as a stored table, and writes to it. */
#include "patterns/patterns.h"
#include "search/words.h"
#include "vtab/directory.h"
#include "vtab/module.h"

static const char *const suffixes[] = {"patterns", NULL};

/* A value that is not given, as ?5 and ?6 say, stays as it is. */
#define SET_ROW                                                                                    \
    "{patterns} SET id = ?1, label = iif(?5, ?2, label), pattern = iif(?6, ?3, pattern) "          \
    "WHERE id = ?4"

enum { ROWID_PARAMETER = 1, VALUE_PARAMETERS, OLD_ROWID_PARAMETER = 4, IS_GIVEN_PARAMETERS };

enum {
    NEW_STAMP = PM_FIRST_OWN_STATEMENT,
    INSERT_ROW,
    REPLACE_ROW,
    UPDATE_ROW,
    UPDATE_OR_REPLACE,
    DELETE_ROW,
    STATEMENT_COUNT
};

static const char *const statements[STATEMENT_COUNT] = {
    [PM_LIST_ROWS] =
        "SELECT id, label, pattern FROM {patterns} WHERE id BETWEEN ? AND ? ORDER BY id",
    [PM_SCAN_KEYS] = "SELECT id, label FROM {patterns}",
    [PM_READ_FINGERPRINT] =
        "SELECT value, (SELECT max(id) FROM {patterns}) FROM {config} WHERE key = 'stamp'",
    [PM_READ_FORMAT] = PM_READ_FORMAT_SQL,
    [NEW_STAMP] = "REPLACE INTO {config} VALUES ('stamp', ?)",
    [INSERT_ROW] = "INSERT INTO {patterns} VALUES (?1, ?2, ?3)",
    [REPLACE_ROW] = "REPLACE INTO {patterns} VALUES (?1, ?2, ?3)",
    [UPDATE_ROW] = "UPDATE " SET_ROW,
    [UPDATE_OR_REPLACE] = "UPDATE OR REPLACE " SET_ROW,
    [DELETE_ROW] = "DELETE FROM {patterns} WHERE id = ?4",
};

static int make_checker(struct pm_patterns_table *table, pm_unit unit)
{
    struct pm_shadow *shadow = &table->shadow;
    pm_error error;
    pm_status status = table->checkers[unit]
                           ? PM_OK
                           : pm_set_new(pm_shadow_host(shadow), pm_string_bytes(shadow->words),
                                        unit, &table->checkers[unit], &error);
    return pm_shadow_outcome(shadow, status, &error);
}

static int set_up(struct pm_shadow *table, bool create)
{
    struct pm_options options;
    pm_error unused;
    ((struct pm_patterns_table *)table)->members_compete =
        pm_options_parse(pm_string_bytes(table->words), &options, &unused) == PM_OK &&
        options.has[PM_OPTION_BEST];
    return create ? make_checker((struct pm_patterns_table *)table, PM_UTF8) : SQLITE_OK;
}

static void tear_down(struct pm_shadow *shadow)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)shadow;
    pm_forget_snapshots(table);
    pm_set_free(table->checkers[PM_BYTES]);
    pm_set_free(table->checkers[PM_UTF8]);
}

static int check_pattern(struct pm_patterns_table *table, sqlite3_value *label,
                         sqlite3_value *given)
{
    struct pm_value pattern;
    pm_error error;
    PM_SQL_TRY(pm_result_code(pm_value_read(given, &pattern)));
    if (pattern.type == SQLITE_NULL)
        return SQLITE_OK;
    PM_SQL_TRY(make_checker(table, pm_value_unit(&pattern)));
    pm_status status =
        pm_set_check(table->checkers[pm_value_unit(&pattern)], pattern.bytes, &error);
    return status == PM_OK ? SQLITE_OK : pm_patterns_refuse(table, label, status, &error);
}

/* An UPDATE that leaves the label as it is does not pass it, but an error should name it. */
static int check_written(struct pm_patterns_table *table, const struct pm_write *write)
{
    sqlite3_value *label = pm_written(write, PM_PATTERNS_LABEL),
                  *pattern = pm_written(write, PM_PATTERNS_PATTERN);
    PM_SQL_TRY(pm_refuse_computed(&table->shadow, write, PM_PATTERNS_FIRST_HIT_COLUMN,
                                  table->shadow.kind->signature.column_count));
    if (!pattern || label)
        return pattern ? check_pattern(table, label, pattern) : SQLITE_OK;
    sqlite3_stmt *row;
    PM_SQL_TRY(pm_shadow_rows(&table->shadow, write->old, write->old, &row));
    int rc = pm_shadow_step(&table->shadow, row);
    if (rc == SQLITE_ROW)
        rc = check_pattern(table, sqlite3_column_value(row, 1 + PM_PATTERNS_LABEL), pattern);
    sqlite3_reset(row);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int bind_row(sqlite3_stmt *statement, const struct pm_write *write)
{
    if (write->has_rowid)
        PM_SQL_TRY(sqlite3_bind_int64(statement, ROWID_PARAMETER, write->rowid));
    if (write->action != PM_INSERT)
        PM_SQL_TRY(sqlite3_bind_int64(statement, OLD_ROWID_PARAMETER, write->old));
    for (int column = 0; column <= PM_PATTERNS_PATTERN && write->action != PM_DELETE; column++) {
        sqlite3_value *value = pm_written(write, column);
        if (value)
            PM_SQL_TRY(sqlite3_bind_value(statement, VALUE_PARAMETERS + column, value));
        if (write->action == PM_UPDATE)
            PM_SQL_TRY(sqlite3_bind_int(statement, IS_GIVEN_PARAMETERS + column, value != NULL));
    }
    return SQLITE_OK;
}

static int change_row(struct pm_shadow *table, const struct pm_write *write)
{
    static const size_t by_action[][2] = {[PM_INSERT] = {INSERT_ROW, REPLACE_ROW},
                                          [PM_UPDATE] = {UPDATE_ROW, UPDATE_OR_REPLACE},
                                          [PM_DELETE] = {DELETE_ROW, DELETE_ROW}};
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_shadow_statement(table, by_action[write->action][write->replaces], &statement));
    int rc = bind_row(statement, write);
    if (rc != SQLITE_OK) {
        sqlite3_clear_bindings(statement);
        return rc;
    }
    rc = pm_shadow_run(table, statement);
    return (rc & 0xff) == SQLITE_CONSTRAINT ? pm_refuse_taken_rowid(table, write->rowid) : rc;
}

static int write_stamp(struct pm_patterns_table *table)
{
    sqlite3_stmt *statement;
    sqlite3_int64 stamp;
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, NEW_STAMP, &statement));
    sqlite3_randomness(sizeof stamp, &stamp);
    PM_SQL_TRY(sqlite3_bind_int64(statement, 1, stamp));
    PM_SQL_TRY(pm_shadow_run(&table->shadow, statement));
    table->stamp_epoch = table->shadow.epoch;
    return SQLITE_OK;
}

/* A row that only raises the highest id needs no new stamp, unless a rollback may have freed it. */
static int stamp_write(struct pm_patterns_table *table, const struct pm_write *write,
                       sqlite3_int64 *inserted)
{
    if (write->action != PM_INSERT)
        return write_stamp(table);
    *inserted = sqlite3_last_insert_rowid(pm_shadow_db(&table->shadow));
    bool has_stamped = table->stamp_epoch == table->shadow.epoch;
    bool goes_on = !write->has_rowid && (uint64_t)*inserted == (uint64_t)table->last_inserted + 1;
    table->last_inserted = *inserted;
    return has_stamped && goes_on && *inserted > 0 ? SQLITE_OK : write_stamp(table);
}

static int patterns_write(struct pm_shadow *shadow, const struct pm_write *write,
                          sqlite3_int64 *inserted)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)shadow;
    if (table->stamp_epoch != shadow->epoch)
        PM_SQL_TRY(pm_shadow_check_format(shadow));
    if (write->action != PM_DELETE)
        PM_SQL_TRY(check_written(table, write));
    PM_SQL_TRY(pm_directory_expect_write(shadow));
    PM_SQL_TRY(change_row(shadow, write));
    shadow->shared->is_broken = true;
    PM_SQL_TRY(stamp_write(table, write, inserted));
    return pm_directory_follow_write(shadow, write->action == PM_INSERT ? *inserted : write->rowid);
}

static int patterns_check(struct pm_shadow *shadow)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)shadow;
    uint64_t fingerprint;
    sqlite3_stmt *rows;
    PM_SQL_TRY(pm_shadow_check_format(shadow));
    PM_SQL_TRY(pm_shadow_fingerprint(shadow, &fingerprint));
    PM_SQL_TRY(pm_shadow_rows(&table->shadow, INT64_MIN, INT64_MAX, &rows));
    int rc = SQLITE_OK;
    while (rc == SQLITE_OK && (rc = pm_shadow_step(shadow, rows)) == SQLITE_ROW)
        rc = check_pattern(table, sqlite3_column_value(rows, 1 + PM_PATTERNS_LABEL),
                           sqlite3_column_value(rows, 1 + PM_PATTERNS_PATTERN));
    sqlite3_reset(rows);
    return rc == SQLITE_DONE ? SQLITE_OK : rc == SQLITE_TOOBIG ? SQLITE_CORRUPT_VTAB : rc;
}

static const struct pm_column columns[] = {
    {"label", ""},      {"pattern", ""},          PM_HIT_COLUMNS,
    {"pm_seq", "BLOB"}, {"pm_more_algo", "BLOB"}, {PM_SURPLUS, "BLOB"},
    PM_DETAIL_COLUMNS};

enum { HIT = PM_PATTERNS_FIRST_HIT_COLUMN };

static const struct pm_shadow_kind kind = {
    .module = "pm_patterns",
    .format = 1,
    .suffixes = suffixes,
    .creation = "CREATE TABLE {patterns}(id INTEGER PRIMARY KEY, label, pattern);"
                "INSERT INTO {config} VALUES ('stamp', 0)",
    .statements = statements,
    .statement_count = STATEMENT_COUNT,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = PM_PATTERNS_SEQ,
                  .required = 1,
                  .argument_count = 2,
                  .first_hidden_result = PM_PATTERNS_FIRST_DETAIL_COLUMN,
                  .sorted_by = {HIT + PM_HIT_START, HIT + PM_HIT_END, HIT + PM_HIT_STRAND,
                                PM_ROWID_COLUMN},
                  .sorted_count = 4,
                  .names_rowid = true,
                  .listed_columns = HIT},
    .table_size = sizeof(struct pm_patterns_table),
    .set_up = set_up,
    .tear_down = tear_down,
    .search = &pm_patterns_search,
    .explain = pm_patterns_explain,
    .write = patterns_write,
    .check = patterns_check,
};

static int is_shadow_name(const char *suffix)
{
    return pm_shadow_has_suffix(&kind, suffix);
}

static const struct pm_stored_module module = PM_STORED_MODULE(is_shadow_name);

const struct pm_function pm_patterns_function = {
    .name = "pm_patterns", .module = &module.methods, .definition = &kind};
