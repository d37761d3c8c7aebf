/* xz, through liblzma. */
#include "io/codec.h"

#if defined(PM_HAVE_XZ)
#include <lzma.h>

struct xz {
    lzma_stream stream;
    lzma_allocator allocator;
};

static void *allocate(void *host, size_t count, size_t size)
{
    return pm_reallocate(host, NULL, count, size);
}

static pm_status begin(void *state, const pm_host *host)
{
    const uint64_t most_memory = (uint64_t)1 << 31;
    struct xz *xz = state;
    xz->allocator = (lzma_allocator){allocate, pm_codec_free, (void *)host};
    xz->stream.allocator = &xz->allocator;
    return lzma_stream_decoder(&xz->stream, most_memory, 0) == LZMA_OK ? PM_OK : PM_NO_MEMORY;
}

static pm_status decode(void *state, struct pm_flow *flow)
{
    lzma_stream *stream = &((struct xz *)state)->stream;
    stream->next_in = flow->in;
    stream->avail_in = flow->in_size;
    stream->next_out = flow->out;
    stream->avail_out = flow->out_size;
    lzma_ret outcome = lzma_code(stream, LZMA_RUN);
    flow->in_size = stream->avail_in;
    flow->out_size = stream->avail_out;
    switch (outcome) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return PM_OK;
    case LZMA_STREAM_END:
        return PM_DONE;
    case LZMA_MEM_ERROR:
        return PM_NO_MEMORY;
    case LZMA_MEMLIMIT_ERROR:
        return PM_TOO_BIG;
    default:
        return PM_INVALID;
    }
}

static void end(void *state)
{
    lzma_end(&((struct xz *)state)->stream);
}

const struct pm_codec pm_xz_codec = {sizeof(struct xz), begin, decode, end};

#else
const struct pm_codec pm_xz_codec = {0};
#endif
