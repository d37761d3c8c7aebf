/* Reads runs. Letters are copied a block at a time, just before the reader leaves the block. */
#include "index/run.h"

enum {
    LARGEST_IN_LETTERS = 1 << 16, /* which stays in the cache */
    LARGEST_PACKED = 1 << 22,     /* which gives workers a few batches each */
    MOST_ROWS = 1 << 16,
};

void pm_run_init(struct pm_run *run, const pm_host *host)
{
    *run = (struct pm_run){
        .rows.host = host, .ends.host = host, .bases.memory.host = host, .letters.host = host};
}

void pm_run_free(struct pm_run *run)
{
    pm_buffer_free(&run->rows);
    pm_buffer_free(&run->ends);
    pm_buffer_free(&run->bases.memory);
    pm_buffer_free(&run->letters);
}

/* Copies the letters that the run still lacks, which end at the position `until`. */
static int catch_up(struct pm_run *run, struct pm_block_reader *reader, uint64_t until)
{
    size_t copied = run->is_packed ? run->bases.size : run->letters.size, size = run->size - copied;
    if (run->is_packed)
        return pm_reader_bases(reader, until - size, size, &run->bases);
    run->letters.size = run->size;
    return pm_reader_copy(reader, until - size, size, run->letters.bytes + copied);
}

static pm_status begin(struct pm_run *run, size_t block_letters, bool is_packed)
{
    run->is_packed = is_packed;
    run->limit = pm_min(pm_max(2 * run->limit, block_letters),
                        is_packed ? LARGEST_PACKED : LARGEST_IN_LETTERS);
    run->rows.size = run->ends.size = run->size = run->index = run->offset = 0;
    size_t room = run->limit + PM_LARGEST_UNPACKED;
    return is_packed ? pm_bases_reset(&run->bases, room) : pm_buffer_reset(&run->letters, room);
}

/* As pm_reader_row_from, but only if the next row of the cached block starts at `position`. */
static bool next_row_in_block(struct pm_block_reader *reader, uint64_t position,
                              struct pm_stored_row *row)
{
    size_t count, next = reader->likely_row + 1;
    const struct pm_stored_row *rows = pm_block_rows(&reader->block, &count);
    if (!reader->has_block || next >= count || rows[next].position != position)
        return false;
    *row = rows[reader->likely_row = next];
    return true;
}

int pm_run_read(struct pm_run *run, struct pm_block_reader *reader, uint64_t end, bool is_packed,
                struct pm_stored_row *row)
{
    size_t block_letters = reader->table->scheme.block_letters;
    PM_SQL_TRY(pm_result_code(begin(run, block_letters, is_packed)));
    for (struct pm_stored_row next = *row;; *row = next) {
        uint64_t until = pm_row_end(row);
        PM_SQL_TRY(pm_result_code(pm_buffer_append(&run->rows, row, sizeof *row)));
        run->size += row->size;
        PM_SQL_TRY(pm_result_code(pm_buffer_append(&run->ends, &run->size, sizeof run->size)));
        if (run->size >= run->limit || run->rows.size == MOST_ROWS * sizeof *row)
            return catch_up(run, reader, until);
        if (!next_row_in_block(reader, until, &next)) {
            PM_SQL_TRY(catch_up(run, reader, until));
            int rc = pm_reader_row_from(reader, until, &next);
            if (rc != SQLITE_ROW)
                return rc == SQLITE_DONE ? SQLITE_OK : rc;
        }
        if (next.position >= end || !pm_joins_runs(&next))
            return catch_up(run, reader, until);
    }
}

static bool read_letters(void *run, size_t from, size_t size, uint8_t *out)
{
    pm_bases_spell(&((const struct pm_run *)run)->bases, from, size, out);
    return true;
}

static bool read_bases(void *run, size_t from, size_t size, struct pm_bases *out)
{
    pm_bases_add_part(out, &((const struct pm_run *)run)->bases, from, size);
    return true;
}

pm_status pm_run_start_scan(struct pm_run *run, struct pm_pattern_group *group)
{
    /* A scan with gaps must know where the rows end, or it would align across them. */
    const size_t *ends = pm_allows_gaps(group->scan->options) ? (size_t *)run->ends.bytes : NULL;
    struct pm_store store = {read_letters, read_bases, run, ends, run->ends.size / sizeof *ends};
    pm_bytes text = {run->is_packed ? NULL : run->letters.bytes, run->size};
    return pm_group_start(group, PM_BYTES, text, store);
}
