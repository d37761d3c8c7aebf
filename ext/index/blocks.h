/* Reads the concatenation. It keeps the latest block, and the letters last asked for. */
#ifndef PM_EXT_INDEX_BLOCKS_H
#define PM_EXT_INDEX_BLOCKS_H

#include "index/state.h"

enum { PM_LARGEST_UNPACKED = 1 << 16 }; /* of a row; a longer one is read as its scan goes */

/* Nanoseconds, for fetching and checking blocks of DNA; from `make bench BENCH=genome`. */
#define PM_BLOCK_COST_PER_LETTER 0.15

struct pm_block_reader {
    struct pm_index_table *table;
    uint64_t changes; /* the table's, when what follows was read */
    bool has_block;
    struct pm_block block;
    struct pm_buffer stored; /* the block's bytes */
    size_t likely_row;       /* in its directory */
    struct pm_buffer letters;
    uint64_t letters_from;
};

void pm_reader_begin(struct pm_block_reader *reader, struct pm_index_table *table);
void pm_reader_end(struct pm_block_reader *reader);

/* Forgets what a change of the table may have outdated. The letters last given stay in place. */
static inline void pm_reader_refresh(struct pm_block_reader *reader)
{
    if (reader->changes == reader->table->shadow.shared->changes)
        return;
    reader->changes = reader->table->shadow.shared->changes;
    reader->has_block = false;
    reader->letters.size = 0;
}

/* Both give SQLITE_ROW, SQLITE_DONE or a failure. */
int pm_reader_block_from(struct pm_block_reader *reader, uint64_t id);
int pm_reader_row_from(struct pm_block_reader *reader, uint64_t position,
                       struct pm_stored_row *row);

/* SQLITE_ROW if the block that has this position lists the row, and SQLITE_DONE if not. */
int pm_reader_lists(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    uint64_t position);

/* Fails if the letters at a position in a row are not its own. For a row that no directory gave. */
int pm_reader_verify(struct pm_block_reader *reader, const struct pm_stored_row *row,
                     size_t offset);

int pm_reader_copy(struct pm_block_reader *reader, uint64_t position, size_t size, uint8_t *out);
int pm_reader_bases(struct pm_block_reader *reader, uint64_t position, size_t size,
                    struct pm_bases *out);

/* Gives letters that last until the next such call. `read_on` says that those after them come next.
 */
int pm_reader_letters(struct pm_block_reader *reader, uint64_t position, size_t size, bool read_on,
                      pm_bytes *letters);

/* Makes `size` bytes of a row, or their reverse complement, the result of an SQL call. */
int pm_reader_result(struct pm_block_reader *reader, const struct pm_stored_row *row, size_t from,
                     size_t size, bool is_minus, sqlite3_context *context);

/* Shows a row's letters to `visit` a part at a time, each with its offset in the row. */
typedef int pm_part_visitor(void *context, struct pm_index_table *table, size_t offset,
                            pm_bytes letters);
int pm_reader_visit(struct pm_block_reader *reader, const struct pm_stored_row *row,
                    pm_part_visitor *visit, void *context);

#endif
