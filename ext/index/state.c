/* Runs the index's statements, and reads and validates its counters, segments and rows. */
#include "index/state.h"

int pm_index_bind(struct pm_index_table *table, enum pm_index_statement index,
                  const uint64_t *numbers, int count, sqlite3_stmt **statement)
{
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, index, statement));
    for (int i = 0; i < count; i++)
        PM_SQL_TRY(sqlite3_bind_int64(*statement, i + 1, (sqlite3_int64)numbers[i]));
    return SQLITE_OK;
}

int pm_index_run(struct pm_index_table *table, enum pm_index_statement index,
                 const uint64_t *numbers, int count)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_index_bind(table, index, numbers, count, &statement));
    return pm_shadow_run(&table->shadow, statement);
}

int pm_index_query(struct pm_index_table *table, enum pm_index_statement index, uint64_t number,
                   sqlite3_stmt **row)
{
    PM_SQL_TRY(pm_index_bind(table, index, &number, 1, row));
    return pm_shadow_step(&table->shadow, *row);
}

int pm_index_ask(struct pm_index_table *table, enum pm_index_statement index, uint64_t number,
                 uint64_t *answer)
{
    sqlite3_stmt *row;
    int rc = pm_index_query(table, index, number, &row);
    if (rc != SQLITE_ROW)
        return rc;
    *answer = (uint64_t)sqlite3_column_int64(row, 0);
    return sqlite3_reset(row);
}

int pm_index_write_blob(struct pm_index_table *table, enum pm_index_statement index, uint64_t id,
                        pm_bytes bytes)
{
    sqlite3_stmt *statement;
    PM_SQL_TRY(pm_index_bind(table, index, &id, 1, &statement));
    PM_SQL_TRY(sqlite3_bind_blob64(statement, 2, bytes.data, bytes.size, SQLITE_STATIC));
    return pm_shadow_run(&table->shadow, statement);
}

static uint64_t number_at(sqlite3_stmt *statement, int column)
{
    return (uint64_t)sqlite3_column_int64(statement, column);
}

int pm_row_of(struct pm_index_table *table, sqlite3_stmt *statement, struct pm_stored_row *row)
{
    uint64_t kind = number_at(statement, PM_ROW_KIND), size = number_at(statement, PM_ROW_SIZE);
    *row = (struct pm_stored_row){sqlite3_column_int64(statement, PM_ROW_NUMBER),
                                  number_at(statement, PM_ROW_POSITION), (size_t)size,
                                  (enum pm_row_kind)(kind % 4)};
    if (kind > PM_ROW_UTF8 || size > INT32_MAX || row->position > PM_LAST_POSITION ||
        (kind == PM_ROW_NULL && size))
        return pm_shadow_damaged(&table->shadow, "a row has no valid place");
    return SQLITE_OK;
}

static int read_row(struct pm_index_table *table, enum pm_index_statement index, int64_t rowid,
                    struct pm_stored_row *row)
{
    sqlite3_stmt *statement;
    int rc = pm_index_query(table, index, (uint64_t)rowid, &statement);
    if (rc != SQLITE_ROW)
        return rc;
    rc = pm_row_of(table, statement, row);
    sqlite3_reset(statement);
    return rc == SQLITE_OK ? SQLITE_ROW : rc;
}

int pm_find_row(struct pm_index_table *table, int64_t rowid, struct pm_stored_row *row)
{
    return read_row(table, PM_READ_ROW, rowid, row);
}

int pm_walk_rows(struct pm_index_table *table, struct pm_row_walk *walk, struct pm_stored_row *row)
{
    int rc = walk->is_over ? SQLITE_DONE : read_row(table, PM_READ_NEXT_ROW, walk->next, row);
    if (rc != SQLITE_ROW)
        return rc;
    pm_walk_past(walk, row->rowid);
    return row->rowid <= walk->last ? SQLITE_ROW : SQLITE_DONE;
}

