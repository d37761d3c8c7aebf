/* Reads rows and letters by position. It caches the latest block and the latest letters. */
#ifndef PM_EXT_INDEX_BLOCKS_H
#define PM_EXT_INDEX_BLOCKS_H

#include "index/state.h"

enum { PM_LARGEST_UNPACKED = 1 << 16 }; /* bytes; a longer row is streamed to its scan */

/* Nanoseconds, for fetching and checking blocks of DNA; from `make bench BENCH=genome`. */
#define PM_BLOCK_COST_PER_LETTER 0.15

struct pm_block_reader {
    struct pm_index_table *table;
    uint64_t changes; /* the table's count when the cache was filled */
    bool has_block;
    struct pm_block block;
    struct pm_buffer stored; /* the block's bytes */
    size_t likely_row;       /* the directory index of the row last found */
    struct pm_buffer letters;
    uint64_t letters_from;
};

void pm_reader_begin(struct pm_block_reader *reader, struct pm_index_table *table);
void pm_reader_end(struct pm_block_reader *reader);

/* Drops the cache if the table has changed. Letters already returned stay in place. */
static inline void pm_reader_refresh(struct pm_block_reader *reader)
{
    if (reader->changes == reader->table->shadow.shared->changes)
        return;
    reader->changes = reader->table->shadow.shared->changes;
    reader->has_block = false;
    reader->letters.size = 0;
}

/* These find the first block with at least this id, and the first row that ends after `position`.
 * They give SQLITE_ROW, SQLITE_DONE or a failure. */
int pm_reader_block_from(struct pm_block_reader *reader, uint64_t id);
int pm_reader_row_from(struct pm_block_reader *reader, uint64_t position,
                       struct pm_stored_row *row);

/* SQLITE_ROW if the block that has this position lists the row, and SQLITE_DONE if not. */
int pm_reader_lists(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    uint64_t position);

/* Reports damage unless the block at this offset of the row lists it. Call it before reading a row
 * that came from the rows table. */
int pm_reader_verify(struct pm_block_reader *reader, const struct pm_stored_row *row,
                     size_t offset);

int pm_reader_copy(struct pm_block_reader *reader, uint64_t position, size_t size, uint8_t *out);
int pm_reader_bases(struct pm_block_reader *reader, uint64_t position, size_t size,
                    struct pm_bases *out);

/* Gives letters that last until the next call. `read_on` also caches the rest of the last block. */
int pm_reader_letters(struct pm_block_reader *reader, uint64_t position, size_t size, bool read_on,
                      pm_bytes *letters);

/* Makes `size` bytes of a row, or their reverse complement, the result of an SQL call. */
int pm_reader_result(struct pm_block_reader *reader, const struct pm_stored_row *row, size_t from,
                     size_t size, bool is_minus, sqlite3_context *context);

/* Passes a row's letters to `visit` a part at a time, each with its offset in the row. */
typedef int pm_part_visitor(void *context, struct pm_index_table *table, size_t offset,
                            pm_bytes letters);
int pm_reader_visit(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    pm_part_visitor *visit, void *context);

#endif
