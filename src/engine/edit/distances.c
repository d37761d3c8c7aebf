/* Myers' algorithm gives the edit distance. Where mismatches and gaps have limits of their own,
 * and that distance exceeds either, waves find out what is possible within both.
 *
 * Waves also judge the few pivots of a long pattern with few errors. They give a false candidate up
 * at once, and follow a true one in linear time. */
#include "engine/edit/edit.h"
#include "engine/edit/internal.h"

enum { OUT_OF_REACH = INT32_MAX };

pm_status pm_gapped_build(struct pm_arena *arena, const struct pm_motif *motif,
                          struct pm_gapped *search)
{
    search->by_starts = pm_goes_by_starts(motif);
    search->span = motif->longest + motif->budget.gaps;
    /* Read backwards, each stretch takes a span to get going. */
    search->longest_stretch = pm_min(16 * search->span, 2 * search->span + (1 << 17));
    struct pm_budget budget = motif->budget;
    uint64_t waves = (budget.total + 1) * (uint64_t)(pm_is_pooled(budget) ? 1 : budget.gaps + 1);
    bool are_waves_few =
        search->span > 128 && waves * (8 + 6 * (uint64_t)budget.gaps) < search->span;
    search->longest_by_waves = are_waves_few ? pm_max(pm_band_for(budget), search->span / 32) : 0;
    PM_TRY(pm_shape_of(arena, motif, &search->shape));
    return pm_myers_table_build(arena, motif, search->shape.at, search->by_starts, &search->table);
}

static bool needs_waves(const struct pm_shape *shape)
{
    return !pm_is_pooled(shape->budget) && !pm_has_exact_end(shape);
}

size_t pm_stretch_memory(const struct pm_gapped *search)
{
    struct pm_budget budget = search->shape.budget;
    size_t values = needs_waves(&search->shape) || search->longest_by_waves ? pm_band_room(budget)
                                                                            : pm_fit_room(budget);
    return search->table.words * sizeof(struct pm_myers_word) +
           search->longest_stretch * sizeof(struct pm_near_pivot) + (values + 1) / 2 * 8;
}

void pm_stretch_rewind(const struct pm_gapped *search, struct pm_stretch *stretch, void *memory)
{
    stretch->from = stretch->until = stretch->count = 0;
    stretch->column_at = SIZE_MAX;
    stretch->column.words = memory;
    stretch->nearby = (struct pm_near_pivot *)(stretch->column.words + search->table.words);
    stretch->room = (int32_t *)(stretch->nearby + search->longest_stretch);
}

/* ---- The edit distance ---- */

PM_ALWAYS_INLINE pm_status read_letters(const struct pm_gapped *search, struct pm_stretch *stretch,
                                        struct pm_subject *subject, size_t at, size_t stop,
                                        bool backwards, bool is_one_word)
{
    const struct pm_myers_table *table = &search->table;
    const uint8_t *text = subject->bytes;
    size_t budget = search->shape.budget.total, from = stretch->from, count = 0;
    size_t pivots = stretch->until - from, letters = backwards ? at - stop : stop - at;
    unsigned last_bit = (unsigned)table->length - 1;
    struct pm_myers_word word = stretch->column.words[0];
    while (at != stop) {
        size_t position = backwards ? --at : at++, distance;
        if (is_one_word) {
            pm_myers_step(&word, table->rows[table->row_of[text[position]]], 0, last_bit);
            distance = word.bottom;
        } else {
            distance = pm_myers_advance(table, &stretch->column,
                                        pm_myers_row(table, subject, position), budget);
            PM_TRY(pm_meter_spend(&subject->meter, 4 * stretch->column.live));
        }
        if (distance <= budget && at - from < pivots)
            stretch->nearby[count++] =
                (struct pm_near_pivot){(uint32_t)(at - from), (uint32_t)distance};
    }
    stretch->count = count;
    if (!is_one_word)
        return PM_OK;
    stretch->column.words[0] = word;
    return pm_meter_spend(&subject->meter, 4 * letters);
}

static pm_status list_ends(const struct pm_gapped *search, struct pm_stretch *stretch,
                           struct pm_subject *subject)
{
    size_t at = pm_sub_sat(stretch->from, search->span), stop = stretch->until - 1;
    if (stretch->column_at >= at && stretch->column_at < stretch->from)
        at = stretch->column_at;
    else
        pm_myers_begin(&search->table, &stretch->column, search->shape.budget.total);
    stretch->column_at = stop;
    return search->table.words == 1
               ? read_letters(search, stretch, subject, at, stop, false, true)
               : read_letters(search, stretch, subject, at, stop, false, false);
}

