/* gzip, through ISA-L or else zlib. */
#include "io/codec.h"

#if defined(PM_HAVE_ISAL)
#include "io/codec_gzip_header.h"

#include <isa-l/igzip_lib.h>

struct gzip {
    struct pm_gzip_header header;
    struct inflate_state inflater;
};

static pm_status begin(void *state, const pm_host *host)
{
    struct gzip *gzip = state;
    (void)host;
    gzip->header = (struct pm_gzip_header){0};
    isal_inflate_init(&gzip->inflater);
    gzip->inflater.crc_flag = ISAL_GZIP_NO_HDR_VER; /* no header, but a trailer to verify */
    return PM_OK;
}

static pm_status decode(void *state, struct pm_flow *flow)
{
    struct gzip *gzip = state;
    pm_status header_status = pm_gzip_header_skip(&gzip->header, flow);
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

static void release(void *host, void *block)
{
    pm_free(host, block);
}

static pm_status begin(void *state, const pm_host *host)
{
    enum { GZIP_WRAPPER = 16 };
    z_stream *inflater = state;
    if (inflater->state)
        return inflateReset(inflater) == Z_OK ? PM_OK : PM_INVALID;
    *inflater = (z_stream){.zalloc = allocate, .zfree = release, .opaque = (void *)host};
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
