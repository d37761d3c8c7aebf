/* A batch is the hits that start in one part of a text. It is loaded with that part, and can then
 * be sifted by any thread, since it needs nothing else but the goal, which never changes. */
#ifndef PM_BITPLANE_BATCH_H
#define PM_BITPLANE_BATCH_H

#include "base/entries.h"
#include "base/workers.h"
#include "engine/bitplane/groups.h"
#include "pattern/bases.h"

enum { PM_LARGEST_BATCH = 1 << 21 };

/* What a sieve seeks. */
struct pm_bitplane_goal {
    struct pm_target *targets;
    struct pm_bitplane_plan plan;
    size_t span; /* of the longest hit */
    bool has_gaps;
    size_t most_entries;    /* in a list of a batch; more than one start can have */
    uint16_t accepted[256]; /* by a text's letter: a bit for each set of bases that accepts it */
};

/* What sift.c works in. Each thread has its own, which stays in that thread's cache. */
struct pm_benches {
    size_t count;
    struct pm_buffer of_thread[1 + PM_MOST_WORKERS];
};

struct pm_batch {
    struct pm_job job;
    const struct pm_bitplane_goal *goal;
    const struct pm_benches *benches;
    size_t text_size, longest_hit; /* as in the subject */
    size_t from, until;            /* the starts that are sifted */
    size_t end;                    /* of those that are loaded; where hits are dense it is later */
    size_t step;                   /* how many to sift at most */
    ptrdiff_t origin;              /* where in the text `bases` begin */
    struct pm_bases bases;
    const uint8_t *text;         /* if it is in memory; only for the packing */
    struct pm_chore packing;     /* of `bases` */
    struct pm_buffer hits;       /* sorted entries: a hit's key, and its distance */
    struct pm_buffer candidates; /* of targets with gaps: the target and the pivot, and the pivot */
    struct pm_buffer spare;
};

/* A hit's key has, from the top: its start in the batch, its length, and its target. */
enum { PM_KEY_OF_LENGTH = 25, PM_KEY_OF_START = PM_KEY_OF_LENGTH + 18 };

/* A candidate's has its target above these bits, and its pivot's place in the bases below. */
enum { PM_KEY_OF_TARGET = 32 };

static inline pm_status pm_batch_add_hit(struct pm_batch *batch, size_t target, struct pm_span hit)
{
    return pm_entries_add(&batch->hits,
                          (uint64_t)(hit.start - batch->from) << PM_KEY_OF_START |
                              (uint64_t)(hit.end - hit.start) << PM_KEY_OF_LENGTH | target,
                          hit.distance);
}

static inline void pm_batch_hit(const struct pm_batch *batch, const struct pm_entry *entry,
                                struct pm_span *hit)
{
    hit->start = batch->from + (size_t)(entry->key >> PM_KEY_OF_START);
    hit->end =
        hit->start + (size_t)((entry->key & pm_low_bits(PM_KEY_OF_START)) >> PM_KEY_OF_LENGTH);
    hit->distance = entry->value;
    hit->variant = batch->goal->targets[entry->key & pm_low_bits(PM_KEY_OF_LENGTH)].variant;
}

#endif
