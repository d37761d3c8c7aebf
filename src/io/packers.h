/* Compresses a block of text into whole members of an archive. All four formats allow members to be
 * joined, so files need no compressor of their own, workers can share the blocks, and a file can be
 * cut back to any block. */
#ifndef PM_IO_PACKERS_H
#define PM_IO_PACKERS_H

#include "base/buffer.h"

struct pm_compressor {
    const char *ending, *library; /* of a file's name, in lower case; what a build needs */
    size_t block_size;            /* the most text that `pack` takes */
    uint64_t work_per_byte;
    size_t scratch_size;
    pm_bytes trailer; /* that ends a file */

    /* Replaces the contents of `packed`, which has room for pm_packed_bound. It needs nothing of
     * the host, so a worker may run it. NULL in a build without the library. */
    pm_status (*pack)(pm_bytes text, void *scratch, struct pm_buffer *packed);
};

static inline size_t pm_packed_bound(size_t size)
{
    return size + size / 8 + 1024;
}

/* The packer that the end of the path asks for, or NULL. */
const struct pm_compressor *pm_compressor_for(pm_bytes path);

#endif
