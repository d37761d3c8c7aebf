/* A block's letters, at two bits each if they are mostly bases. docs/sequence-index.md has the
 * format. */
#ifndef PM_PACKED_PACKING_H
#define PM_PACKED_PACKING_H

#include "pattern/bases.h"

struct pm_packed {
    size_t count; /* of letters */
    uint8_t form;
    const uint8_t *body;
    pm_bytes others, lower_case; /* lists of spans */
};

/* Points `packed` into `stored`. False if that is damaged. */
bool pm_packed_open(pm_bytes stored, struct pm_packed *packed);

/* Writes `size` letters, starting with letter `from`. */
void pm_unpack(const struct pm_packed *packed, size_t from, size_t size, uint8_t *out);

/* Appends such a range to `out` without unpacking it. */
void pm_packed_bases(const struct pm_packed *packed, size_t from, size_t size,
                     struct pm_bases *out);

/* A span is consecutive letters that are all lower case, or all the same byte other than a base. */
struct pm_span_list {
    struct pm_buffer stored;     /* the finished spans */
    size_t end;                  /* of the last of them */
    size_t open_start, open_end; /* the span that may still grow */
};

/* Packs a growing text incrementally: each call encodes only the new letters. */
struct pm_packer {
    struct pm_buffer letters; /* for its user to append to */
    bool tries_bases;
    uint8_t form;
    size_t packed; /* how many letters are encoded so far */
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
