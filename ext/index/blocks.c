/* Reads blocks. The cached block is copied out of SQLite, so no statement stays open between
 * calls. */
#include "index/blocks.h"

void pm_reader_begin(struct pm_block_reader *reader, struct pm_index_table *table)
{
    struct pm_buffer empty = {.host = pm_shadow_host(&table->shadow)};
    *reader = (struct pm_block_reader){.table = table,
                                       .changes = table->shadow.shared->changes,
                                       .block.directory = empty,
                                       .stored = empty,
                                       .letters = empty};
}

void pm_reader_end(struct pm_block_reader *reader)
{
    pm_buffer_free(&reader->block.directory);
    pm_buffer_free(&reader->stored);
    pm_buffer_free(&reader->letters);
}

/* Decodes the block in `row`. Unless `keeps` is set, it is valid only until that statement
 * moves. */
static int decode_block(struct pm_block_reader *reader, sqlite3_stmt *row, uint64_t least_id,
                        bool keeps)
{
    struct pm_index_table *table = reader->table;
    struct pm_value data;
    reader->block.id = (uint64_t)sqlite3_column_int64(row, 0);
    pm_status status = pm_value_read(sqlite3_column_value(row, 1), &data);
    if (status == PM_OK && keeps) {
        status = pm_buffer_assign(&reader->stored, data.bytes);
        data.bytes = pm_buffer_contents(&reader->stored);
    }
    if (status == PM_OK)
        status = reader->block.id < least_id
                     ? PM_INVALID
                     : pm_block_decode(data.bytes, table->scheme.block_letters, &reader->block);
    if (status == PM_INVALID)
        return pm_shadow_damaged(&table->shadow,
                                 "a block of sequence fails its check; restore it from a backup");
    PM_SQL_TRY(pm_result_code(status));
    reader->has_block = keeps;
    reader->likely_row = 0;
    return SQLITE_ROW;
}

/* Goes to the first block with this id or a higher one. `*blocks` is NULL, or stands at the block
 * before; the caller resets it. */
static int reach_block(struct pm_block_reader *reader, uint64_t id, bool keeps,
                       sqlite3_stmt **blocks)
{
    if (reader->has_block && reader->block.id == id)
        return SQLITE_ROW;
    reader->has_block = false;
    int rc = *blocks ? pm_shadow_step(&reader->table->shadow, *blocks)
                     : pm_index_query(reader->table, PM_READ_BLOCK, id, blocks);
    return rc == SQLITE_ROW ? decode_block(reader, *blocks, id, keeps) : rc;
}

int pm_reader_block_from(struct pm_block_reader *reader, uint64_t id)
{
    sqlite3_stmt *blocks = NULL;
    int rc = reach_block(reader, id, true, &blocks);
    sqlite3_reset(blocks);
    return rc;
}

int pm_reader_row_from(struct pm_block_reader *reader, uint64_t position, struct pm_stored_row *row)
{
    size_t block_letters = reader->table->scheme.block_letters;
    bool is_at_hand =
        reader->has_block && position - reader->block.id * block_letters < block_letters;
    for (uint64_t id = is_at_hand ? reader->block.id : position / block_letters;;
         id = reader->block.id + 1) {
        int rc = pm_reader_block_from(reader, id);
        if (rc != SQLITE_ROW)
            return rc;
        size_t count, index = reader->likely_row;
        const struct pm_stored_row *rows = pm_block_rows(&reader->block, &count);
        if (rows[index].position > position)
            index = 0;
        while (index < count && pm_row_end(&rows[index]) <= position)
            index++;
        if (index < count) {
            *row = rows[reader->likely_row = index];
            return SQLITE_ROW;
        }
    }
}

int pm_reader_lists(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    uint64_t position)
{
    struct pm_stored_row listed;
    int rc = pm_reader_row_from(reader, position, &listed);
    if (rc != SQLITE_ROW)
        return rc;
    return reader->block.id == position / reader->table->scheme.block_letters &&
                   pm_is_same_row(&listed, row)
               ? SQLITE_ROW
               : SQLITE_DONE;
}

int pm_reader_verify(struct pm_block_reader *reader, const struct pm_stored_row *row, size_t offset)
{
    int rc = row->size > 0 ? pm_reader_lists(reader, row, row->position + offset) : SQLITE_ROW;
    if (rc == SQLITE_DONE)
        return pm_shadow_damaged(&reader->table->shadow,
                                 "the letters of a row are lost; run 'integrity-check'");
    return rc == SQLITE_ROW ? SQLITE_OK : rc;
}

