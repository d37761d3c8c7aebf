/* Saves a call's rows in the table saved(number, hit_hash, listed, hash, bounded, c0, c1, ...).
 * `hash` is the loose hash of the columns that have an = key, and `bounded` is the column with
 * bounds.
 *
 * A source can give a column only as a function's result, so the INSERT calls cell() for each. */
#include "vtab/temp_table.h"
#include "base/hash.h"

enum { NUMBER, MARK, LISTED, FIRST_COLUMN };
enum { HASH_PARAMETER = 1, LEAST_PARAMETER, MOST_PARAMETER };

/* A Bloom filter with one hash function rejects most absent keys without a query. */
enum { HASH_BITS = 1 << 20 };

enum { STEPS_BETWEEN_CHECKS = 1 << 16 };

struct pm_temp_table {
    struct pm_cursor *cursor;
    sqlite3 *db;
    sqlite3_stmt *insert, *select;
    int source_failure; /* within cell() */
    bool has_hash;
    int bounds; /* none, one or both */
    uint8_t hashes_seen[HASH_BITS / 8];
};

static int outcome(struct pm_temp_table *temp, int rc)
{
    if (temp->source_failure != SQLITE_OK)
        return temp->source_failure;
    if (rc == SQLITE_OK || rc == SQLITE_ROW || rc == SQLITE_DONE || rc == SQLITE_NOMEM ||
        rc == SQLITE_INTERRUPT)
        return rc;
    return pm_table_error(&temp->cursor->table->base, rc,
                          "sqlite-pm: cannot keep the rows of a join in a temporary file: %s",
                          sqlite3_errmsg(temp->db));
}

static void sql_cell(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    struct pm_temp_table *temp = sqlite3_user_data(context);
    struct pm_cursor *cursor = temp->cursor;
    int column = sqlite3_value_int(argv[0]);
    (void)argc;
    if (column == PM_ROWID_COLUMN)
        sqlite3_result_int64(context, cursor->rowid);
    else if ((temp->source_failure = cursor->table->source->column(cursor, context, column)))
        sqlite3_result_error_code(context, temp->source_failure);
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
    struct pm_temp_table *temp = sqlite3_user_data(context);
    uint64_t hash = 0;
    for (int i = 0; i < argc; i++) {
        if (add_to_hash(argv[i], &hash) != PM_OK) {
            sqlite3_result_error_nomem(context);
            return;
        }
    }
    temp->hashes_seen[hash % HASH_BITS / 8] |= (uint8_t)(1 << hash % 8);
    sqlite3_result_int64(context, (sqlite3_int64)hash);
}

static int is_interrupted(void *context)
{
    const pm_host *host = pm_cursor_host(context);
    return host->interrupted(host->context);
}

/* The database stays in memory if the host's PRAGMA temp_store says so. */
static int open_db(struct pm_temp_table *temp)
{
    enum { IN_MEMORY = 2 };
    int temp_store;
    PM_SQL_TRY(
        pm_read_pragma(temp->cursor->table->connection->db, "PRAGMA temp_store", &temp_store));
    PM_SQL_TRY(sqlite3_open_v2(temp_store == IN_MEMORY ? ":memory:" : "", &temp->db,
                               SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX |
                                   SQLITE_OPEN_PRIVATECACHE,
                               NULL));
    sqlite3_progress_handler(temp->db, STEPS_BETWEEN_CHECKS, is_interrupted, temp->cursor);
    PM_SQL_TRY(
        sqlite3_create_function(temp->db, "cell", 1, SQLITE_UTF8, temp, sql_cell, NULL, NULL));
    PM_SQL_TRY(
        sqlite3_create_function(temp->db, "hash", -1, SQLITE_UTF8, temp, sql_hash, NULL, NULL));
    return temp_store == IN_MEMORY
               ? sqlite3_exec(temp->db, "PRAGMA temp_store = MEMORY", NULL, NULL, NULL)
               : SQLITE_OK;
}

/* Prepares the text if `statement` is given, and runs it otherwise. */
static int use_sql(struct pm_temp_table *temp, sqlite3_str *sql, sqlite3_stmt **statement)
{
    char *text = sqlite3_str_finish(sql);
    int rc = !text       ? SQLITE_NOMEM
             : statement ? sqlite3_prepare_v2(temp->db, text, -1, statement, NULL)
                         : sqlite3_exec(temp->db, text, NULL, NULL, NULL);
    sqlite3_free(text);
    return rc;
}

static void append_columns(sqlite3_str *sql, const struct pm_temp_table *temp)
{
    for (int column = 0; column < temp->cursor->table->signature->column_count; column++)
        sqlite3_str_appendf(sql, ", c%d", column);
}

static int create_table(struct pm_temp_table *temp)
{
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql,
                          "PRAGMA journal_mode = OFF; BEGIN;"
                          "CREATE TABLE saved(number, hit_hash, listed, hash, bounded INTEGER");
    append_columns(sql, temp);
    sqlite3_str_appendall(sql, ")");
    return use_sql(temp, sql, NULL);
}

