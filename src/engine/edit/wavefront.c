/* Alignment by wavefronts, or furthest-reaching diagonals (Ukkonen, Information and Control 64,
 * 1985). A wavefront holds, for one number of errors, the last row that an alignment reaches on
 * each diagonal. Earlier cells of a diagonal need no more errors, so nothing else is kept.
 *
 * If only the total is limited, there is a wavefront for each total. Otherwise there is one for
 * each pair of mismatches and gaps, ordered by mismatches and then gaps. Each follows from the one
 * with a gap less, and from the one with a mismatch less, which it overwrites. */
#include "engine/edit/internal.h"

/* BORDER unreached values lie on each side of a wavefront, for the next and wider one to read. */
enum { UNREACHED = INT32_MIN / 2, BORDER = 2 };

static size_t width_of(struct pm_budget budget, size_t last_start)
{
    return last_start + 1 + 2 * (budget.gaps + BORDER);
}

size_t pm_wavefront_room(struct pm_budget budget, size_t last_start)
{
    return (pm_is_pooled(budget) ? 1 : budget.gaps + 1) * width_of(budget, last_start);
}

size_t pm_band_room(struct pm_budget budget)
{
    return pm_wavefront_room(budget, pm_band_for(budget) + 2 * budget.gaps);
}

static int32_t *wavefront_with(const struct pm_wavefront *front, size_t gaps)
{
    size_t earlier = front->is_pooled ? 0 : gaps * width_of(front->budget, front->last_start);
    return front->room + earlier + front->budget.gaps + BORDER;
}

static ptrdiff_t lowest_diagonal(const struct pm_wavefront *front, size_t gaps)
{
    return -(ptrdiff_t)pm_min(gaps, front->grid.rows);
}

static ptrdiff_t highest_diagonal(const struct pm_wavefront *front, size_t gaps)
{
    return (ptrdiff_t)pm_min(front->last_start + gaps, front->grid.columns);
}

static bool take_next_budget(struct pm_wavefront *front)
{
    const struct pm_budget *budget = &front->budget;
    if (front->gaps < budget->gaps && pm_wavefront_errors(front) < budget->total) {
        front->gaps++;
        return true;
    }
    if (front->is_pooled || front->mismatches >= pm_min(budget->mismatches, budget->total))
        return false;
    front->mismatches++;
    front->gaps = 0;
    return true;
}

static int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* Computes the present wavefront. `before` has one gap less, and may be NULL or the same array.
 * Returns whether a diagonal reaches the last row or column. */
static bool compute_wavefront(struct pm_wavefront *front, const int32_t *before)
{
    const struct pm_grid grid = front->grid;
    int32_t *reach = front->reach, left = UNREACHED;
    size_t work = 0;
    bool has_arrived = false;
    for (ptrdiff_t diagonal = front->low; diagonal <= front->high; diagonal++) {
        int32_t from = front->mismatches ? reach[diagonal] + 1 : 0;
        if (before) {
            int32_t same = before[diagonal];
            from = larger(larger(from, same + front->is_pooled),
                          larger(left, before[diagonal + 1] + 1));
            left = same;
        }
        size_t end = pm_min(grid.rows, grid.columns - (size_t)diagonal);
        size_t row = pm_min((size_t)from, end);
        size_t matches = pm_matches_from(&grid, row, row + (size_t)diagonal, end - row);
        reach[diagonal] = (int32_t)(row + matches);
        has_arrived |= row + matches == end;
        work += 4 + matches;
    }
    for (ptrdiff_t beyond = 1; beyond <= BORDER; beyond++)
        reach[front->low - beyond] = reach[front->high + beyond] = UNREACHED;
    grid.subject->meter.unchecked_work += work;
    return has_arrived;
}

pm_status pm_wavefront_next(struct pm_wavefront *front)
{
    bool has_arrived = false;
    while (!has_arrived) {
        const int32_t *before = front->reach;
        if (before && !take_next_budget(front))
            return PM_DONE;
        front->reach = wavefront_with(front, front->gaps);
        front->low = lowest_diagonal(front, front->gaps);
        front->high = highest_diagonal(front, front->gaps);
        has_arrived = compute_wavefront(front, front->gaps ? before : NULL);
        PM_TRY(pm_meter_spend(&front->grid.subject->meter, 0));
    }
    return PM_OK;
}

ptrdiff_t pm_wavefront_final_reach(const struct pm_wavefront *front, size_t gaps,
                                   ptrdiff_t diagonal)
{
    PM_ASSERT(gaps <= front->budget.gaps && (!front->is_pooled || gaps == front->gaps));
    return diagonal < lowest_diagonal(front, gaps) || diagonal > highest_diagonal(front, gaps)
               ? -1
               : wavefront_with(front, gaps)[diagonal];
}
