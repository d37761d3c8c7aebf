/* Reads the stored stream. It keeps the latest block, and the latest letters that were asked for.
 */
#ifndef PM_EXT_INDEX_STREAM_H
#define PM_EXT_INDEX_STREAM_H

#include "index/index.h"

struct pm_stream_reader {
    struct pm_index_table *table;
    bool has_block;
    struct pm_block block;
    struct pm_buffer stored; /* the block's bytes */
    size_t likely_row;       /* in its directory */
    struct pm_buffer letters;
    uint64_t letters_from;
};

void pm_reader_begin(struct pm_stream_reader *reader, struct pm_index_table *table);
void pm_reader_end(struct pm_stream_reader *reader);

/* For when the blocks may have changed. The letters last given stay in place. */
static inline void pm_reader_forget(struct pm_stream_reader *reader)
{
    reader->has_block = false;
    reader->letters.size = 0;
}

/* Both give SQLITE_ROW, SQLITE_DONE or a failure. */
int pm_reader_block_from(struct pm_stream_reader *reader, uint64_t id);
int pm_reader_row_from(struct pm_stream_reader *reader, uint64_t position,
                       struct pm_stored_row *row);

int pm_reader_copy(struct pm_stream_reader *reader, uint64_t position, size_t size, uint8_t *out);

/* Gives letters that last until the next such call. `read_on` says that those after them come next.
 */
int pm_reader_letters(struct pm_stream_reader *reader, uint64_t position, size_t size, bool read_on,
                      pm_bytes *letters);

#endif
