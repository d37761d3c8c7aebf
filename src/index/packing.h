/* A block's letters, at two bits each where they are mostly bases. docs/index-format.md has the
 * bytes. */
#ifndef PM_INDEX_PACKING_H
#define PM_INDEX_PACKING_H

#include "base/buffer.h"

/* Appends the stored form of `letters` to `out`. */
pm_status pm_pack(pm_bytes letters, bool try_bases, struct pm_buffer *out);

struct pm_packed {
    size_t count; /* of letters */
    uint8_t form;
    const uint8_t *body;
    pm_bytes others, lower_case; /* lists of runs */
};

/* False if the bytes are damaged. Otherwise they must stay in place while `packed` is used. */
bool pm_packed_open(pm_bytes stored, struct pm_packed *packed);

/* Writes `size` letters from `from`; they lie within the count. */
void pm_unpack(const struct pm_packed *packed, size_t from, size_t size, uint8_t *out);

#endif
