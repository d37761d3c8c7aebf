/* A block's letters, at two bits each where they are mostly bases. docs/sequence-index.md has the
 * bytes. */
#ifndef PM_PACKED_PACKING_H
#define PM_PACKED_PACKING_H

#include "pattern/bases.h"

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

/* Appends the same letters to `out` as they are, if they are packed. */
void pm_packed_bases(const struct pm_packed *packed, size_t from, size_t size,
                     struct pm_bases *out);

/* The runs of one kind that are complete, as they are stored. */
struct pm_span_list {
    struct pm_buffer stored;
    size_t end;                  /* of the last of them */
    size_t open_start, open_end; /* a run from the first to the second may yet go on */
};

/* Packs letters that keep growing, in time that follows what was added. */
struct pm_packer {
    struct pm_buffer letters; /* for its user to append to */
    bool tries_bases;
    uint8_t form;
    size_t packed; /* letters that what follows has taken in */
    struct pm_buffer bases, stored;
    struct pm_span_list others, lower_case;
};

struct pm_packer pm_packer_new(const pm_host *host, bool tries_bases);
void pm_packer_free(struct pm_packer *packer);

/* Start again with no letters, or with those of a block. */
void pm_packer_clear(struct pm_packer *packer);
pm_status pm_packer_resume(struct pm_packer *packer, const struct pm_packed *packed);

/* Gives the stored form of all letters so far, which lasts until the next call. After a failure the
 * packer must start again. */
pm_status pm_packer_finish(struct pm_packer *packer, pm_bytes *stored);

#endif
