/* The edit engine: searches with gaps, hits at the ends of a text, and alignments. */
#ifndef PM_EDIT_EDIT_H
#define PM_EDIT_EDIT_H

#include "base/buffer.h"
#include "pattern/motif.h"

/* The matcher for a motif with `edits` or `gaps`. */
pm_status pm_edits_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

/* The same without a prefilter, for subjects that come with candidate `endpoints`. */
pm_status pm_edits_compile_verifier(struct pm_arena *, const struct pm_motif *,
                                    const struct pm_matcher **);

/* The matcher for `at=`: the one best hit at an end of the text, exact or not. */
pm_status pm_anchored_compile(struct pm_arena *, const struct pm_motif *,
                              const struct pm_matcher **);

/* For `partial5` and `partial3`: wraps `*matcher`, which finds whole hits, in one that adds partial
 * hits. It searches a longest hit beyond the chunk, so that much more must be readable. */
pm_status pm_add_partial_hits(struct pm_arena *, const struct pm_motif *,
                              const struct pm_matcher **matcher);

/* ---- Adapters, for trimming ---- */

enum { PM_LONGEST_ADAPTER = 1000 };

/* So many errors in so many letters. 0 letters stand for the adapter's, without its Ns. */
struct pm_error_rate {
    size_t errors, letters;
};

/* It has its own working memory, and so belongs to one thread at a time. */
struct pm_adapter;

/* The adapter may run off the read's `edge`, if `fewest` of its letters remain. */
pm_status pm_adapter_compile(struct pm_arena *arena, pm_bytes letters, uint8_t edge,
                             struct pm_error_rate rate, size_t fewest, struct pm_adapter **adapter,
                             pm_error *error);

struct pm_adapter_match {
    size_t start, end, distance;
    int score;
};

/* PM_DONE if the read, which must be in memory, has none. */
pm_status pm_adapter_find(struct pm_adapter *adapter, struct pm_subject *read,
                          struct pm_adapter_match *match);

/* ---- Single alignments ---- */

/* A shape is a motif of fixed length on one strand, with its repeats written out. */
struct pm_shape {
    const struct pm_element *const *at; /* by position */
    size_t length;
    struct pm_budget budget;
    size_t exact_head, exact_tail; /* together no more than the length */
};

/* The motif must have no ranges. */
pm_status pm_shape_of(struct pm_arena *arena, const struct pm_motif *motif, struct pm_shape *shape);

/* The values of `room` that pm_fit_anchored and pm_fit_partial need, in that order. */
size_t pm_fit_room(struct pm_budget budget);
size_t pm_band_room(struct pm_budget budget);

/* Finds the best hit that touches the ends of the subject that `anchors` names: the least distance,
 * then the length nearest the pattern's, then the longer. PM_DONE if there is none. */
pm_status pm_fit_anchored(const struct pm_shape *shape, struct pm_subject *subject, uint8_t anchors,
                          int32_t *room, struct pm_span *hit);

/* A range of overlaps. The overlap of a partial hit is the number of the pattern's letters that lie
 * on the text: at least 1, and not all. */
struct pm_lengths {
    size_t shortest, longest;
};

struct pm_partial_hit {
    struct pm_span span;
    struct pm_shape part; /* the letters that lie on the text, with their budget */
};

/* Finds the best partial hit at the subject's `edge`: the greatest overlap less twice the distance,
 * then the least distance. PM_DONE if there is none. */
pm_status pm_fit_partial(const struct pm_shape *shape, struct pm_subject *subject, uint8_t edge,
                         struct pm_lengths overlaps, int32_t *room, struct pm_partial_hit *hit);

/* As in SAM: an insertion is a letter of the pattern alone, and a deletion one of the text. */
enum pm_step {
    PM_STEP_MATCH = '=',
    PM_STEP_MISMATCH = 'X',
    PM_STEP_INSERTION = 'I',
    PM_STEP_DELETION = 'D',
    PM_STEP_CLIP = 'S',
};

static inline void pm_add_steps(struct pm_buffer *steps, enum pm_step step, size_t count)
{
    PM_ASSERT(count <= steps->capacity - steps->size);
    memset(steps->bytes + steps->size, (int)step, count);
    steps->size += count;
}

/* Appends a pm_step byte for each step of a best alignment of the shape with the whole subject.
 * PM_DONE, with nothing appended, unless that alignment has exactly this distance. */
pm_status pm_trace(const struct pm_shape *shape, struct pm_subject *subject, size_t distance,
                   struct pm_buffer *steps);

#endif
