/* The edit engine: searches with gaps, hits at the ends of a text, and alignments. */
#ifndef PM_EDIT_EDIT_H
#define PM_EDIT_EDIT_H

#include "base/buffer.h"
#include "pattern/motif.h"

/* ---- edits.c: The matcher for a motif with `edits` or `gaps`. */

pm_status pm_edits_compile(struct pm_arena *, const struct pm_motif *, const struct pm_matcher **);

/* The same without a filter of its own, for subjects that come with their `pivots`. */
pm_status pm_edits_compile_verifier(struct pm_arena *, const struct pm_motif *,
                                    const struct pm_matcher **);

/* ---- anchored.c: The matcher for `at=`: the one best hit at an end of the text, exact or not. */

pm_status pm_anchored_compile(struct pm_arena *, const struct pm_motif *,
                              const struct pm_matcher **);

/* ---- with_partial.c: The matcher for `partial5` and `partial3`, which adds partial hits to those
 * of another. */

/* Replaces `*matcher`, which finds the motif's whole hits. That is then asked for one longest hit
 * beyond the chunk, so as much more of the subject must be readable. */
pm_status pm_add_partial_hits(struct pm_arena *, const struct pm_motif *,
                              const struct pm_matcher **matcher);

/* ---- fit.c: The best hit that has one end in a given place. */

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

/* ---- partial.c: The best hit of a pattern that runs off an end of the text. */

/* Of parts of a pattern: from 1, and less than all of it. */
struct pm_lengths {
    size_t shortest, longest;
};

static inline struct pm_budget pm_budget_of_part(const struct pm_shape *shape, size_t length)
{
    return pm_budget_scaled(shape->budget, length, shape->length);
}

struct pm_partial_hit {
    struct pm_span span;
    struct pm_shape part; /* the letters that lie on the text, with their budget */
};

/* Of the parts of these lengths that fit at the `edge` of the subject: the greatest
 * length less twice the distance, then the least distance. PM_DONE if there is none. `room` has
 * pm_band_room values. */
pm_status pm_fit_partial(const struct pm_shape *shape, struct pm_subject *subject, uint8_t edge,
                         struct pm_lengths parts, int32_t *room, struct pm_partial_hit *hit);

/* ---- trace.c: The steps of one alignment. */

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

/* ---- waves.c: Alignment by furthest-reaching diagonals (Ukkonen, Information and Control 64,
 * 1985).
 *
 * Rows are letters of the pattern, and columns letters of the text. Diagonal k holds the cells
 * whose column is their row plus k. A wave tells, for one budget of errors, the last row that an
 * alignment within it reaches on each diagonal. Every earlier cell of that diagonal is within the
 * budget too, so nothing else need be kept, and letters that match are passed at no cost.
 *
 * Where only the total counts, there is a wave for each total. Otherwise there is one for each pair
 * of mismatches and gaps. */

/* Letters of a pattern and of a text, each read away from an origin that lies between two. */
struct pm_grid {
    const struct pm_element *const *pattern; /* its origin */
    struct pm_subject *subject;
    size_t origin; /* in the subject */
    size_t rows, columns;
    bool backwards;
};

/* The position in the subject that lies `columns` letters from the origin. */
static inline size_t pm_position_after(const struct pm_grid *grid, size_t columns)
{
    return grid->backwards ? grid->origin - columns : grid->origin + columns;
}

/* What is left after so many rows and columns. */
static inline struct pm_grid pm_grid_after(struct pm_grid grid, size_t rows, size_t columns)
{
    grid.pattern = grid.backwards ? grid.pattern - rows : grid.pattern + rows;
    grid.origin = pm_position_after(&grid, columns);
    grid.rows -= rows;
    grid.columns -= columns;
    return grid;
}

/* The same letters, read from their other ends. */
static inline struct pm_grid pm_grid_reversed(struct pm_grid grid)
{
    struct pm_grid end = pm_grid_after(grid, grid.rows, grid.columns);
    return (struct pm_grid){end.pattern, grid.subject, end.origin,
                            grid.rows,   grid.columns, !grid.backwards};
}

/* How many letters match from a cell on, up to `most`, which must lie within both. */
static inline size_t pm_matches_from(const struct pm_grid *grid, size_t row, size_t column,
                                     size_t most)
{
    ptrdiff_t step = grid->backwards ? -1 : 1;
    ptrdiff_t letter = grid->backwards ? -1 - (ptrdiff_t)row : (ptrdiff_t)row;
    size_t position = pm_position_after(grid, column) - grid->backwards, count = 0;
    for (; count < most && pm_accepts(grid->pattern[letter], grid->subject, position); count++) {
        letter += step;
        position += (size_t)step;
    }
    return count;
}

struct pm_waves {
    struct pm_grid grid;
    struct pm_budget budget; /* its total may be lowered between waves */
    size_t last_start;       /* alignments start in row 0, at any column up to this */
    bool is_pooled;
    int32_t *room;

    /* The present wave. If the budget is pooled, `gaps` counts errors of all kinds. */
    size_t mismatches, gaps;
    ptrdiff_t low, high; /* its diagonals */
    int32_t *reach;      /* by diagonal; NULL before the first wave */
};

/* The values of `room` that waves need. Any scaled or capped budget needs no more. */
size_t pm_waves_room(struct pm_budget budget, size_t last_start);

/* How many diagonals to ask for at a time. The twice `gaps` that lie beside them then cost no more
 * than they do. */
static inline size_t pm_band_for(struct pm_budget budget)
{
    return pm_max(64, 2 * budget.gaps);
}

/* The values of `room` for such a band. */
static inline size_t pm_band_room(struct pm_budget budget)
{
    return pm_waves_room(budget, pm_band_for(budget) + 2 * budget.gaps);
}

static inline void pm_waves_begin(struct pm_waves *waves, struct pm_grid grid,
                                  struct pm_budget budget, size_t last_start, int32_t *room)
{
    *waves = (struct pm_waves){grid, budget, last_start, pm_is_pooled(budget), .room = room};
}

/* Goes on to the next wave in which a diagonal gets to the last row or column. PM_DONE if the
 * budget runs out first. */
pm_status pm_waves_next(struct pm_waves *waves);

static inline size_t pm_wave_errors(const struct pm_waves *waves)
{
    return waves->mismatches + waves->gaps;
}

/* Whether the present wave gets as far as a cell, which may lie outside the grid. */
static inline bool pm_wave_reaches(const struct pm_waves *waves, size_t row, size_t column)
{
    ptrdiff_t diagonal = (ptrdiff_t)column - (ptrdiff_t)row;
    return diagonal >= waves->low && diagonal <= waves->high &&
           (size_t)waves->reach[diagonal] >= row;
}

/* After PM_DONE: the last row that all the mismatches and so many gaps reach on a diagonal, or -1.
 * If the budget is pooled, `gaps` must be all of it. */
ptrdiff_t pm_waves_final_reach(const struct pm_waves *waves, size_t gaps, ptrdiff_t diagonal);

#endif