static const struct counter {
    const char *key;
    size_t offset;
} named_counters[] = {
    {"start", offsetof(struct pm_index_counters, start)},
    {"indexed", offsetof(struct pm_index_counters, indexed)},
    {"end", offsetof(struct pm_index_counters, end)},
    {"letters", offsetof(struct pm_index_counters, letters)},
    {"ordered", offsetof(struct pm_index_counters, is_ordered)},
    {"last_rowid", offsetof(struct pm_index_counters, last_rowid)},
};

static int load_counters(struct pm_index_table *table, struct pm_index_counters *counters)
{
    size_t found = 0;
    sqlite3_stmt *row;
    int rc;
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, PM_READ_CONFIG, &row));
    while ((rc = pm_shadow_step(&table->shadow, row)) == SQLITE_ROW) {
        struct pm_value key;
        if (pm_value_read(sqlite3_column_value(row, 0), &key) != PM_OK) {
            sqlite3_reset(row);
            return SQLITE_NOMEM;
        }
        for (size_t i = 0; i < PM_COUNT_OF(named_counters); i++) {
            if (pm_bytes_equal(key.bytes, pm_string_bytes(named_counters[i].key))) {
                *(uint64_t *)((char *)counters + named_counters[i].offset) = number_at(row, 1);
                found |= (size_t)1 << i;
            }
        }
    }
    if (rc != SQLITE_DONE)
        return rc;
    bool is_sound = found == pm_low_bits(PM_COUNT_OF(named_counters)) &&
                    counters->start <= counters->indexed && counters->indexed <= counters->end &&
                    counters->end - counters->indexed < PM_KMERS_IN_MEMORY * table->scheme.stride &&
                    counters->end < PM_LAST_POSITION / 2 &&
                    counters->letters <= counters->end - counters->start;
    return is_sound ? SQLITE_OK
                    : pm_shadow_damaged(&table->shadow, "its counters disagree; run 'rebuild'");
}

static int load_segments(struct pm_index_table *table, struct pm_index_state *state)
{
    uint64_t covered = state->counters.start;
    bool is_sound = true;
    sqlite3_stmt *row;
    int rc;
    state->segments.host = pm_shadow_host(&table->shadow);
    state->segments.size = 0;
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, PM_READ_SEGMENTS, &row));
    while ((rc = pm_shadow_step(&table->shadow, row)) == SQLITE_ROW) {
        struct pm_index_segment segment = {number_at(row, 0), number_at(row, 1), number_at(row, 2)};
        is_sound &= segment.id < PM_SEGMENT_IDS && segment.from == covered &&
                    segment.until > covered &&
                    (segment.until - covered) / table->scheme.stride <= PM_MOST_SEGMENT_KMERS;
        covered = segment.until;
        if (pm_buffer_append(&state->segments, &segment, sizeof segment) != PM_OK) {
            sqlite3_reset(row);
            return SQLITE_NOMEM;
        }
    }
    if (rc != SQLITE_DONE)
        return rc;
    return is_sound && covered == state->counters.indexed
               ? SQLITE_OK
               : pm_shadow_damaged(&table->shadow,
                                   "its segments do not cover the sequences; run 'rebuild'");
}

int pm_state_load(struct pm_index_table *table, struct pm_index_state *state)
{
    PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    PM_SQL_TRY(load_counters(table, &state->counters));
    return load_segments(table, state);
}

/* Every insert changes the first three values, so they have a shorter statement. */
int pm_counters_save(struct pm_index_table *table, const struct pm_index_counters *counters,
                     const struct pm_index_counters *saved)
{
    const uint64_t values[] = {counters->end,   counters->last_rowid, counters->letters,
                               counters->start, counters->indexed,    counters->is_ordered};
    if (!saved || saved->start != counters->start || saved->indexed != counters->indexed ||
        saved->is_ordered != counters->is_ordered)
        return pm_index_run(table, PM_WRITE_COUNTERS, values, 6);
    return memcmp(saved, counters, sizeof *saved) == 0
               ? SQLITE_OK
               : pm_index_run(table, PM_WRITE_GROWTH, values, 3);
}