static int prepare_insert(struct pm_temp_table *temp)
{
    const struct pm_plan *plan = &temp->cursor->plan;
    int bounded = PM_NO_COLUMN;
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "INSERT INTO saved VALUES (?, ?, ?, hash(");
    for (const struct pm_key *key = plan->keys; key < plan->keys + plan->key_count; key++) {
        if (key->relation == PM_EQUALS)
            sqlite3_str_appendf(sql, "%scell(%d)", temp->has_hash ? ", " : "", key->column);
        temp->has_hash |= key->relation == PM_EQUALS;
        bounded = key->relation >= PM_AT_LEAST ? key->column : bounded;
        temp->bounds += key->relation >= PM_AT_LEAST;
    }
    PM_ASSERT(temp->bounds <= 2);
    sqlite3_str_appendf(sql, temp->bounds ? "), cell(%d)" : "), NULL", bounded);
    for (int column = 0; column < temp->cursor->table->signature->column_count; column++)
        sqlite3_str_appendf(sql, plan->columns >> column & 1 ? ", cell(%d)" : ", NULL", column);
    sqlite3_str_appendall(sql, ")");
    return use_sql(temp, sql, &temp->insert);
}

static int set_up(struct pm_temp_table *temp)
{
    PM_SQL_TRY(open_db(temp));
    PM_SQL_TRY(create_table(temp));
    return prepare_insert(temp);
}

int pm_temp_table_new(struct pm_cursor *cursor, struct pm_temp_table **temp)
{
    if (!(*temp = pm_allocate(pm_cursor_host(cursor), 1, sizeof **temp)))
        return SQLITE_NOMEM;
    (*temp)->cursor = cursor;
    return outcome(*temp, set_up(*temp));
}

void pm_temp_table_free(struct pm_temp_table *temp)
{
    sqlite3_finalize(temp->insert);
    sqlite3_finalize(temp->select);
    sqlite3_close(temp->db);
    sqlite3_free(temp);
}

int pm_temp_table_add(struct pm_temp_table *temp)
{
    sqlite3_bind_int64(temp->insert, NUMBER + 1, temp->cursor->rowid);
    sqlite3_bind_int64(temp->insert, MARK + 1, (sqlite3_int64)temp->cursor->hit_hash);
    sqlite3_bind_int64(temp->insert, LISTED + 1, (sqlite3_int64)temp->cursor->listed);
    sqlite3_step(temp->insert);
    return outcome(temp, sqlite3_reset(temp->insert));
}

/* The index is made only now, since sorting the rows once is faster than inserting each. It is not
 * used for a single bound, which leaves too many rows to sort back into their order. */
static int prepare_select(struct pm_temp_table *temp)
{
    bool is_indexed = temp->has_hash || temp->bounds == 2;
    if (is_indexed)
        PM_SQL_TRY(sqlite3_exec(temp->db,
                                temp->bounds == 2 ? "CREATE INDEX keys ON saved(hash, bounded)"
                                                  : "CREATE INDEX keys ON saved(hash)",
                                NULL, NULL, NULL));
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "SELECT number, hit_hash, listed");
    append_columns(sql, temp);
    sqlite3_str_appendf(sql, " FROM saved %s %s ORDER BY rowid",
                        is_indexed ? "INDEXED BY keys WHERE hash = ?1" : "WHERE true",
                        temp->bounds ? "AND bounded BETWEEN ?2 AND ?3" : "");
    PM_SQL_TRY(use_sql(temp, sql, &temp->select));
    if (temp->bounds) {
        sqlite3_bind_int64(temp->select, LEAST_PARAMETER, INT64_MIN);
        sqlite3_bind_int64(temp->select, MOST_PARAMETER, INT64_MAX);
    }
    return SQLITE_OK;
}

/* SQLITE_DONE if no row can fit. */
static int bind_keys(struct pm_temp_table *temp, sqlite3_value **values)
{
    const struct pm_plan *plan = &temp->cursor->plan;
    uint64_t hash = 0;
    for (int i = 0; i < plan->key_count; i++) {
        enum pm_relation relation = plan->keys[i].relation;
        if (relation == PM_EQUALS && add_to_hash(values[i], &hash) != PM_OK)
            return SQLITE_NOMEM;
        if (relation >= PM_AT_LEAST)
            PM_SQL_TRY(sqlite3_bind_value(
                temp->select, relation == PM_AT_LEAST ? LEAST_PARAMETER : MOST_PARAMETER,
                values[i]));
    }
    if (!(temp->hashes_seen[hash % HASH_BITS / 8] >> hash % 8 & 1))
        return SQLITE_DONE;
    return temp->has_hash || temp->bounds
               ? sqlite3_bind_int64(temp->select, HASH_PARAMETER, (sqlite3_int64)hash)
               : SQLITE_OK;
}

int pm_temp_table_first(struct pm_temp_table *temp, sqlite3_value **keys)
{
    int rc = temp->select ? sqlite3_reset(temp->select) : prepare_select(temp);
    if (rc == SQLITE_OK)
        rc = bind_keys(temp, keys);
    return rc == SQLITE_OK ? pm_temp_table_next(temp) : outcome(temp, rc);
}

int pm_temp_table_next(struct pm_temp_table *temp)
{
    int rc = sqlite3_step(temp->select);
    if (rc != SQLITE_ROW)
        return outcome(temp, rc);
    temp->cursor->rowid = sqlite3_column_int64(temp->select, NUMBER);
    temp->cursor->hit_hash = (uint64_t)sqlite3_column_int64(temp->select, MARK);
    temp->cursor->listed = (size_t)sqlite3_column_int64(temp->select, LISTED);
    return SQLITE_ROW;
}

void pm_temp_table_column(struct pm_temp_table *temp, sqlite3_context *context, int column)
{
    sqlite3_result_value(context, sqlite3_column_value(temp->select, FIRST_COLUMN + column));
}
