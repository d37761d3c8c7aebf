/* A rebuild copies the sequences in rowid order to a new concatenation after the old, and indexes
 * that. */
#include "index/blocks.h"
#include "index/methods.h"
#include "index/segments.h"
#include "index/writer.h"

static int append_part(void *moved, struct pm_index_table *table, size_t offset, pm_bytes letters)
{
    (void)offset;
    return pm_writer_append(table, moved, letters);
}

static int move_rows(struct pm_block_reader *reader)
{
    struct pm_index_table *table = reader->table;
    struct pm_row_walk walk = PM_ALL_ROWS;
    struct pm_stored_row row;
    int rc;
    while ((rc = pm_walk_rows(table, &walk, &row)) == SQLITE_ROW) {
        struct pm_stored_row moved = row;
        PM_SQL_TRY(pm_writer_position(table, &moved.position));
        PM_SQL_TRY(pm_reader_visit(reader, &row, append_part, &moved));
        PM_SQL_TRY(
            pm_index_run(table, PM_MOVE_ROW, (uint64_t[]){(uint64_t)row.rowid, moved.position}, 2));
    }
    return rc == SQLITE_DONE ? pm_writer_store_tail(table) : rc;
}

static int index_all(struct pm_index_table *table)
{
    table->shadow.shared->is_broken = true;
    PM_SQL_TRY(pm_segments_extend(table));
    PM_SQL_TRY(pm_segments_merge_all(table));
    return pm_writer_end(table);
}

/* It trusts only the rows and their letters, and checks them all before it changes anything. The
 * order of the steps lets each reuse the space that the one before has freed. */
int pm_index_rebuild(struct pm_index_table *table)
{
    PM_SQL_TRY(pm_shadow_check_format(&table->shadow));
    PM_SQL_TRY(pm_index_check_letters(table));
    uint64_t first_block = 0;
    PM_SQL_TRY(pm_index_ask(table, PM_READ_LAST_BLOCK,
                            PM_LAST_POSITION / 4 / table->scheme.block_letters, &first_block));

    table->shadow.shared->is_broken = true;
    PM_SQL_TRY(pm_writer_begin_anew(table, first_block));
    const uint64_t all[] = {(uint64_t)INT64_MIN, INT64_MAX};
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_PAGES, all, 2));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_SEGMENTS, all, 2));
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS, (uint64_t[]){first_block, INT64_MAX}, 2));
    struct pm_block_reader reader;
    pm_reader_begin(&reader, table);
    int rc = move_rows(&reader);
    pm_reader_end(&reader);
    PM_SQL_TRY(rc);
    PM_SQL_TRY(pm_index_run(table, PM_DELETE_BLOCKS,
                            (uint64_t[]){(uint64_t)INT64_MIN, first_block - 1}, 2));
    return index_all(table);
}

int pm_index_optimize(struct pm_index_table *table)
{
    const struct pm_index_counters *counters = &table->state.counters;
    PM_SQL_TRY(pm_writer_begin(table));
    if (!counters->is_ordered || counters->letters < counters->end - counters->start)
        return pm_index_rebuild(table);
    return index_all(table);
}
