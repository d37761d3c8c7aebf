/* The best hit that has one end in a given place. */
#ifndef PM_EDIT_FIT_H
#define PM_EDIT_FIT_H

#include "pattern/motif.h"

/* A pattern of one length on one strand, and what its hits may differ in. */
struct pm_shape {
    const struct pm_element *const *at; /* by position */
    size_t length;
    struct pm_budget budget;
    size_t exact_head, exact_tail; /* together no more than the length */
};

/* Of a motif without ranges. */
pm_status pm_shape_of(struct pm_arena *arena, const struct pm_motif *motif, struct pm_shape *shape);

/* Below, `room` has this many values. */
size_t pm_fit_room(struct pm_budget budget);

/* Of the hits that start at `pivot`, or end there if `backwards`: the least distance, then the
 * length nearest the pattern's, then the longer. PM_DONE if there is none. */
pm_status pm_fit(const struct pm_shape *shape, struct pm_subject *subject, size_t pivot,
                 bool backwards, int32_t *room, struct pm_span *hit);

/* The same among the hits that touch the ends of the subject that `anchors` names. */
pm_status pm_fit_anchored(const struct pm_shape *shape, struct pm_subject *subject, uint8_t anchors,
                          int32_t *room, struct pm_span *hit);

#endif
