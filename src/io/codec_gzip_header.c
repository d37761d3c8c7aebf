/* A header has no bound on its size, so none of it is stored. */
#include "io/codec_gzip_header.h"

#if defined(PM_HAVE_ISAL)
#include <isa-l/crc.h>

enum field { MAGIC, FLAGS, TIME_AND_SYSTEM, EXTRA_SIZE, EXTRA, NAME, COMMENT, CHECKSUM, NO_FIELD };

enum { FHCRC = 2, FEXTRA = 4, FNAME = 8, FCOMMENT = 16, RESERVED_FLAGS = 0xe0 };

#define UP_TO_NUL SIZE_MAX

static const uint8_t magic_and_method[] = {0x1f, 0x8b, 8};

/* 0 if this header has no such field. */
static size_t field_size(const struct pm_gzip_header *header)
{
    switch (header->field) {
    case MAGIC:
        return sizeof magic_and_method;
    case FLAGS:
        return 1;
    case TIME_AND_SYSTEM:
        return 6;
    case EXTRA_SIZE:
        return header->flags & FEXTRA ? 2 : 0;
    case EXTRA:
        return header->extra_size;
    case NAME:
        return header->flags & FNAME ? UP_TO_NUL : 0;
    case COMMENT:
        return header->flags & FCOMMENT ? UP_TO_NUL : 0;
    default:
        return header->flags & FHCRC ? 2 : 0;
    }
}

/* Notes what the next bytes of the field say. Returns false if they are wrong. */
static bool read_part(struct pm_gzip_header *header, const uint8_t *bytes, size_t size)
{
    size_t taken = header->field_taken;
    uint8_t checksum[8];
    switch (header->field) {
    case MAGIC:
        return memcmp(bytes, magic_and_method + taken, size) == 0;
    case FLAGS:
        header->flags = bytes[0];
        return !(header->flags & RESERVED_FLAGS);
    case EXTRA_SIZE:
        for (size_t i = 0; i < size; i++)
            header->extra_size |= (uint16_t)(bytes[i] << 8 * (taken + i));
        return true;
    case CHECKSUM:
        pm_store64(checksum, header->checksum);
        return memcmp(bytes, checksum + taken, size) == 0;
    default:
        return true;
    }
}

pm_status pm_gzip_header_skip(struct pm_gzip_header *header, struct pm_flow *flow)
{
    for (; header->field < NO_FIELD; header->field++, header->field_taken = 0) {
        size_t whole = field_size(header);
        if (whole == 0)
            continue;
        if (flow->in_size == 0)
            return PM_OK;
        const uint8_t *nul = whole == UP_TO_NUL ? memchr(flow->in, 0, flow->in_size) : NULL;
        size_t size =
            nul ? (size_t)(nul - flow->in) + 1 : pm_min(flow->in_size, whole - header->field_taken);
        if (!read_part(header, flow->in, size))
            return PM_INVALID;
        if (header->field != CHECKSUM)
            header->checksum = crc32_gzip_refl(header->checksum, flow->in, size);
        flow->in += size;
        flow->in_size -= size;
        if (whole != UP_TO_NUL)
            header->field_taken += size;
        if (!nul && header->field_taken < whole)
            return PM_OK;
    }
    return PM_DONE;
}
#endif
