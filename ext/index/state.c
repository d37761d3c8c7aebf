/* The small shadow tables, and running statements on any of them. Nothing read is trusted. */
#include "index/index.h"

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

int pm_find_row(struct pm_index_table *table, enum pm_index_statement index, int64_t rowid,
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

static const struct counter {
    const char *key;
    size_t offset;
} counters[] = {
    {"start", offsetof(struct pm_index_state, start)},
    {"indexed", offsetof(struct pm_index_state, indexed)},
    {"end", offsetof(struct pm_index_state, end)},
    {"letters", offsetof(struct pm_index_state, letters)},
    {"ordered", offsetof(struct pm_index_state, is_ordered)},
    {"last_rowid", offsetof(struct pm_index_state, last_rowid)},
};

static uint64_t *value_of(struct pm_index_state *state, const struct counter *counter)
{
    return (uint64_t *)((char *)state + counter->offset);
}

static int load_counters(struct pm_index_table *table, struct pm_index_state *state)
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
        for (size_t i = 0; i < PM_COUNT_OF(counters); i++) {
            if (pm_bytes_equal(key.bytes, pm_string_bytes(counters[i].key))) {
                *value_of(state, &counters[i]) = number_at(row, 1);
                found |= (size_t)1 << i;
            }
        }
    }
    if (rc != SQLITE_DONE)
        return rc;
    bool is_sound =
        found == pm_low_bits(PM_COUNT_OF(counters)) && state->start <= state->indexed &&
        state->indexed <= state->end && state->end - state->indexed < PM_WORTH_A_SEGMENT &&
        state->end < PM_LAST_POSITION / 2 && state->letters <= state->end - state->start;
    return is_sound ? SQLITE_OK
                    : pm_shadow_damaged(&table->shadow, "its counters disagree; run 'rebuild'");
}

static int load_segments(struct pm_index_table *table, struct pm_index_state *state)
{
    uint64_t covered = state->start;
    bool is_sound = true;
    sqlite3_stmt *row;
    int rc;
    state->segments.host = table->pace.host;
    state->segments.size = 0;
    PM_SQL_TRY(pm_shadow_statement(&table->shadow, PM_READ_SEGMENTS, &row));
    while ((rc = pm_shadow_step(&table->shadow, row)) == SQLITE_ROW) {
        struct pm_index_segment segment = {number_at(row, 0), number_at(row, 1), number_at(row, 2)};
        is_sound &= segment.id < PM_SEGMENT_IDS && segment.from == covered &&
                    segment.until > covered &&
                    (segment.until - covered) / table->scheme.stride <= PM_MOST_SEGMENT_GRAMS;
        covered = segment.until;
        if (pm_buffer_append(&state->segments, &segment, sizeof segment) != PM_OK) {
            sqlite3_reset(row);
            return SQLITE_NOMEM;
        }
    }
    if (rc != SQLITE_DONE)
        return rc;
    return is_sound && covered == state->indexed
               ? SQLITE_OK
               : pm_shadow_damaged(&table->shadow,
                                   "its segments do not cover the sequences; run 'rebuild'");
}

int pm_state_load(struct pm_index_table *table, struct pm_index_state *state)
{
    PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    PM_SQL_TRY(load_counters(table, state));
    return load_segments(table, state);
}

int pm_state_save(struct pm_index_table *table)
{
    for (size_t i = 0; i < PM_COUNT_OF(counters); i++) {
        sqlite3_stmt *statement;
        PM_SQL_TRY(pm_index_bind(table, PM_WRITE_CONFIG, value_of(&table->state, &counters[i]), 1,
                                 &statement));
        PM_SQL_TRY(sqlite3_bind_text(statement, 2, counters[i].key, -1, SQLITE_STATIC));
        PM_SQL_TRY(pm_shadow_run(&table->shadow, statement));
    }
    return SQLITE_OK;
}
