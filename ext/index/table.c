/* The table's life, its SQL, and its part in transactions. */
#include "base/message.h"
#include "index/index.h"

#define READ_ROWS "SELECT number, id, length, kind, position, size FROM {rows} "

static const char *const suffixes[] = {"rows", "blocks", "segments", "pages", NULL};

static const char *const statements[PM_INDEX_STATEMENT_COUNT] = {
    [PM_READ_CONFIG] = "SELECT key, value FROM {config}",
    [PM_WRITE_CONFIG] = "REPLACE INTO {config} VALUES (?2, ?1)",

    [PM_READ_ROW] = READ_ROWS "WHERE number = ?",
    [PM_READ_ALL_ROWS] = READ_ROWS "ORDER BY number",
    /* Against a numeric column, SQLite takes the text '7' for 7. It checks each row again. */
    [PM_READ_ROWS_BY_ID] = READ_ROWS "WHERE id IN (?1, CAST(?1 AS TEXT)) ORDER BY number",
    [PM_READ_NEXT_ROW] = READ_ROWS "WHERE number >= ? ORDER BY number",
    [PM_INSERT_ROW] = "INSERT INTO {rows} VALUES (?5, ?6, ?1, ?2, ?3, ?4)",
    [PM_SET_ROW_ID] = "UPDATE {rows} SET id = ?2 WHERE number = ?1",
    [PM_MOVE_ROW] = "UPDATE {rows} SET position = ?2 WHERE number = ?1",
    [PM_DELETE_ROW] = "DELETE FROM {rows} WHERE number = ?",

    [PM_READ_BLOCK] = "SELECT id, data FROM {blocks} WHERE id >= ? ORDER BY id",
    [PM_READ_LAST_BLOCK] = "SELECT max(id) + 1 FROM {blocks} WHERE id BETWEEN 0 AND ?",
    [PM_WRITE_BLOCK] = "REPLACE INTO {blocks} VALUES (?, ?)",
    [PM_DELETE_BLOCKS] = "DELETE FROM {blocks} WHERE id BETWEEN ? AND ?",

    [PM_READ_SEGMENTS] = "SELECT id, first, until FROM {segments} ORDER BY first",
    [PM_WRITE_SEGMENT] = "INSERT INTO {segments}(id, first, until) VALUES (?, ?, ?)",
    [PM_DELETE_SEGMENTS] = "DELETE FROM {segments} WHERE first BETWEEN ? AND ?",

    [PM_READ_PAGE] = "SELECT id, data FROM {pages} WHERE id >= ? ORDER BY id",
    [PM_COUNT_PAGES] = "SELECT count(*) = ? FROM {pages}",
    [PM_WRITE_PAGE] = "REPLACE INTO {pages} VALUES (?, ?)",
    [PM_DELETE_PAGES] = "DELETE FROM {pages} WHERE id BETWEEN ? AND ?",
};

static int index_disconnect(sqlite3_vtab *base)
{
    struct pm_index_table *table = (struct pm_index_table *)base;
    pm_buffer_free(&table->state.segments);
    pm_buffer_free(&table->tail.directory);
    pm_buffer_free(&table->tail_letters);
    pm_shadow_close(&table->shadow);
    return SQLITE_OK;
}

static int read_alphabet(struct pm_index_table *table, bool create)
{
    static const char *const words[] = {
        [PM_PLAIN_TEXT] = " ", [PM_DNA] = "dna  ", [PM_PROTEIN] = "protein  "};
    const char *given = table->shadow.words;
    for (enum pm_molecule molecule = 0; molecule < PM_COUNT_OF(words); molecule++) {
        if (sqlite3_stricmp(given, words[molecule]) == 0) {
            pm_scheme_for(table->molecule = molecule, &table->scheme);
            return SQLITE_OK;
        }
    }
    /* A later format may have other words, and then that is the thing to say. */
    if (!create)
        PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    return pm_shadow_error(&table->shadow, SQLITE_ERROR,
                           "'%s' is no alphabet; write pm_index(dna), pm_index(protein) or "
                           "pm_index(), and give other options to each search",
                           pm_show(given, pm_less(strlen(given), 2)).text);
}

static bool is_column_name(const char *name)
{
    static const char *const names[] = {"id",     "seq",     "length",   "start",    "end",
                                        "strand", "matched", "distance", "upstream", "downstream",
                                        "pm_pat", "pm_algo", "rowid"};
    for (size_t i = 0; i < PM_COUNT_OF(names); i++)
        if (sqlite3_stricmp(name, names[i]) == 0)
            return true;
    return false;
}

