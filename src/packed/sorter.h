/* A stable sort of postings by key. The caller passes them twice: to count them into buckets, and
 * to place them. Each bucket is then sorted within the CPU's cache, and only one bucket at a time
 * needs a second copy. */
#ifndef PM_PACKED_SORTER_H
#define PM_PACKED_SORTER_H

#include "base/buffer.h"
#include "packed/scheme.h"

enum { PM_MOST_BUCKET_BITS = 10 };

struct pm_sorter {
    struct pm_buffer postings, spare;
    unsigned low_bits; /* of a key: those that do not choose its bucket */
    size_t buckets;
    struct pm_bucket {
        uint32_t first, next, end; /* indexes of postings; until there is room, `end` counts */
    } bucket[1 << PM_MOST_BUCKET_BITS];
};

/* Empties a sorter, whose buffers have a host, for about this many postings. */
void pm_sorter_begin(struct pm_sorter *sorter, const struct pm_scheme *scheme, uint64_t kmers);

void pm_sorter_count(struct pm_sorter *sorter, const pm_posting *postings, size_t count);
pm_status pm_sorter_make_room(struct pm_sorter *sorter);

/* False if a bucket overflows, because these postings are not those that were counted. */
bool pm_sorter_place(struct pm_sorter *sorter, const pm_posting *postings, size_t count);

/* The postings of one bucket in order, until the next call. */
const pm_posting *pm_sorter_sort(struct pm_sorter *sorter, size_t bucket, size_t *count);

void pm_sorter_free(struct pm_sorter *sorter);

#endif
