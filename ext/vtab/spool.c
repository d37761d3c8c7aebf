/* The database has one table: spool(number, mark, listed, hash, bounded, and a place for each
 * column). `hash` is the loose hash of the columns that must equal a key, and `bounded` the column
 * that has bounds.
 *
 * A source gives a column only as the result of a function, so the INSERT asks for each by cell().
 */
#include "vtab/spool.h"
#include "base/hash.h"

enum { NUMBER, MARK, LISTED, FIRST_COLUMN };
enum { HASH_PARAMETER = 1, LEAST_PARAMETER, MOST_PARAMETER };

/* A bit for each hash that is there turns most absent keys away, until the bits fill up. */
enum { HASH_BITS = 1 << 20 };

enum { STEPS_BETWEEN_CHECKS = 1 << 16 };

struct pm_spool {
    struct pm_cursor *cursor;
    sqlite3 *store;
    sqlite3_stmt *insert, *select;
    int source_failure; /* within cell() */
    bool has_hash;
    int bounds; /* none, one or both */
    uint8_t hashes_seen[HASH_BITS / 8];
};

static int outcome(struct pm_spool *spool, int rc)
{
    if (spool->source_failure != SQLITE_OK)
        return spool->source_failure;
    if (rc == SQLITE_OK || rc == SQLITE_ROW || rc == SQLITE_DONE || rc == SQLITE_NOMEM ||
        rc == SQLITE_INTERRUPT)
        return rc;
    return pm_table_error(&spool->cursor->table->base, rc,
                          "sqlite-pm: cannot keep the rows of a join in a temporary file: %s",
                          sqlite3_errmsg(spool->store));
}

static void sql_cell(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    struct pm_spool *spool = sqlite3_user_data(context);
    struct pm_cursor *cursor = spool->cursor;
    int column = sqlite3_value_int(argv[0]);
    (void)argc;
    if (column == PM_ROWID_COLUMN)
        sqlite3_result_int64(context, cursor->rowid);
    else if ((spool->source_failure = cursor->table->source->column(cursor, context, column)))
        sqlite3_result_error_code(context, spool->source_failure);
}

static pm_status add_to_hash(sqlite3_value *value, uint64_t *hash)
{
    uint64_t part;
    PM_TRY(pm_value_loose_hash(value, &part));
    *hash = pm_hash_word(*hash, part);
    return PM_OK;
}

static void sql_hash(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    struct pm_spool *spool = sqlite3_user_data(context);
    uint64_t hash = 0;
    for (int i = 0; i < argc; i++) {
        if (add_to_hash(argv[i], &hash) != PM_OK) {
            sqlite3_result_error_nomem(context);
            return;
        }
    }
    spool->hashes_seen[hash % HASH_BITS / 8] |= (uint8_t)(1 << hash % 8);
    sqlite3_result_int64(context, (sqlite3_int64)hash);
}

static int is_interrupted(void *context)
{
    const pm_host *host = pm_cursor_host(context);
    return host->interrupted(host->context);
}

/* A host that keeps its own temporary tables off the disk has its reasons. */
static int open_store(struct pm_spool *spool)
{
    enum { IN_MEMORY = 2 };
    int temp_store;
    PM_SQL_TRY(
        pm_read_pragma(spool->cursor->table->connection->db, "PRAGMA temp_store", &temp_store));
    PM_SQL_TRY(sqlite3_open_v2(temp_store == IN_MEMORY ? ":memory:" : "", &spool->store,
                               SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX |
                                   SQLITE_OPEN_PRIVATECACHE,
                               NULL));
    sqlite3_progress_handler(spool->store, STEPS_BETWEEN_CHECKS, is_interrupted, spool->cursor);
    PM_SQL_TRY(
        sqlite3_create_function(spool->store, "cell", 1, SQLITE_UTF8, spool, sql_cell, NULL, NULL));
    PM_SQL_TRY(sqlite3_create_function(spool->store, "hash", -1, SQLITE_UTF8, spool, sql_hash, NULL,
                                       NULL));
    return temp_store == IN_MEMORY
               ? sqlite3_exec(spool->store, "PRAGMA temp_store = MEMORY", NULL, NULL, NULL)
               : SQLITE_OK;
}

/* Prepares the text if `statement` is given, and runs it otherwise. */
static int use_sql(struct pm_spool *spool, sqlite3_str *sql, sqlite3_stmt **statement)
{
    char *text = sqlite3_str_finish(sql);
    int rc = !text       ? SQLITE_NOMEM
             : statement ? sqlite3_prepare_v2(spool->store, text, -1, statement, NULL)
                         : sqlite3_exec(spool->store, text, NULL, NULL, NULL);
    sqlite3_free(text);
    return rc;
}

static void append_columns(sqlite3_str *sql, const struct pm_spool *spool)
{
    for (int column = 0; column < spool->cursor->table->signature->column_count; column++)
        sqlite3_str_appendf(sql, ", c%d", column);
}

static int create_table(struct pm_spool *spool)
{
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "PRAGMA journal_mode = OFF; BEGIN;"
                               "CREATE TABLE spool(number, mark, listed, hash, bounded INTEGER");
    append_columns(sql, spool);
    sqlite3_str_appendall(sql, ")");
    return use_sql(spool, sql, NULL);
}