static pm_status list_starts(const struct pm_gapped *search, struct pm_stretch *stretch,
                             struct pm_subject *subject)
{
    size_t at = pm_min(stretch->until - 1 + search->span, subject->size), stop = stretch->from;
    pm_myers_begin(&search->table, &stretch->column, search->shape.budget.total);
    PM_TRY(search->table.words == 1
               ? read_letters(search, stretch, subject, at, stop, true, true)
               : read_letters(search, stretch, subject, at, stop, true, false));
    for (size_t i = 0; i < stretch->count / 2; i++) {
        struct pm_near_pivot later = stretch->nearby[i];
        stretch->nearby[i] = stretch->nearby[stretch->count - 1 - i];
        stretch->nearby[stretch->count - 1 - i] = later;
    }
    return PM_OK;
}

/* ---- By waves ---- */

static pm_status measure_band(const struct pm_gapped *search, const struct pm_stretch *stretch,
                              struct pm_subject *subject, struct pm_near_pivot *first,
                              struct pm_near_pivot *last)
{
    const struct pm_shape *shape = &search->shape;
    bool backwards = search->by_starts;
    size_t lowest = stretch->from + first->offset, highest = stretch->from + last->offset;
    size_t columns =
        pm_min(highest - lowest + search->span, backwards ? subject->size - lowest : highest);
    struct pm_grid grid = {shape->at + (backwards ? shape->length : 0),
                           subject,
                           backwards ? lowest + columns : highest - columns,
                           shape->length,
                           columns,
                           backwards};
    for (struct pm_near_pivot *each = first; each <= last; each++)
        each->distance = OUT_OF_REACH;

    struct pm_waves waves;
    pm_status status;
    pm_waves_begin(&waves, grid, shape->budget,
                   pm_sub_sat(columns + shape->budget.gaps, shape->length), stretch->room);
    while ((status = pm_waves_next(&waves)) == PM_OK) {
        for (struct pm_near_pivot *each = first; each <= last; each++) {
            size_t pivot = stretch->from + each->offset;
            if (pm_wave_reaches(&waves, grid.rows,
                                backwards ? grid.origin - pivot : pivot - grid.origin))
                each->distance = (uint32_t)pm_min(each->distance, pm_wave_errors(&waves));
        }
    }
    return status == PM_DONE ? PM_OK : status;
}

/* Measures the listed pivots whose distance is above `sure`, and drops those out of reach. */
static pm_status measure_by_waves(const struct pm_gapped *search, struct pm_stretch *stretch,
                                  struct pm_subject *subject, size_t sure)
{
    struct pm_budget budget = search->shape.budget;
    size_t band = pm_band_for(budget);
    struct pm_near_pivot *end = stretch->nearby + stretch->count;
    for (struct pm_near_pivot *first = stretch->nearby; first < end; first++) {
        if (first->distance <= sure)
            continue;
        /* A band pays for the pivots that it passes over, so it ends at a wide hole. */
        struct pm_near_pivot *last = first;
        while (last + 1 < end && last[1].offset - first->offset < band &&
               last[1].offset - last->offset <= 2 * budget.gaps)
            last++;
        PM_TRY(measure_band(search, stretch, subject, first, last));
        first = last;
    }
    stretch->count = 0;
    for (const struct pm_near_pivot *each = stretch->nearby; each < end; each++)
        if (each->distance != OUT_OF_REACH)
            stretch->nearby[stretch->count++] = *each;
    return PM_OK;
}

pm_status pm_stretch_judge(const struct pm_gapped *search, struct pm_stretch *stretch,
                           struct pm_subject *subject)
{
    struct pm_budget budget = search->shape.budget;
    size_t pivots = stretch->until - stretch->from;
    if (pivots <= search->longest_by_waves) {
        for (stretch->count = 0; stretch->count < pivots; stretch->count++)
            stretch->nearby[stretch->count] =
                (struct pm_near_pivot){(uint32_t)stretch->count, OUT_OF_REACH};
        return measure_by_waves(search, stretch, subject, 0);
    }
    PM_TRY((search->by_starts ? list_starts : list_ends)(search, stretch, subject));
    return stretch->count && needs_waves(&search->shape)
               ? measure_by_waves(search, stretch, subject, pm_min(budget.mismatches, budget.gaps))
               : PM_OK;
}
