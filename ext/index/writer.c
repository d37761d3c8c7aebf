/* Appends rows to the last block, the tail, and removes rows from the blocks' directories. The
 * postings of a deleted row stay until 'optimize', and look-ups ignore them. */
#include "index/writer.h"
#include "index/blocks.h"
#include "index/segments.h"

/* Fewer new letters than this are not worth a segment: searches scan them. */
enum { WORTH_A_SEGMENT = 1 << 15 };

static int delete_block(struct pm_index_table *table, uint64_t id)
{
    return pm_index_run(table, PM_DELETE_BLOCKS, (uint64_t[]){id, id}, 2);
}

static int write_block(struct pm_index_table *table, const struct pm_block *block,
                       struct pm_block_encoder *encoder)
{
    if (block->directory.size == 0)
        return delete_block(table, block->id);
    PM_SQL_TRY(pm_result_code(pm_block_encode(block, encoder)));
    return pm_index_write_blob(table, PM_WRITE_BLOCK, block->id,
                               pm_buffer_contents(&encoder->stored));
}

/* ---- Beginning and ending ---- */

int pm_writer_begin(struct pm_index_table *table)
{
    if (table->cached_at == table->shadow.shared->changes)
        return SQLITE_OK;
    table->has_tail = false;
    PM_SQL_TRY(pm_state_load(table, &table->state));
    table->saved = table->state.counters;
    return SQLITE_OK;
}

static void begin_tail(struct pm_index_table *table, uint64_t id)
{
    table->tail.id = id;
    table->tail.directory.size = table->tail_encoder.rows = 0;
    pm_packer_clear(&table->tail_letters);
    table->state.counters.end = id * table->scheme.block_letters;
}

int pm_writer_begin_anew(struct pm_index_table *table, uint64_t first_block)
{
    uint64_t start = first_block * table->scheme.block_letters;
    table->saved = table->state.counters =
        (struct pm_index_counters){start, start, start, .is_ordered = true};
    table->state.segments.size = 0;
    table->has_tail = true;
    begin_tail(table, first_block);
    return pm_counters_save(table, &table->saved, NULL);
}

static int index_if_at_least(struct pm_index_table *table, uint64_t least_letters)
{
    const struct pm_index_counters *counters = &table->state.counters;
    if (counters->end - counters->indexed >= least_letters)
        PM_SQL_TRY(pm_segments_extend(table));
    table->deferred_epoch =
        counters->end - counters->indexed >= WORTH_A_SEGMENT ? table->shadow.epoch : 0;
    PM_SQL_TRY(pm_counters_save(table, counters, &table->saved));
    table->saved = *counters;
    return SQLITE_OK;
}

/* A few large segments are built faster than many small ones, so an autocommit statement defers
 * indexing unless it searches the table. An explicit transaction may not: its searches need the
 * index, and work left to a COMMIT would show in changes(). */
int pm_writer_end(struct pm_index_table *table)
{
    uint64_t nearly_full = PM_KMERS_IN_MEMORY / 16 * 15 * table->scheme.stride;
    bool may_wait = sqlite3_get_autocommit(pm_shadow_db(&table->shadow)) &&
                    table->search_epoch != table->shadow.epoch;
    PM_SQL_TRY(index_if_at_least(table, may_wait ? nearly_full : WORTH_A_SEGMENT));
    table->cached_at = table->shadow.shared->changes + 1; /* the caller will count this write */
    return SQLITE_OK;
}

int pm_writer_sync(struct pm_shadow *shadow)
{
    struct pm_index_table *table = (struct pm_index_table *)shadow;
    if (table->deferred_epoch != table->shadow.epoch)
        return SQLITE_OK;
    /* A BEGIN may have followed while the statement was open. The next write makes up for it. */
    int is_query_only;
    PM_SQL_TRY(pm_read_pragma(pm_shadow_db(&table->shadow), "PRAGMA query_only", &is_query_only));
    if (is_query_only)
        return SQLITE_OK;
    table->shadow.shared->changes++;
    PM_SQL_TRY(pm_writer_begin(table));
    return index_if_at_least(table, WORTH_A_SEGMENT);
}

/* ---- Appending ---- */

