/* The least distance at each pivot of a stretch of text.
 *
 * A pivot is the end of a hit by which rows are chosen: its end on the plus strand, and its start
 * on the minus strand or beside an exact head. Like a span's ends, it lies between two letters. */
#ifndef PM_EDIT_DISTANCES_H
#define PM_EDIT_DISTANCES_H

#include "engine/edit/fit.h"
#include "engine/edit/myers.h"

/* A search with gaps on one strand. */
struct pm_gapped {
    struct pm_shape shape;
    bool by_starts;
    size_t span;                 /* of the longest hit */
    size_t longest_stretch;      /* in pivots; more than twice the span */
    size_t longest_by_waves;     /* of a stretch for which waves are faster; it may be 0 */
    struct pm_myers_table table; /* read towards the pivot */
};

pm_status pm_gapped_build(struct pm_arena *arena, const struct pm_motif *motif,
                          struct pm_gapped *search);

static inline bool pm_has_exact_end(const struct pm_shape *shape)
{
    return shape->exact_head + shape->exact_tail > 0;
}

struct pm_stretch {
    size_t from, until; /* its pivots */
    struct pm_near_pivot {
        uint32_t offset, distance;
    } * nearby; /* those within the budget, in order */
    size_t count;

    struct pm_myers_column column;
    size_t column_at; /* where it stands, if it can go on into the next stretch; else SIZE_MAX */
    int32_t *room;    /* for waves, and free for pm_fit between calls */
};

/* The bytes that a stretch works in; a multiple of 8. */
size_t pm_stretch_memory(const struct pm_gapped *search);

/* Readies it for a new text. */
void pm_stretch_rewind(const struct pm_gapped *search, struct pm_stretch *stretch, void *memory);

/* Lists the near pivots between the stretch's `from` and `until`, reading up to a span beyond them.
 * Exact ends are not looked at, so with those a distance is only a lower bound. */
pm_status pm_stretch_judge(const struct pm_gapped *search, struct pm_stretch *stretch,
                           struct pm_subject *subject);

#endif
