/* One interface to the compression libraries. A codec decodes one archive member at a time. */
#ifndef PM_IO_CODEC_H
#define PM_IO_CODEC_H

#include "base/host.h"

/* A codec's input and output. It reduces both sizes, which fit 32 bits, by what it has used. */
struct pm_flow {
    uint8_t *in; /* only read; most of the libraries take no const */
    size_t in_size;
    uint8_t *out;
    size_t out_size;
};

struct pm_codec {
    size_t state_size; /* 0 in a build without the library */

    /* Starts a member. `state` is zeroed before the first. */
    pm_status (*begin)(void *state, const pm_host *host);

    /* PM_DONE at the member's end; PM_INVALID if corrupt; PM_TOO_BIG if its window is too large. */
    pm_status (*decode)(void *state, struct pm_flow *flow);

    /* Optional: frees what `begin` made, if it made anything. */
    void (*end)(void *state);
};

static inline void pm_codec_free(void *host, void *block)
{
    pm_free(host, block);
}

#endif