/* `seq` is hidden so that SELECT * of a search does not unpack a chromosome for each hit. */
static int set_up(struct pm_shadow *shadow, bool create)
{
    struct pm_index_table *table = (struct pm_index_table *)shadow;
    const pm_host *host = &shadow->connection->host;
    table->pace.host = table->state.segments.host = table->tail.directory.host =
        table->tail_letters.host = host;
    PM_SQL_TRY(read_alphabet(table, create));
    char *columns = sqlite3_mprintf("CREATE TABLE x(id, length INTEGER, " PM_HIT_COLUMNS
                                    ", pm_pat HIDDEN, pm_algo HIDDEN, seq HIDDEN, \"%w\" HIDDEN)",
                                    is_column_name(shadow->name) ? "pm_command" : shadow->name);
    int rc = columns ? pm_shadow_declare(shadow, columns, create) : SQLITE_NOMEM;
    sqlite3_free(columns);
    return rc;
}

static int index_best_index(sqlite3_vtab *table, sqlite3_index_info *plan)
{
    enum { HIT = PM_INDEX_FIRST_HIT_COLUMN };
    static const struct pm_signature signature = {
        .first_column = PM_INDEX_PAT,
        .required = 1,
        .count = 2,
        .sorted_by = {PM_ROWID_COLUMN, HIT + PM_HIT_START, HIT + PM_HIT_END, HIT + PM_HIT_STRAND},
        .sorted_count = 4};
    (void)table;
    return pm_plan_stored(plan, &signature, PM_INDEX_ID);
}

static int index_begin(sqlite3_vtab *table)
{
    (void)table;
    return SQLITE_OK; /* SQLite calls the methods below only for tables that have this one */
}

static int index_sync(sqlite3_vtab *table)
{
    return pm_index_flush((struct pm_index_table *)table);
}

/* With nothing held back at a savepoint, going back to it is just forgetting what is held. */
static int index_savepoint(sqlite3_vtab *table, int savepoint)
{
    (void)savepoint;
    return index_sync(table);
}

static int index_rollback(sqlite3_vtab *base)
{
    struct pm_index_table *table = (struct pm_index_table *)base;
    table->is_writing = table->is_broken = false;
    table->changes++;
    return SQLITE_OK;
}

static int index_rollback_to(sqlite3_vtab *table, int savepoint)
{
    (void)savepoint;
    return ((struct pm_index_table *)table)->is_busy ? SQLITE_OK : index_rollback(table);
}

static int index_rename(sqlite3_vtab *table, const char *name)
{
    PM_SQL_TRY(index_sync(table));
    return pm_shadow_rename(table, name);
}

static int index_destroy(sqlite3_vtab *base)
{
    struct pm_index_table *table = (struct pm_index_table *)base;
    PM_SQL_TRY(index_sync(base));
    PM_SQL_TRY(pm_shadow_drop(&table->shadow));
    return index_disconnect(base);
}

/* The index on `id` is a constraint, because only such an index is renamed with its table. */
static const struct pm_shadow_kind kind = {
    .module = "pm_index",
    .format = 1,
    .suffixes = suffixes,
    .creation = "CREATE TABLE {rows}(number INTEGER PRIMARY KEY, id, length, kind, position, size, "
                "UNIQUE (id, number));"
                "CREATE TABLE {blocks}(id INTEGER PRIMARY KEY, data);"
                "CREATE TABLE {segments}(first INTEGER PRIMARY KEY, until, id);"
                "CREATE TABLE {pages}(id INTEGER PRIMARY KEY, data);"
                "INSERT INTO {config} VALUES ('start', 0), ('indexed', 0), ('end', 0), ('letters', "
                "0), ('ordered', 1), ('last_rowid', 0)",
    .statements = statements,
    .statement_count = PM_INDEX_STATEMENT_COUNT,
    .table_size = sizeof(struct pm_index_table),
    .set_up = set_up,
    .disconnect = index_disconnect,
};

static int index_shadow_name(const char *suffix)
{
    return pm_shadow_has_suffix(&kind, suffix);
}

PM_DEFINE_CONNECT(index_create, kind, true)
PM_DEFINE_CONNECT(index_connect, kind, false)

const sqlite3_module pm_index_module = {
    .iVersion = 3,
    .xCreate = index_create,
    .xConnect = index_connect,
    .xBestIndex = index_best_index,
    .xDisconnect = index_disconnect,
    .xDestroy = index_destroy,
    .xOpen = pm_index_open,
    .xClose = pm_index_close,
    .xFilter = pm_index_filter,
    .xNext = pm_index_next,
    .xEof = pm_cursor_eof,
    .xColumn = pm_index_column,
    .xRowid = pm_index_rowid,
    .xUpdate = pm_index_update,
    .xBegin = index_begin,
    .xSync = index_sync,
    .xRollback = index_rollback,
    .xRename = index_rename,
    .xSavepoint = index_savepoint,
    .xRollbackTo = index_rollback_to,
    .xShadowName = index_shadow_name,
};
