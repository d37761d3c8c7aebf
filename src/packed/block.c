/* Encodes and decodes blocks. The directory is delta-coded in varints. */
#include "packed/block.h"
#include "base/varint.h"
#include "packed/checksum.h"

enum { KINDS = 4 };
_Static_assert((int)PM_ROW_UTF8 < KINDS, "a kind is stored in two bits");

static pm_status encode_new_rows(const struct pm_block *block, struct pm_block_encoder *encoder)
{
    size_t count;
    const struct pm_stored_row *rows = pm_block_rows(block, &count), none = {0};
    struct pm_buffer *out = &encoder->directory;
    PM_ASSERT(encoder->rows <= count);
    if (encoder->rows == 0)
        out->size = 0;
    PM_TRY(pm_buffer_reserve(out, 3 * (count - encoder->rows) * PM_LONGEST_VARINT));
    uint8_t *end = out->bytes + out->size;
    for (size_t i = encoder->rows; i < count; i++) {
        const struct pm_stored_row *before = i > 0 ? &rows[i - 1] : &none;
        end = pm_varint_put(end, (uint64_t)rows[i].rowid - (uint64_t)before->rowid);
        end = pm_varint_put(end, rows[i].position - pm_row_end(before));
        end = pm_varint_put(end, (uint64_t)rows[i].size * KINDS + rows[i].kind);
    }
    out->size = (size_t)(end - out->bytes);
    encoder->rows = count;
    return PM_OK;
}

pm_status pm_block_encode(const struct pm_block *block, struct pm_block_encoder *encoder)
{
    struct pm_buffer *out = &encoder->stored;
    PM_TRY(encode_new_rows(block, encoder));
    PM_TRY(pm_buffer_reset(out, PM_CHECKSUM_SIZE));
    out->size = PM_CHECKSUM_SIZE;
    PM_TRY(pm_varint_append(out, encoder->rows));
    PM_TRY(pm_buffer_append(out, encoder->directory.bytes, encoder->directory.size));
    PM_TRY(pm_buffer_append(out, block->packed_bytes.data, block->packed_bytes.size));
    pm_put_checksum(block->id, out->bytes, out->size);
    return PM_OK;
}

void pm_block_encoder_free(struct pm_block_encoder *encoder)
{
    pm_buffer_free(&encoder->directory);
    pm_buffer_free(&encoder->stored);
}

pm_status pm_block_decode(pm_bytes stored, size_t block_letters, struct pm_block *block)
{
    if (!pm_has_checksum(block->id, stored) || block->id >= PM_LAST_POSITION / block_letters)
        return PM_INVALID;
    struct pm_reader reader = pm_reader_of(stored);
    reader.at += PM_CHECKSUM_SIZE;
    uint64_t count = pm_read_varint(&reader), start = block->id * block_letters;
    if (count == 0 || count > block_letters)
        return PM_INVALID;
    PM_TRY(pm_buffer_reset(&block->directory, (size_t)count * sizeof(struct pm_stored_row)));
    struct pm_stored_row *rows = (struct pm_stored_row *)block->directory.bytes, row = {0};
    for (size_t i = 0; i < count; rows[i++] = row) {
        uint64_t step = pm_read_varint(&reader), gap = pm_read_varint(&reader),
                 both = pm_read_varint(&reader);
        row = (struct pm_stored_row){(int64_t)((uint64_t)row.rowid + step), pm_row_end(&row) + gap,
                                     (size_t)(both / KINDS), (enum pm_row_kind)(both % KINDS)};
        if (gap > PM_LAST_POSITION || both / KINDS > INT32_MAX || row.size == 0 ||
            row.kind == PM_ROW_NULL || pm_row_end(&row) <= start ||
            row.position >= start + block_letters)
            return PM_INVALID;
    }
    block->packed_bytes = (pm_bytes){reader.at, (size_t)(reader.end - reader.at)};
    if (reader.failed || !pm_packed_open(block->packed_bytes, &block->packed) ||
        block->packed.count > block_letters ||
        (block->packed.count < block_letters && start + block->packed.count < pm_row_end(&row)))
        return PM_INVALID;
    block->directory.size = (size_t)count * sizeof row;
    return PM_OK;
}
