/* Holds features in memory, and finds those that overlap a stretch, or are nearest to it. */
#ifndef PM_IO_FEATURE_INDEX_H
#define PM_IO_FEATURE_INDEX_H

#include "base/arena.h"
#include "base/names.h"
#include "io/annotations.h"

struct pm_feature_index {
    struct pm_names ids;
    struct pm_buffer circles;  /* by the id's number: the length of a circle, or 0 */
    struct pm_buffer features; /* in the order of adding */
    struct pm_buffer sorted;   /* entries from a feature's first place to its number */
    struct pm_buffer spare;
    uint64_t *reach; /* a segment tree over `sorted`, of the greatest last place */
    size_t leaves, last_count;
    unsigned wanted;       /* the texts that are stored */
    struct pm_arena arena; /* holds the tree, and the texts in blocks */
    uint8_t *room;         /* what is left of the last block */
    size_t room_size;
};

struct pm_feature_index pm_feature_index_new(const pm_host *host);
void pm_feature_index_free(struct pm_feature_index *index);
size_t pm_feature_index_footprint(const struct pm_feature_index *index);

/* Notes what the feature says of its sequence, and copies it with the texts in `wanted` if it
 * `is_kept`. The id always comes back. */
pm_status pm_feature_index_add(struct pm_feature_index *index, const struct pm_feature *feature,
                               bool is_kept, unsigned wanted, pm_error *error);

/* Must come after the last feature, and before any search. */
pm_status pm_feature_index_finish(struct pm_feature_index *index);

/* Replaces `found` with entries whose keys are the numbers of the features that overlap the
 * stretch, in rising order. With `takes_nearest`, they are the nearest ones if none overlaps.
 * `*distance` is 0 for an overlap, and 1 for neighbours. */
pm_status pm_feature_index_find(struct pm_feature_index *index, pm_bytes id, int64_t start,
                                int64_t end, bool takes_nearest, struct pm_buffer *found,
                                int64_t *distance);

void pm_feature_index_get(const struct pm_feature_index *index, size_t number,
                          struct pm_feature *feature);

#endif