/* Unpacks into `letters`, or if that is NULL, appends to `bases`. Caches only the last block. */
static int read_blocks(struct pm_block_reader *reader, uint64_t position, size_t size,
                       uint8_t *letters, struct pm_bases *bases, sqlite3_stmt **blocks)
{
    size_t block_letters = reader->table->scheme.block_letters;
    for (size_t done = 0, taken; done < size; done += taken, position += taken) {
        size_t offset = (size_t)(position % block_letters);
        taken = pm_min(size - done, block_letters - offset);
        int rc = reach_block(reader, position / block_letters, done + taken == size, blocks);
        if (rc != SQLITE_ROW && rc != SQLITE_DONE)
            return rc;
        if (rc == SQLITE_DONE || reader->block.id != position / block_letters ||
            offset + taken > reader->block.packed.count)
            return pm_shadow_damaged(&reader->table->shadow,
                                     "part of a sequence is missing; restore it from a backup");
        if (letters)
            pm_unpack(&reader->block.packed, offset, taken, letters + done);
        else
            pm_packed_bases(&reader->block.packed, offset, taken, bases);
    }
    return SQLITE_OK;
}

int pm_reader_copy(struct pm_block_reader *reader, uint64_t position, size_t size, uint8_t *out)
{
    sqlite3_stmt *blocks = NULL;
    int rc = read_blocks(reader, position, size, out, NULL, &blocks);
    sqlite3_reset(blocks);
    return rc;
}

int pm_reader_bases(struct pm_block_reader *reader, uint64_t position, size_t size,
                    struct pm_bases *out)
{
    sqlite3_stmt *blocks = NULL;
    int rc = read_blocks(reader, position, size, NULL, out, &blocks);
    sqlite3_reset(blocks);
    return rc;
}

int pm_reader_letters(struct pm_block_reader *reader, uint64_t position, size_t size, bool read_on,
                      pm_bytes *letters)
{
    struct pm_buffer *kept = &reader->letters;
    if (position < reader->letters_from || position + size > reader->letters_from + kept->size) {
        size_t block_letters = reader->table->scheme.block_letters;
        PM_SQL_TRY(pm_result_code(pm_buffer_reset(kept, size + (read_on ? block_letters : 0))));
        PM_SQL_TRY(pm_reader_copy(reader, position, size, kept->bytes));
        size_t offset = (size_t)((position + size) % block_letters);
        size_t more = read_on && offset > 0 ? reader->block.packed.count - offset : 0;
        if (more > 0)
            pm_unpack(&reader->block.packed, offset, more, kept->bytes + size);
        reader->letters_from = position;
        kept->size = size + more;
    }
    *letters = (pm_bytes){kept->bytes + (position - reader->letters_from), size};
    return SQLITE_OK;
}

int pm_reader_result(struct pm_block_reader *reader, const struct pm_stored_row *row, size_t from,
                     size_t size, bool is_minus, sqlite3_context *context)
{
    if (size > 0)
        PM_SQL_TRY(pm_reader_verify(reader, row, from));
    uint8_t *letters = sqlite3_malloc64(size + 1);
    int rc = letters ? pm_reader_copy(reader, row->position + from, size, letters) : SQLITE_NOMEM;
    if (rc != SQLITE_OK) {
        sqlite3_free(letters);
        return rc;
    }
    pm_unit unit = row->kind == PM_ROW_BLOB ? PM_BYTES : PM_UTF8;
    if (is_minus)
        pm_reverse_complement(letters, size, unit);
    pm_result_allocated(context, letters, size, unit);
    return SQLITE_OK;
}

int pm_reader_visit(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    pm_part_visitor *visit, void *context)
{
    enum { PART_SIZE = 1 << 16 };
    for (size_t at = 0; at < row->size; at += PART_SIZE) {
        pm_bytes letters;
        PM_SQL_TRY(pm_reader_letters(reader, row->position + at, pm_min(row->size - at, PART_SIZE),
                                     false, &letters));
        PM_SQL_TRY(visit(context, reader->table, at, letters));
    }
    return SQLITE_OK;
}
