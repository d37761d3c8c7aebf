/* gzip, through ISA-L or else zlib. */
#include "io/codec.h"

#if defined(PM_HAVE_ISAL)
#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

/* A parser of a member's header (RFC 1952), which may be of any size and arrive in any number of
 * reads. ISA-L's own parser loses its place between reads. */
struct header {
    size_t field;       /* an enum field */
    size_t field_taken; /* its bytes so far */
    uint8_t flags;
    uint16_t extra_size;
    uint32_t checksum; /* of the bytes before the CHECKSUM field */
};

enum field { MAGIC, FLAGS, TIME_AND_SYSTEM, EXTRA_SIZE, EXTRA, NAME, COMMENT, CHECKSUM, NO_FIELD };

enum { FHCRC = 2, FEXTRA = 4, FNAME = 8, FCOMMENT = 16, RESERVED_FLAGS = 0xe0 };

#define UP_TO_NUL SIZE_MAX

static const uint8_t magic_and_method[] = {0x1f, 0x8b, 8};

/* 0 if this header has no such field. */
static size_t field_size(const struct header *header)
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

/* Parses the next bytes of the field. Returns false if they are invalid. */
static bool read_part(struct header *header, const uint8_t *bytes, size_t size)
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

/* Consumes header bytes from the input. Gives PM_DONE once the header has ended, PM_OK if it needs
 * more, and PM_INVALID if it is corrupt. */
static pm_status skip_header(struct header *header, struct pm_flow *flow)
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

struct gzip {
    struct header header;
    struct inflate_state inflater;
};

static pm_status begin(void *state, const pm_host *host)
{
    struct gzip *gzip = state;
    (void)host;
    gzip->header = (struct header){0};
    isal_inflate_init(&gzip->inflater);
    gzip->inflater.crc_flag = ISAL_GZIP_NO_HDR_VER; /* no header, but a trailer to verify */
    return PM_OK;
}

static pm_status decode(void *state, struct pm_flow *flow)
{
    struct gzip *gzip = state;
    pm_status header_status = skip_header(&gzip->header, flow);
    if (header_status != PM_DONE)
        return header_status;

    struct inflate_state *inflater = &gzip->inflater;
    inflater->next_in = flow->in;
    inflater->avail_in = (uint32_t)flow->in_size;
    inflater->next_out = flow->out;
    inflater->avail_out = (uint32_t)flow->out_size;
    int outcome = isal_inflate(inflater);
    flow->in_size = inflater->avail_in;
    flow->out_size = inflater->avail_out;
    if (outcome < 0)
        return PM_INVALID;
    return inflater->block_state == ISAL_BLOCK_FINISH ? PM_DONE : PM_OK;
}

const struct pm_codec pm_gzip_codec = {sizeof(struct gzip), begin, decode, NULL};

#elif defined(PM_HAVE_ZLIB)
#include <zlib.h>

static void *allocate(void *host, unsigned count, unsigned size)
{
    return pm_reallocate(host, NULL, count, size);
}

static pm_status begin(void *state, const pm_host *host)
{
    enum { GZIP_WRAPPER = 16 };
    z_stream *inflater = state;
    if (inflater->state)
        return inflateReset(inflater) == Z_OK ? PM_OK : PM_INVALID;
    *inflater = (z_stream){.zalloc = allocate, .zfree = pm_codec_free, .opaque = (void *)host};
    return inflateInit2(inflater, MAX_WBITS + GZIP_WRAPPER) == Z_OK ? PM_OK : PM_NO_MEMORY;
}

static pm_status decode(void *state, struct pm_flow *flow)
{
    z_stream *inflater = state;
    inflater->next_in = flow->in;
    inflater->avail_in = (uInt)flow->in_size;
    inflater->next_out = flow->out;
    inflater->avail_out = (uInt)flow->out_size;
    int outcome = inflate(inflater, Z_NO_FLUSH);
    flow->in_size = inflater->avail_in;
    flow->out_size = inflater->avail_out;
    if (outcome == Z_OK || outcome == Z_BUF_ERROR)
        return PM_OK;
    return outcome == Z_STREAM_END ? PM_DONE : outcome == Z_MEM_ERROR ? PM_NO_MEMORY : PM_INVALID;
}

static void end(void *state)
{
    (void)inflateEnd(state);
}

const struct pm_codec pm_gzip_codec = {sizeof(z_stream), begin, decode, end};

#else
const struct pm_codec pm_gzip_codec = {0};
#endif
