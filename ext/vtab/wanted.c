/* Looks up a key's values in the stored index of the first column, or else in directory.c.
 *
 * The index finds only identical values, but SQLite may also take the text '007' for the number 7.
 * So for a number, all texts that may spell one are scanned too. */
#include "vtab/wanted.h"
#include "base/hash.h"
#include "vtab/directory.h"

#include <stdlib.h>

enum { VALUE_COST = 300, SCANNED_ROW_COST = 80 }; /* nanoseconds */

struct finding {
    struct pm_shadow *table;
    struct pm_buffer *rowids;
    struct pm_map hashes; /* loose hashes of the values that need a scan */
    uint64_t budget;
    uint64_t *scanning;
};

struct pm_wanted_key pm_wanted_key_of(const struct pm_call *call)
{
    static const struct pm_key best_first[] = {
        {PM_ROWID_COLUMN, PM_EQUALS}, {0, PM_EQUALS}, {PM_ROWID_COLUMN, PM_IS_IN}, {0, PM_IS_IN}};
    for (size_t i = 0; i < PM_COUNT_OF(best_first) && call->plan->key_count > 0; i++) {
        struct pm_key key = best_first[i];
        sqlite3_value *value = pm_call_key(call, key.column, key.relation);
        if (value)
            return (struct pm_wanted_key){value, key.column == PM_ROWID_COLUMN,
                                          key.relation == PM_IS_IN};
    }
    return (struct pm_wanted_key){NULL, false, false};
}

/* Returns SQLITE_DONE if the budget is used up. */
static int spend(struct finding *finding, uint64_t cost)
{
    if (cost > finding->budget)
        return SQLITE_DONE;
    finding->budget -= cost;
    return SQLITE_OK;
}

static int add_rowid(struct finding *finding, int64_t rowid)
{
    PM_SQL_TRY(spend(finding, PM_WANTED_ROW_COST));
    return pm_result_code(pm_buffer_append(finding->rowids, &rowid, sizeof rowid));
}

static int find_by_rowid(void *finding, sqlite3_value *value)
{
    int64_t rowid;
    return pm_value_is_rowid(value, &rowid) ? add_rowid(finding, rowid)
                                            : spend(finding, VALUE_COST);
}

static int add_found(void *finding, sqlite3_stmt *row)
{
    return add_rowid(finding, sqlite3_column_int64(row, 0));
}

static int add_if_alike(void *context, sqlite3_stmt *row)
{
    struct finding *finding = context;
    uint64_t hash;
    *finding->scanning += SCANNED_ROW_COST;
    PM_SQL_TRY(spend(finding, SCANNED_ROW_COST));
    PM_SQL_TRY(pm_result_code(pm_value_loose_hash(sqlite3_column_value(row, 1), &hash)));
    return pm_map_find(&finding->hashes, hash) ? add_found(finding, row) : SQLITE_OK;
}

static int find_in_index(void *context, sqlite3_value *value)
{
    struct finding *finding = context;
    int type = sqlite3_value_type(value);
    PM_SQL_TRY(spend(finding, VALUE_COST));
    if (type == SQLITE_NULL)
        return SQLITE_OK;
    sqlite3_stmt *rows;
    PM_SQL_TRY(pm_shadow_statement(finding->table, PM_FIND_BY_KEY, &rows));
    PM_SQL_TRY(sqlite3_bind_value(rows, 1, value));
    PM_SQL_TRY(pm_shadow_visit(finding->table, rows, add_found, finding));
    if (pm_has_bytes(type))
        return SQLITE_OK;
    uint64_t hash;
    PM_SQL_TRY(pm_result_code(pm_value_loose_hash(value, &hash)));
    return pm_result_code(pm_map_put(&finding->hashes, hash, 0));
}

static int find_in_directory(void *context, sqlite3_value *value)
{
    struct finding *finding = context;
    uint64_t hash;
    PM_SQL_TRY(pm_result_code(pm_value_loose_hash(value, &hash)));
    return pm_result_code(pm_directory_find(finding->table, hash, finding->rowids));
}

static int find(struct finding *finding, struct pm_wanted_key key)
{
    if (key.is_rowid)
        return pm_visit_values(key.value, key.is_list, find_by_rowid, finding);
    if (!finding->table->kind->statements[PM_FIND_BY_KEY]) {
        PM_SQL_TRY(pm_directory_refresh(finding->table));
        return pm_visit_values(key.value, key.is_list, find_in_directory, finding);
    }
    PM_SQL_TRY(pm_visit_values(key.value, key.is_list, find_in_index, finding));
    if (finding->hashes.count == 0)
        return SQLITE_OK;
    sqlite3_stmt *rows;
    PM_SQL_TRY(pm_shadow_statement(finding->table, PM_SCAN_KEYS, &rows));
    return pm_shadow_visit(finding->table, rows, add_if_alike, finding);
}

static int by_value(const void *left, const void *right)
{
    const int64_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

static void sort_without_repeats(struct pm_buffer *buffer)
{
    int64_t *rowids = (int64_t *)buffer->bytes;
    size_t count = buffer->size / sizeof *rowids, kept = 1;
    if (count < 2)
        return;
    qsort(rowids, count, sizeof *rowids, by_value);
    for (size_t i = 1; i < count; i++)
        if (rowids[i] != rowids[kept - 1])
            rowids[kept++] = rowids[i];
    buffer->size = kept * sizeof *rowids;
}

int pm_wanted_rowids(struct pm_shadow *table, struct pm_wanted_key key, uint64_t budget,
                     struct pm_buffer *rowids, uint64_t *scanning)
{
    struct finding finding = {table, rowids, {.host = pm_shadow_host(table)}, budget, scanning};
    rowids->size = 0;
    int rc = find(&finding, key);
    pm_map_clear(&finding.hashes);
    sort_without_repeats(rowids);
    return rc;
}

struct digesting {
    uint64_t digest;
    size_t values;
};

static int digest_value(void *context, sqlite3_value *value)
{
    struct digesting *digesting = context;
    int type = sqlite3_value_type(value);
    union pm_number number = pm_number_of(value, type);
    struct pm_value read = {type, {&number, sizeof number}};
    if (pm_has_bytes(type))
        PM_SQL_TRY(pm_result_code(pm_value_read(value, &read)));
    digesting->digest = pm_hash_bytes(pm_hash_word(digesting->digest, (uint64_t)type), read.bytes);
    digesting->values++;
    return SQLITE_OK;
}

int pm_wanted_hash(struct pm_wanted_key key, uint64_t *digest, size_t *values)
{
    struct digesting digesting = {pm_hash_word(2, key.is_rowid), 0};
    PM_SQL_TRY(pm_visit_values(key.value, key.is_list, digest_value, &digesting));
    *digest = digesting.digest | 1;
    *values = digesting.values;
    return SQLITE_OK;
}
