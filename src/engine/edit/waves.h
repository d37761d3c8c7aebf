/* Alignment by furthest-reaching diagonals (Ukkonen, Information and Control 64, 1985).
 *
 * Rows are letters of the pattern, and columns letters of the text. Diagonal k holds the cells
 * whose column is their row plus k. A wave tells, for one budget of errors, the last row that an
 * alignment within it reaches on each diagonal. Every earlier cell of that diagonal is within the
 * budget too, so nothing else need be kept, and letters that match are passed at no cost.
 *
 * Where only the total counts, there is a wave for each total. Otherwise there is one for each pair
 * of mismatches and gaps. */
#ifndef PM_EDIT_WAVES_H
#define PM_EDIT_WAVES_H

#include "pattern/motif.h"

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
