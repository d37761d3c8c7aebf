/* Compiles stored patterns into a set. */
#include "base/hash.h"
#include "patterns/patterns.h"
#include "vtab/wanted.h"

enum { MOST_COPIED = 24 << 20 }; /* bytes */

uint32_t pm_pattern_hash(pm_bytes pattern)
{
    return (uint32_t)pm_hash_bytes(0, pattern);
}

void pm_snapshot_release(struct pm_snapshot *snapshot)
{
    PM_ASSERT(!snapshot || snapshot->references > 0);
    if (!snapshot || --snapshot->references > 0)
        return;
    pm_scan_free(snapshot->spare_scan);
    pm_set_free(snapshot->set);
    pm_buffer_free(&snapshot->words);
    pm_buffer_free(&snapshot->rowids);
    pm_buffer_free(&snapshot->hashes);
    pm_buffer_free(&snapshot->copies);
    pm_buffer_free(&snapshot->copy_offsets);
    sqlite3_free(snapshot);
}

int pm_patterns_refuse(struct pm_patterns_table *table, sqlite3_value *label, pm_status status,
                       const pm_error *error)
{
    struct pm_value name;
    if (status == PM_NO_MEMORY || pm_value_read(label, &name) != PM_OK)
        return SQLITE_NOMEM;
    pm_error labelled;
    if (status != PM_INTERRUPTED && name.type == SQLITE_NULL)
        pm_error_set(&labelled, "a pattern without a label: %s", error->message);
    else if (status != PM_INTERRUPTED)
        pm_error_set(&labelled, "pattern '%s': %s", pm_show(name.bytes.data, name.bytes.size).text,
                     error->message);
    return pm_shadow_outcome(&table->shadow, status, &labelled);
}

static pm_status copy_columns(struct pm_snapshot *snapshot, sqlite3_stmt *row)
{
    bool has_given_up = snapshot->rowids.size > 0 && snapshot->copies.size == 0;
    for (int column = 1; column <= 2 && !has_given_up; column++) {
        uint32_t offset = (uint32_t)snapshot->copies.size;
        PM_TRY(pm_buffer_append(&snapshot->copy_offsets, &offset, sizeof offset));
        PM_TRY(pm_value_copy(sqlite3_column_value(row, column), &snapshot->copies));
    }
    if (snapshot->copies.size > MOST_COPIED) {
        pm_buffer_free(&snapshot->copies);
        pm_buffer_free(&snapshot->copy_offsets);
    }
    return PM_OK;
}

static pm_status add_row(struct pm_snapshot *snapshot, sqlite3_stmt *row, pm_error *error)
{
    if (sqlite3_column_type(row, 2) == SQLITE_NULL)
        return PM_OK;
    struct pm_value pattern;
    PM_TRY(copy_columns(snapshot, row));
    PM_TRY(pm_value_read(sqlite3_column_value(row, 2), &pattern));
    int64_t rowid = sqlite3_column_int64(row, 0);
    uint32_t hash = pm_pattern_hash(pattern.bytes);
    PM_TRY(pm_set_add(snapshot->set, pattern.bytes, error));
    PM_TRY(pm_buffer_append(&snapshot->rowids, &rowid, sizeof rowid));
    return pm_buffer_append(&snapshot->hashes, &hash, sizeof hash);
}

static int add_rows(struct pm_patterns_table *table, struct pm_snapshot *snapshot, int64_t first,
                    int64_t last)
{
    sqlite3_stmt *rows;
    PM_SQL_TRY(pm_shadow_rows(&table->shadow, first, last, &rows));
    int rc;
    while ((rc = pm_shadow_step(&table->shadow, rows)) == SQLITE_ROW) {
        pm_error error;
        pm_status status = add_row(snapshot, rows, &error);
        if (status != PM_OK) {
            rc = pm_patterns_refuse(table, sqlite3_column_value(rows, 1), status, &error);
            sqlite3_reset(rows);
            return rc;
        }
    }
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static pm_status make_set(const struct pm_shadow *shadow, pm_bytes more_words,
                          struct pm_snapshot *snapshot, pm_error *error)
{
    struct pm_buffer *words = &snapshot->words;
    PM_TRY(pm_buffer_assign(words, pm_string_bytes(shadow->words)));
    PM_TRY(pm_buffer_append(words, " ", 1));
    PM_TRY(pm_buffer_append(words, more_words.data, more_words.size));
    snapshot->more_words =
        (pm_bytes){words->bytes + words->size - more_words.size, more_words.size};
    return pm_set_new(words->host, pm_buffer_contents(words), snapshot->unit, &snapshot->set,
                      error);
}

static int compile(struct pm_patterns_table *table, const struct pm_buffer *wanted,
                   pm_bytes more_words, struct pm_snapshot *snapshot)
{
    struct pm_shadow *shadow = &table->shadow;
    pm_error error;
    PM_SQL_TRY(pm_shadow_outcome(shadow, make_set(shadow, more_words, snapshot, &error), &error));
    size_t count = 0;
    const int64_t *rowids = wanted ? pm_rowids_of(wanted, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        PM_SQL_TRY(add_rows(table, snapshot, rowids[i], rowids[i]));
    if (!wanted)
        PM_SQL_TRY(add_rows(table, snapshot, INT64_MIN, INT64_MAX));
    pm_buffer_trim(&snapshot->rowids);
    pm_buffer_trim(&snapshot->hashes);
    PM_SQL_TRY(pm_shadow_outcome(shadow, pm_set_finish(snapshot->set, &error), &error));
    PM_SQL_TRY(pm_result_code(pm_scan_new_for_set(snapshot->set, &snapshot->spare_scan)));
    snapshot->cost = pm_scan_estimate(snapshot->spare_scan, 0, false).cost;
    return SQLITE_OK;
}

int pm_snapshot_new(struct pm_patterns_table *table, pm_unit unit, const struct pm_buffer *rowids,
                    pm_bytes more_words, struct pm_snapshot **snapshot)
{
    const pm_host *host = pm_shadow_host(&table->shadow);
    struct pm_snapshot *made = pm_allocate(host, 1, sizeof *made);
    if (!made)
        return SQLITE_NOMEM;
    *made = (struct pm_snapshot){.references = 1,
                                 .unit = unit,
                                 .words.host = host,
                                 .rowids.host = host,
                                 .hashes.host = host,
                                 .copies.host = host,
                                 .copy_offsets.host = host};
    int rc = compile(table, rowids, more_words, made);
    if (rc == SQLITE_OK)
        *snapshot = made;
    else
        pm_snapshot_release(made);
    return rc;
}
