/* What the files of the edit engine share. */
#ifndef PM_EDIT_INTERNAL_H
#define PM_EDIT_INTERNAL_H

#include "engine/edit/edit.h"
#include "pattern/motif.h"
#include "pattern/prefilter.h"

/* ---- myers.c: Myers' bit vectors (J. ACM 46(3), 1999): a column of the edit-distance table, 64
 * rows to a word, kept as the differences between neighbouring rows. */

/* For each letter, the positions of the pattern that accept it. */
struct pm_myers_table {
    size_t length, words;
    uint16_t row_of[256]; /* bytes that no position accepts share row 0 */
    size_t first_coded_row;
    uint64_t *rows;
};

pm_status pm_myers_table_build(struct pm_arena *arena, const struct pm_motif *motif,
                               const struct pm_element *const *at, bool reversed,
                               struct pm_myers_table *table);

static inline const uint64_t *pm_myers_row(const struct pm_myers_table *table,
                                           const struct pm_subject *subject, size_t position)
{
    size_t code = subject->codes ? subject->codes[position] : 0;
    size_t row = code ? table->first_coded_row + code - 1 : table->row_of[subject->bytes[position]];
    return table->rows + row * table->words;
}

struct pm_myers_word {
    uint64_t rises, falls; /* the rows that are one more, or one less, than the row above */
    size_t bottom;         /* the value in its last row */
};

/* Moves a word to the next column. `above` is by how much the row above it changes; returns the
 * same for its own last row, whose bit is `last`. */
PM_ALWAYS_INLINE int pm_myers_step(struct pm_myers_word *word, uint64_t accepts, int above,
                                   unsigned last)
{
    uint64_t vertical = accepts | word->falls;
    accepts |= above < 0;
    uint64_t sum = (accepts & word->rises) + word->rises;
    uint64_t grows = word->falls | ~(sum | (accepts | word->rises));
    uint64_t shrinks = word->rises & (~sum | accepts);
    int below = (int)(grows >> last & 1) - (int)(shrinks >> last & 1);
    grows = grows << 1 | (above > 0);
    shrinks = shrinks << 1 | (above < 0);
    word->rises = shrinks | ~(vertical | grows);
    word->falls = grows & vertical;
    word->bottom += (size_t)below;
    return below;
}

/* A column of any height. Words whose values all exceed the budget are left out (Ukkonen). */
struct pm_myers_column {
    struct pm_myers_word *words;
    size_t live; /* words */
};

/* The column before any text. */
void pm_myers_begin(const struct pm_myers_table *table, struct pm_myers_column *column,
                    size_t budget);

/* Reads a letter. Returns the least distance of a hit that ends with it, or something above the
 * budget if that is. */
size_t pm_myers_advance(const struct pm_myers_table *table, struct pm_myers_column *column,
                        const uint64_t *accepts, size_t budget);

/* ---- distances.c: The least distance at each pivot of a stretch of text.
 *
 * A pivot is the end of a hit by which rows are chosen: its end on the plus strand, and its start
 * on the minus strand or beside an exact head. Like a span's ends, it lies between two letters. */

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

/* ---- candidates.c: The pivots at which a search with gaps may have hits, as the prefilter or the
 * sieve finds them.
 */

pm_status pm_pivot_filter_build(struct pm_arena *arena, const struct pm_motif *motif,
                                const struct pm_gapped *search, struct pm_prefilter *filter);

struct pm_pivot_scan {
    struct pm_prefilter_scan prefilter;
    uint8_t *scratch;   /* the prefilter's */
    size_t from, until; /* the pivots of the candidate at hand */
};

static inline void pm_pivot_scan_rewind(struct pm_pivot_scan *scan, void *scratch)
{
    pm_prefilter_rewind(&scan->prefilter);
    scan->scratch = scratch;
    scan->from = scan->until = 0;
}

/* One past the last pivot that a hit in the subject can have. */
static inline size_t pm_pivots_end(const struct pm_gapped *search, const struct pm_subject *subject)
{
    size_t shortest = search->shape.length - search->shape.budget.gaps;
    return pm_sub_sat(subject->size + 1, search->by_starts ? shortest : 0);
}

/* Goes on to a candidate that has pivots from `judged` on, unless the one at hand does. Returns
 * false if none is left for the hits that start before the chunk's end. */
bool pm_pivot_scan_reach(const struct pm_prefilter *filter, const struct pm_gapped *search,
                         struct pm_pivot_scan *scan, const struct pm_subject *subject,
                         size_t judged);

/* ---- edge_filter.c: Tells from a few letters which parts of a pattern may lie at an edge of the
 * text. Mostly none. */

struct pm_edge_filter {
    uint8_t edge;
    struct pm_lengths parts;    /* all that count */
    struct pm_edge_test *tests; /* NULL if none is ruled out */
    size_t test_count;
};

/* For parts of at least `fewest` letters, which is fewer than the pattern has. */
pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter);

/* Gives false if no part fits. Reads no more of the subject than a partial hit can span. */
bool pm_edge_filter_run(const struct pm_edge_filter *filter, const struct pm_subject *subject,
                        struct pm_lengths *parts);

#endif