static int load_tail(struct pm_index_table *table, struct pm_block_reader *reader)
{
    const struct pm_block *block = &reader->block;
    uint64_t end = table->state.counters.end, id = end / table->scheme.block_letters;
    size_t filled = (size_t)(end % table->scheme.block_letters);
    int rc = pm_reader_block_from(reader, id);
    if (rc == SQLITE_DONE) {
        /* If the block was deleted with its last row, continue in the next. */
        begin_tail(table, id + (filled > 0));
        return SQLITE_OK;
    }
    if (rc == SQLITE_ROW && block->id == id && block->packed.count == filled) {
        table->tail.id = id;
        table->tail_encoder.rows = 0;
        PM_SQL_TRY(pm_result_code(
            pm_buffer_assign(&table->tail.directory, pm_buffer_contents(&block->directory))));
        PM_SQL_TRY(pm_result_code(pm_packer_resume(&table->tail_letters, &block->packed)));
        rc = pm_reader_block_from(reader, id + 1);
    }
    if (rc == SQLITE_ROW)
        return pm_shadow_damaged(&table->shadow,
                                 "its counters disagree with its blocks; run 'rebuild'");
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

int pm_writer_position(struct pm_index_table *table, uint64_t *position)
{
    if (!table->has_tail) {
        struct pm_block_reader reader;
        pm_reader_begin(&reader, table);
        int rc = load_tail(table, &reader);
        pm_reader_end(&reader);
        PM_SQL_TRY(rc);
        table->has_tail = true;
    }
    *position = table->state.counters.end;
    return SQLITE_OK;
}

int pm_writer_store_tail(struct pm_index_table *table)
{
    if (table->tail_letters.letters.size == 0)
        return SQLITE_OK;
    PM_SQL_TRY(pm_result_code(pm_packer_finish(&table->tail_letters, &table->tail.packed_bytes)));
    return write_block(table, &table->tail, &table->tail_encoder);
}

int pm_writer_append(struct pm_index_table *table, const struct pm_stored_row *row,
                     pm_bytes letters)
{
    struct pm_index_counters *counters = &table->state.counters;
    struct pm_buffer *tail = &table->tail_letters.letters;
    if (letters.size > 0 && counters->end == row->position) {
        counters->is_ordered = counters->letters == 0 ||
                               (counters->is_ordered && row->rowid > (int64_t)counters->last_rowid);
        counters->last_rowid = (uint64_t)row->rowid;
        counters->letters += row->size;
    }
    for (size_t at = 0, taken; at < letters.size; at += taken) {
        taken = pm_min(letters.size - at, table->scheme.block_letters - tail->size);
        if (counters->end == row->position || tail->size == 0)
            PM_SQL_TRY(pm_result_code(pm_buffer_append(&table->tail.directory, row, sizeof *row)));
        PM_SQL_TRY(
            pm_result_code(pm_buffer_append(tail, (const uint8_t *)letters.data + at, taken)));
        counters->end += taken;
        if (tail->size == table->scheme.block_letters) {
            /* The growing block took a database page of its own, which only deleting it frees. */
            if (taken < tail->size)
                PM_SQL_TRY(delete_block(table, table->tail.id));
            PM_SQL_TRY(pm_writer_store_tail(table));
            begin_tail(table, table->tail.id + 1);
        }
    }
    return SQLITE_OK;
}

/* ---- Removing ---- */

/* Removes a row from a block's directory, and returns whether it was there. */
static bool unlist_row(struct pm_block *block, const struct pm_stored_row *row)
{
    size_t count, kept = 0;
    struct pm_stored_row *rows = pm_block_rows(block, &count);
    for (size_t i = 0; i < count; i++)
        if (!pm_is_same_row(&rows[i], row))
            rows[kept++] = rows[i];
    block->directory.size = kept * sizeof *rows;
    return kept < count;
}

static int rewrite_block(struct pm_index_table *table, const struct pm_block *block)
{
    struct pm_block_encoder encoder = pm_block_encoder_new(pm_shadow_host(&table->shadow));
    int rc = write_block(table, block, &encoder);
    pm_block_encoder_free(&encoder);
    return rc;
}

/* Removes a row from the blocks that list it. If its letters were lost, other rows may have its
 * positions, so only the directories are trusted. A corrupt block inside the row is deleted. */
static int leave_blocks(struct pm_block_reader *reader, const struct pm_stored_row *row,
                        bool *was_listed)
{
    struct pm_index_table *table = reader->table;
    uint64_t first = row->position / table->scheme.block_letters;
    uint64_t last = (pm_row_end(row) - 1) / table->scheme.block_letters;
    for (uint64_t id = first; id <= last; id = reader->block.id + 1) {
        int rc = pm_reader_block_from(reader, id);
        if (rc == SQLITE_DONE || (rc == SQLITE_ROW && reader->block.id > last))
            break;
        if (rc == SQLITE_CORRUPT_VTAB && id > first && reader->block.id >= id &&
            reader->block.id < last) {
            PM_SQL_TRY(delete_block(table, reader->block.id));
        } else if (rc != SQLITE_ROW) {
            return rc;
        } else if (unlist_row(&reader->block, row)) {
            *was_listed = true;
            PM_SQL_TRY(rewrite_block(table, &reader->block));
        }
    }
    return SQLITE_OK;
}

int pm_writer_remove(struct pm_index_table *table, const struct pm_stored_row *row)
{
    if (row->size == 0)
        return SQLITE_OK;
    struct pm_block_reader reader;
    bool was_listed = false;
    pm_reader_begin(&reader, table);
    int rc = leave_blocks(&reader, row, &was_listed);
    pm_reader_end(&reader);
    uint64_t *letters = &table->state.counters.letters;
    *letters -= !was_listed ? 0 : row->size < *letters ? row->size : *letters;
    if (table->has_tail && unlist_row(&table->tail, row))
        table->tail_encoder.rows = 0;
    return rc;
}
