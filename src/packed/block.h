/* An index stores its sequences end to end, and a position is an offset into them all. A block
 * holds the letters of a fixed range of positions, and a directory of the rows that overlap it. */
#ifndef PM_PACKED_BLOCK_H
#define PM_PACKED_BLOCK_H

#include "packed/packing.h"

#define PM_LAST_POSITION (UINT64_C(1) << 60)

enum pm_row_kind { PM_ROW_NULL, PM_ROW_BLOB, PM_ROW_ASCII, PM_ROW_UTF8 };

struct pm_stored_row {
    int64_t rowid;
    uint64_t position;
    size_t size;
    enum pm_row_kind kind;
};

static inline uint64_t pm_row_end(const struct pm_stored_row *row)
{
    return row->position + row->size;
}

static inline bool pm_is_same_row(const struct pm_stored_row *a, const struct pm_stored_row *b)
{
    return a->rowid == b->rowid && a->position == b->position && a->size == b->size &&
           a->kind == b->kind;
}

struct pm_block {
    uint64_t id;
    struct pm_buffer directory; /* struct pm_stored_row, by position */
    pm_bytes packed_bytes;
    struct pm_packed packed;
};

static inline struct pm_stored_row *pm_block_rows(const struct pm_block *block, size_t *count)
{
    *count = block->directory.size / sizeof(struct pm_stored_row);
    return (struct pm_stored_row *)block->directory.bytes;
}

/* Encodes a growing block repeatedly, but each row of its directory only once. */
struct pm_block_encoder {
    size_t rows; /* encoded so far; set it to 0 unless the block has only grown */
    struct pm_buffer directory;
    struct pm_buffer stored;
};

static inline struct pm_block_encoder pm_block_encoder_new(const pm_host *host)
{
    return (struct pm_block_encoder){.directory.host = host, .stored.host = host};
}

/* Leaves the stored form of a block's id, directory and packed bytes in `encoder->stored`. */
pm_status pm_block_encode(const struct pm_block *block, struct pm_block_encoder *encoder);
void pm_block_encoder_free(struct pm_block_encoder *encoder);

/* Fills a block whose id is set, and points into `stored`. PM_INVALID if that is damaged. */
pm_status pm_block_decode(pm_bytes stored, size_t block_letters, struct pm_block *block);

#endif