static int prepare_insert(struct pm_spool *spool)
{
    const struct pm_plan *plan = &spool->cursor->plan;
    int bounded = PM_NO_COLUMN;
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "INSERT INTO spool VALUES (?, ?, ?, hash(");
    for (const struct pm_key *key = plan->keys; key < plan->keys + plan->key_count; key++) {
        if (key->relation == PM_EQUALS)
            sqlite3_str_appendf(sql, "%scell(%d)", spool->has_hash ? ", " : "", key->column);
        spool->has_hash |= key->relation == PM_EQUALS;
        bounded = key->relation >= PM_AT_LEAST ? key->column : bounded;
        spool->bounds += key->relation >= PM_AT_LEAST;
    }
    sqlite3_str_appendf(sql, spool->bounds ? "), cell(%d)" : "), NULL", bounded);
    for (int column = 0; column < spool->cursor->table->signature->column_count; column++)
        sqlite3_str_appendf(sql, plan->columns >> column & 1 ? ", cell(%d)" : ", NULL", column);
    sqlite3_str_appendall(sql, ")");
    return use_sql(spool, sql, &spool->insert);
}

static int set_up(struct pm_spool *spool)
{
    PM_SQL_TRY(open_store(spool));
    PM_SQL_TRY(create_table(spool));
    return prepare_insert(spool);
}

int pm_spool_new(struct pm_cursor *cursor, struct pm_spool **spool)
{
    if (!(*spool = pm_allocate(pm_cursor_host(cursor), 1, sizeof **spool)))
        return SQLITE_NOMEM;
    (*spool)->cursor = cursor;
    return outcome(*spool, set_up(*spool));
}

void pm_spool_free(struct pm_spool *spool)
{
    sqlite3_finalize(spool->insert);
    sqlite3_finalize(spool->select);
    sqlite3_close(spool->store);
    sqlite3_free(spool);
}

int pm_spool_add(struct pm_spool *spool)
{
    sqlite3_bind_int64(spool->insert, NUMBER + 1, spool->cursor->rowid);
    sqlite3_bind_int64(spool->insert, MARK + 1, (sqlite3_int64)spool->cursor->mark);
    sqlite3_bind_int64(spool->insert, LISTED + 1, (sqlite3_int64)spool->cursor->listed);
    sqlite3_step(spool->insert);
    return outcome(spool, sqlite3_reset(spool->insert));
}

/* The index is made only now, since sorting the rows so far is quicker than entering each. Rows
 * found by their bounds must be sorted back before the first is given, and one bound leaves too
 * many. */
static int prepare_select(struct pm_spool *spool)
{
    bool is_indexed = spool->has_hash || spool->bounds == 2;
    if (is_indexed)
        PM_SQL_TRY(sqlite3_exec(spool->store,
                                spool->bounds == 2 ? "CREATE INDEX keys ON spool(hash, bounded)"
                                                   : "CREATE INDEX keys ON spool(hash)",
                                NULL, NULL, NULL));
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "SELECT number, mark, listed");
    append_columns(sql, spool);
    sqlite3_str_appendf(sql, " FROM spool %s %s ORDER BY rowid",
                        is_indexed ? "INDEXED BY keys WHERE hash = ?1" : "WHERE true",
                        spool->bounds ? "AND bounded BETWEEN ?2 AND ?3" : "");
    PM_SQL_TRY(use_sql(spool, sql, &spool->select));
    if (spool->bounds) {
        sqlite3_bind_int64(spool->select, LEAST_PARAMETER, INT64_MIN);
        sqlite3_bind_int64(spool->select, MOST_PARAMETER, INT64_MAX);
    }
    return SQLITE_OK;
}

/* SQLITE_DONE if no row can fit. */
static int bind_keys(struct pm_spool *spool, sqlite3_value **values)
{
    const struct pm_plan *plan = &spool->cursor->plan;
    uint64_t hash = 0;
    for (int i = 0; i < plan->key_count; i++) {
        enum pm_relation relation = plan->keys[i].relation;
        if (relation == PM_EQUALS && add_to_hash(values[i], &hash) != PM_OK)
            return SQLITE_NOMEM;
        if (relation >= PM_AT_LEAST)
            PM_SQL_TRY(sqlite3_bind_value(
                spool->select, relation == PM_AT_LEAST ? LEAST_PARAMETER : MOST_PARAMETER,
                values[i]));
    }
    if (!(spool->hashes_seen[hash % HASH_BITS / 8] >> hash % 8 & 1))
        return SQLITE_DONE;
    return spool->has_hash || spool->bounds
               ? sqlite3_bind_int64(spool->select, HASH_PARAMETER, (sqlite3_int64)hash)
               : SQLITE_OK;
}

int pm_spool_first(struct pm_spool *spool, sqlite3_value **keys)
{
    int rc = spool->select ? sqlite3_reset(spool->select) : prepare_select(spool);
    if (rc == SQLITE_OK)
        rc = bind_keys(spool, keys);
    return rc == SQLITE_OK ? pm_spool_next(spool) : outcome(spool, rc);
}

int pm_spool_next(struct pm_spool *spool)
{
    int rc = sqlite3_step(spool->select);
    if (rc != SQLITE_ROW)
        return outcome(spool, rc);
    spool->cursor->rowid = sqlite3_column_int64(spool->select, NUMBER);
    spool->cursor->mark = (uint64_t)sqlite3_column_int64(spool->select, MARK);
    spool->cursor->listed = (size_t)sqlite3_column_int64(spool->select, LISTED);
    return SQLITE_ROW;
}

void pm_spool_column(struct pm_spool *spool, sqlite3_context *context, int column)
{
    sqlite3_result_value(context, sqlite3_column_value(spool->select, FIRST_COLUMN + column));
}
