/* Zstandard. Its stable interface takes no allocator, so it uses the C library's. */
#include "io/codec.h"

#if defined(PM_HAVE_ZSTD)
#include <zstd.h>
#include <zstd_errors.h>

static pm_status begin(void *state, const pm_host *host)
{
    ZSTD_DCtx **context = state;
    (void)host;
    if (*context)
        return PM_OK;
    *context = ZSTD_createDCtx();
    if (!*context)
        return PM_NO_MEMORY;
    /* Collections of genomes are often packed with --long, which the default would refuse. */
    int widest = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound;
    (void)ZSTD_DCtx_setParameter(*context, ZSTD_d_windowLogMax, widest);
    return PM_OK;
}

static pm_status decode(void *state, struct pm_flow *flow)
{
    ZSTD_inBuffer in = {flow->in, flow->in_size, 0};
    ZSTD_outBuffer out = {flow->out, flow->out_size, 0};
    size_t outcome = ZSTD_decompressStream(*(ZSTD_DCtx **)state, &out, &in);
    flow->in_size -= in.pos;
    flow->out_size -= out.pos;
    switch (ZSTD_getErrorCode(outcome)) {
    case ZSTD_error_no_error:
        return outcome == 0 ? PM_DONE : PM_OK;
    case ZSTD_error_memory_allocation:
        return PM_NO_MEMORY;
    case ZSTD_error_frameParameter_windowTooLarge:
        return PM_TOO_BIG;
    default:
        return PM_INVALID;
    }
}

static void end(void *state)
{
    (void)ZSTD_freeDCtx(*(ZSTD_DCtx **)state);
}

const struct pm_codec pm_zstd_codec = {sizeof(ZSTD_DCtx *), begin, decode, end};

#else
const struct pm_codec pm_zstd_codec = {0};
#endif
