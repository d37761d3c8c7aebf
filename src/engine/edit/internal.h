/* What the files of the edit engine share. */
#ifndef PM_EDIT_INTERNAL_H
#define PM_EDIT_INTERNAL_H

#include "engine/edit/edit.h"

/* ---- Wavefronts (wavefront.c) ---- */

/* An alignment grid. Rows are letters of a pattern and columns letters of a text, each read away
 * from an origin between two letters. On diagonal k, column = row + k. */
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

/* The grid that remains after its first `rows` and `columns`. */
static inline struct pm_grid pm_grid_after(struct pm_grid grid, size_t rows, size_t columns)
{
    grid.pattern = grid.backwards ? grid.pattern - rows : grid.pattern + rows;
    grid.origin = pm_position_after(&grid, columns);
    grid.rows -= rows;
    grid.columns -= columns;
    return grid;
}

/* How many letters match along the diagonal from a cell. `most` must stay within the grid. */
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

struct pm_wavefront {
    struct pm_grid grid;
    struct pm_budget budget; /* its total may be lowered between wavefronts */
    size_t last_start;       /* alignments start in row 0, at any column up to this */
    bool is_pooled;
    int32_t *room;

    /* The present wavefront. If the budget is pooled, `gaps` counts errors of all kinds. */
    size_t mismatches, gaps;
    ptrdiff_t low, high; /* its diagonals */
    int32_t *reach;      /* by diagonal: the last row reached; NULL at first */
};

/* The values of `room` that wavefronts need. A scaled or capped budget needs no more. */
size_t pm_wavefront_room(struct pm_budget budget, size_t last_start);

/* Diagonals to compute at a time, so that the `gaps` more on each side at most double the work. */
static inline size_t pm_band_for(struct pm_budget budget)
{
    return pm_max(64, 2 * budget.gaps);
}

static inline void pm_wavefront_begin(struct pm_wavefront *front, struct pm_grid grid,
                                      struct pm_budget budget, size_t last_start, int32_t *room)
{
    *front = (struct pm_wavefront){grid, budget, last_start, pm_is_pooled(budget), .room = room};
}

/* Advances until a wavefront reaches the last row or column. PM_DONE if the budget runs out. */
pm_status pm_wavefront_next(struct pm_wavefront *front);

static inline size_t pm_wavefront_errors(const struct pm_wavefront *front)
{
    return front->mismatches + front->gaps;
}

/* Whether the present wavefront reaches a cell, which may lie outside the grid. */
static inline bool pm_wavefront_reaches(const struct pm_wavefront *front, size_t row, size_t column)
{
    ptrdiff_t diagonal = (ptrdiff_t)column - (ptrdiff_t)row;
    return diagonal >= front->low && diagonal <= front->high &&
           (size_t)front->reach[diagonal] >= row;
}

/* After PM_DONE: the last row reached on a diagonal with all mismatches and `gaps` gaps, or -1. If
 * the budget is pooled, `gaps` must be its total. */
ptrdiff_t pm_wavefront_final_reach(const struct pm_wavefront *front, size_t gaps,
                                   ptrdiff_t diagonal);

/* As pm_fit_anchored, for the hits that start at `endpoint`, or end there if `backwards`. With
 * `takes_all`, a hit must reach the other end of the subject. */
pm_status pm_fit(const struct pm_shape *shape, struct pm_subject *subject, size_t endpoint,
                 bool backwards, bool takes_all, int32_t *room, struct pm_span *hit);

static inline struct pm_budget pm_budget_of_overlap(const struct pm_shape *shape, size_t length)
{
    return pm_budget_scaled(shape->budget, length, shape->length);
}

/* ---- Myers' bit vectors (myers.c) ---- */

/* Myers' Peq: for each letter, the positions of the pattern that accept it. */
struct pm_myers_table {
    size_t length, words;
    uint16_t row_of[256]; /* bytes that no position accepts share row 0 */
    size_t first_coded_row;
    uint64_t *rows;
};

pm_status pm_myers_table_build(struct pm_arena *arena, const struct pm_motif *motif,
                               const struct pm_element *const *at, bool reversed,
                               struct pm_myers_table *table);

