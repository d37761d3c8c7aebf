/* The steps of one alignment. */
#ifndef PM_EDIT_TRACE_H
#define PM_EDIT_TRACE_H

#include "base/buffer.h"
#include "engine/edit/fit.h"

/* As in SAM: an insertion is a letter of the pattern alone, and a deletion one of the text. */
enum pm_step {
    PM_STEP_MATCH = '=',
    PM_STEP_MISMATCH = 'X',
    PM_STEP_INSERTION = 'I',
    PM_STEP_DELETION = 'D',
    PM_STEP_CLIP = 'S',
};

/* The buffer must have room for them. */
static inline void pm_add_steps(struct pm_buffer *steps, enum pm_step step, size_t count)
{
    memset(steps->bytes + steps->size, (int)step, count);
    steps->size += count;
}

/* Appends a byte for each step of a best alignment of the shape with all of the subject. PM_DONE,
 * with nothing appended, unless that has just this distance. */
pm_status pm_trace(const struct pm_shape *shape, struct pm_subject *subject, size_t distance,
                   struct pm_buffer *steps);

#endif
