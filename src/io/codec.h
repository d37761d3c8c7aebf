/* One face for the compression libraries. A codec decodes one member of an archive at a time. */
#ifndef PM_IO_CODEC_H
#define PM_IO_CODEC_H

#include "base/host.h"

/* A codec reduces both sizes by what it has used. They fit 32 bits. */
struct pm_flow {
    uint8_t *in; /* only read; most of the libraries take no const */
    size_t in_size;
    uint8_t *out;
    size_t out_size;
};

struct pm_codec {
    size_t state_size; /* 0 in a build without the library */

    /* Readies a member. `state` is cleared before the first. */
    pm_status (*begin)(void *state, const pm_host *host);

    /* PM_DONE at the member's end; PM_INVALID if it is corrupt; PM_TOO_BIG for its window. */
    pm_status (*decode)(void *state, struct pm_flow *flow);

    /* Optional: frees what `begin` made, if it made anything. */
    void (*end)(void *state);
};

static inline void pm_codec_free(void *host, void *block)
{
    pm_free(host, block);
}

#endif