struct pm_myers_word {
    uint64_t pv, mv; /* the rows that are one more, or one less, than the row above */
    size_t bottom;   /* the value in its last row */
};

/* Moves a word to the next column. `above` is the change in the row above the word. Returns the
 * change in its own last row, whose bit is `last`. */
PM_ALWAYS_INLINE int pm_myers_step(struct pm_myers_word *word, uint64_t eq, int above,
                                   unsigned last)
{
    uint64_t xv = eq | word->mv;
    eq |= above < 0;
    uint64_t sum = (eq & word->pv) + word->pv;
    uint64_t ph = word->mv | ~(sum | (eq | word->pv));
    uint64_t mh = word->pv & (~sum | eq);
    int below = (int)(ph >> last & 1) - (int)(mh >> last & 1);
    ph = ph << 1 | (above > 0);
    mh = mh << 1 | (above < 0);
    word->pv = mh | ~(xv | ph);
    word->mv = ph & xv;
    word->bottom += (size_t)below;
    return below;
}

/* A column of any height. Words whose values all exceed the budget are left out (Ukkonen). */
struct pm_myers_column {
    struct pm_myers_word *words;
    size_t live; /* words */
};

/* Sets the column to its state before any text. */
void pm_myers_begin(const struct pm_myers_table *table, struct pm_myers_column *column,
                    size_t budget);

/* Reads a letter, given as its row of the table. Returns the least distance of a hit that ends with
 * it; any value above the budget means that there is none. */
size_t pm_myers_advance(const struct pm_myers_table *table, struct pm_myers_column *column,
                        const uint64_t *accepts, size_t budget);

/* ---- Distances (distances.c) ----
 *
 * A hit's endpoint is the end by which hits are chosen and told apart: its start if
 * pm_goes_by_starts, and otherwise its end. It lies between two letters. */

/* A search with gaps on one strand. */
struct pm_gapped {
    struct pm_shape shape;
    bool by_starts;
    size_t span;                  /* of the longest hit */
    size_t longest_interval;      /* in endpoints; more than twice the span */
    size_t longest_by_wavefronts; /* the longest interval where wavefronts are faster, or 0 */
    struct pm_myers_table table;  /* read towards the endpoint */
};

pm_status pm_gapped_build(struct pm_arena *arena, const struct pm_motif *motif,
                          struct pm_gapped *search);

static inline bool pm_has_exact_end(const struct pm_shape *shape)
{
    return shape->exact_head + shape->exact_tail > 0;
}

/* An interval of endpoints, whose distances are computed together. */
struct pm_edit_interval {
    size_t from, until; /* endpoints */
    struct pm_near_endpoint {
        uint32_t offset, distance;
    } * nearby; /* the endpoints within the budget, in order */
    size_t count;

    struct pm_myers_column column;
    size_t column_at; /* its position, if the next interval can resume it; else SIZE_MAX */
    int32_t *room;    /* for wavefronts, and free for pm_fit between calls */
};

/* The bytes of `memory` that an interval needs; a multiple of 8. */
size_t pm_interval_memory(const struct pm_gapped *search);

void pm_interval_rewind(const struct pm_gapped *search, struct pm_edit_interval *interval,
                        void *memory);

/* Fills `nearby` for the interval, reading up to a span beyond it. Exact ends are ignored, so with
 * those a distance is only a lower bound. */
pm_status pm_interval_measure(const struct pm_gapped *search, struct pm_edit_interval *interval,
                              struct pm_subject *subject);

/* ---- The filter for partial hits (edge_filter.c) ---- */

struct pm_edge_filter {
    const struct pm_shape *shape;
    uint8_t edge;
    struct pm_lengths overlaps;   /* all that the options allow */
    struct pm_edge_probe *probes; /* NULL if every overlap passes */
    size_t probe_count;
};

/* For overlaps of at least `fewest` letters, which is less than the pattern's length. */
pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter);

/* Gives the range of overlaps that may fit, or false if none does. Reads no more of the subject
 * than a partial hit can span. */
bool pm_edge_filter_run(const struct pm_edge_filter *filter, const struct pm_subject *subject,
                        struct pm_lengths *overlaps);

#endif
