/* 'optimize' and 'rebuild'. */
#include "index/stream.h"

enum { BYTES_AT_A_TIME = 1 << 20 };

static int move_row(struct pm_stream_reader *reader, struct pm_stored_row old)
{
    struct pm_index_table *table = reader->table;
    struct pm_stored_row moved = old;
    moved.position = table->state.end;
    for (size_t at = 0; at < old.size; at += BYTES_AT_A_TIME) {
        pm_bytes letters;
        PM_SQL_TRY(pm_reader_letters(reader, old.position + at,
                                     pm_min(old.size - at, BYTES_AT_A_TIME), false, &letters));
        PM_SQL_TRY(pm_writer_append(table, &moved, letters));
    }
    return pm_index_run(table, PM_MOVE_ROW, (uint64_t[]){(uint64_t)moved.rowid, moved.position}, 2);
}

static int read_row(struct pm_stream_reader *reader, struct pm_stored_row row)
{
    pm_bytes letters;
    for (size_t at = 0; at < row.size; at += BYTES_AT_A_TIME)
        PM_SQL_TRY(pm_reader_letters(reader, row.position + at,
                                     pm_min(row.size - at, BYTES_AT_A_TIME), false, &letters));
    return SQLITE_OK;
}

static int for_each_row(struct pm_index_table *table,
                        int (*act)(struct pm_stream_reader *, struct pm_stored_row))
{
    struct pm_stream_reader reader;
    struct pm_stored_row row;
    int rc;
    pm_reader_begin(&reader, table);
    for (int64_t rowid = INT64_MIN;
         (rc = pm_find_row(table, PM_READ_NEXT_ROW, rowid, &row)) == SQLITE_ROW;
         rowid = row.rowid + 1)
        if ((rc = act(&reader, row)) != SQLITE_OK || row.rowid == INT64_MAX)
            break;
    pm_reader_end(&reader);
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

static int first_unused_block(struct pm_index_table *table, uint64_t *id)
{
    sqlite3_stmt *row;
    int rc = pm_index_query(table, PM_READ_LAST_BLOCK,
                            PM_LAST_POSITION / 4 / table->scheme.block_letters, &row);
    if (rc != SQLITE_ROW)
        return rc;
    *id = (uint64_t)sqlite3_column_int64(row, 0);
    return sqlite3_reset(row);
}

static int index_all(struct pm_index_table *table)
{
    table->is_broken = true;
    PM_SQL_TRY(pm_writer_store_tail(table));
    PM_SQL_TRY(pm_segments_extend(table));
    return pm_segments_merge_all(table);
}

/* Copies the sequences in rowid order to a new stream after the old, and indexes that. It trusts
 * only the rows and their letters, and reads them all before it changes anything. The order of the
 * steps lets each reuse the space that the one before has freed. */
int pm_index_rebuild(struct pm_index_table *table)
{
    PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    PM_SQL_TRY(for_each_row(table, read_row));
    uint64_t first_block = 0;
    PM_SQL_TRY(first_unused_block(table, &first_block));
    uint64_t start = first_block * table->scheme.block_letters;

    table->is_writing = table->is_broken = true;
    table->state = (struct pm_index_state){start, start, start, .is_ordered = true,
                                           .segments = table->state.segments};
    table->state.segments.size = table->tail.directory.size = table->tail_letters.size = 0;
    table->tail.id = first_block;
    const uint64_t all[] = {(uint64_t)INT64_MIN, INT64_MAX};
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_PAGES, all, 2));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_SEGMENTS, all, 2));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS, (uint64_t[]){first_block, INT64_MAX}, 2));
    PM_SQL_TRY(for_each_row(table, move_row));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS,
                            (uint64_t[]){(uint64_t)INT64_MIN, first_block - 1}, 2));
    return index_all(table);
}

int pm_index_optimize(struct pm_index_table *table)
{
    const struct pm_index_state *state = &table->state;
    PM_SQL_TRY(pm_writer_begin(table));
    if (!state->is_ordered || state->letters < state->end - state->start)
        return pm_index_rebuild(table);
    return index_all(table);
}
