/* bzip2, through libbz2. */
#include "io/codec.h"

#if defined(PM_HAVE_BZIP2)
#include <bzlib.h>

static void *allocate(void *host, int count, int size)
{
    return pm_reallocate(host, NULL, (size_t)count, (size_t)size);
}

static void end(void *state)
{
    (void)BZ2_bzDecompressEnd(state);
}

static pm_status begin(void *state, const pm_host *host)
{
    bz_stream *stream = state;
    end(stream);
    *stream = (bz_stream){.bzalloc = allocate, .bzfree = pm_codec_free, .opaque = (void *)host};
    return BZ2_bzDecompressInit(stream, 0, 0) == BZ_OK ? PM_OK : PM_NO_MEMORY;
}

static pm_status decode(void *state, struct pm_flow *flow)
{
    bz_stream *stream = state;
    stream->next_in = (char *)flow->in;
    stream->avail_in = (unsigned)flow->in_size;
    stream->next_out = (char *)flow->out;
    stream->avail_out = (unsigned)flow->out_size;
    int outcome = BZ2_bzDecompress(stream);
    flow->in_size = stream->avail_in;
    flow->out_size = stream->avail_out;
    if (outcome == BZ_OK)
        return PM_OK;
    return outcome == BZ_STREAM_END ? PM_DONE : outcome == BZ_MEM_ERROR ? PM_NO_MEMORY : PM_INVALID;
}

const struct pm_codec pm_bzip2_codec = {sizeof(bz_stream), begin, decode, end};

#else
const struct pm_codec pm_bzip2_codec = {0};
#endif
