/* Computes the least distance at each endpoint of an interval of the text.
 *
 * Myers' algorithm gives the edit distance. If mismatches and gaps have separate limits, and the
 * distance exceeds either, wavefronts find what is possible within both. Wavefronts alone serve
 * short intervals of a long pattern with few errors: they drop a false candidate at once, and
 * follow a true one in linear time. */
#include "engine/edit/internal.h"

enum { OUT_OF_REACH = INT32_MAX };

pm_status pm_gapped_build(struct pm_arena *arena, const struct pm_motif *motif,
                          struct pm_gapped *search)
{
    search->by_starts = pm_goes_by_starts(motif);
    search->span = motif->longest + motif->budget.gaps;
    /* An interval that is read backwards needs a span of lead-in, so allow long ones. */
    search->longest_interval = pm_min(16 * search->span, 2 * search->span + (1 << 17));
    struct pm_budget budget = motif->budget;
    uint64_t wavefronts =
        (budget.total + 1) * (uint64_t)(pm_is_pooled(budget) ? 1 : budget.gaps + 1);
    bool are_wavefronts_few =
        search->span > 128 && wavefronts * (8 + 6 * (uint64_t)budget.gaps) < search->span;
    search->longest_by_wavefronts =
        are_wavefronts_few ? pm_max(pm_band_for(budget), search->span / 32) : 0;
    PM_TRY(pm_shape_of(arena, motif, &search->shape));
    return pm_myers_table_build(arena, motif, search->shape.at, search->by_starts, &search->table);
}

static bool needs_wavefronts(const struct pm_shape *shape)
{
    return !pm_is_pooled(shape->budget) && !pm_has_exact_end(shape);
}

size_t pm_interval_memory(const struct pm_gapped *search)
{
    struct pm_budget budget = search->shape.budget;
    size_t values = needs_wavefronts(&search->shape) || search->longest_by_wavefronts
                        ? pm_band_room(budget)
                        : pm_fit_room(budget);
    return search->table.words * sizeof(struct pm_myers_word) +
           search->longest_interval * sizeof(struct pm_near_endpoint) + (values + 1) / 2 * 8;
}

void pm_interval_rewind(const struct pm_gapped *search, struct pm_edit_interval *interval,
                        void *memory)
{
    interval->from = interval->until = interval->count = 0;
    interval->column_at = SIZE_MAX;
    interval->column.words = memory;
    interval->nearby = (struct pm_near_endpoint *)(interval->column.words + search->table.words);
    interval->room = (int32_t *)(interval->nearby + search->longest_interval);
}

/* ---- The edit distance ---- */

static const uint64_t *row_at(const struct pm_myers_table *table, const struct pm_subject *subject,
                              size_t position)
{
    size_t code = subject->codes ? subject->codes[position] : 0;
    size_t row = code ? table->first_coded_row + code - 1 : table->row_of[subject->bytes[position]];
    return table->rows + row * table->words;
}

/* Runs Myers' algorithm from `at` to `stop`, and lists the endpoints within the budget. */
PM_ALWAYS_INLINE pm_status read_letters(const struct pm_gapped *search,
                                        struct pm_edit_interval *interval,
                                        struct pm_subject *subject, size_t at, size_t stop,
                                        bool backwards, bool is_one_word)
{
    const struct pm_myers_table *table = &search->table;
    const uint8_t *text = subject->bytes;
    size_t budget = search->shape.budget.total, from = interval->from, count = 0;
    size_t endpoints = interval->until - from, letters = backwards ? at - stop : stop - at;
    unsigned last_bit = (unsigned)table->length - 1;
    struct pm_myers_word word = interval->column.words[0];
    while (at != stop) {
        size_t position = backwards ? --at : at++, distance;
        if (is_one_word) {
            pm_myers_step(&word, table->rows[table->row_of[text[position]]], 0, last_bit);
            distance = word.bottom;
        } else {
            distance = pm_myers_advance(table, &interval->column, row_at(table, subject, position),
                                        budget);
            PM_TRY(pm_meter_spend(&subject->meter, 4 * interval->column.live));
        }
        if (distance <= budget && at - from < endpoints)
            interval->nearby[count++] =
                (struct pm_near_endpoint){(uint32_t)(at - from), (uint32_t)distance};
    }
    interval->count = count;
    if (!is_one_word)
        return PM_OK;
    interval->column.words[0] = word;
    return pm_meter_spend(&subject->meter, 4 * letters);
}

static pm_status list_ends(const struct pm_gapped *search, struct pm_edit_interval *interval,
                           struct pm_subject *subject)
{
    size_t at = pm_sub_sat(interval->from, search->span), stop = interval->until - 1;
    if (interval->column_at >= at && interval->column_at < interval->from)
        at = interval->column_at;
    else
        pm_myers_begin(&search->table, &interval->column, search->shape.budget.total);
    interval->column_at = stop;
    return search->table.words == 1
               ? read_letters(search, interval, subject, at, stop, false, true)
               : read_letters(search, interval, subject, at, stop, false, false);
}

static pm_status list_starts(const struct pm_gapped *search, struct pm_edit_interval *interval,
                             struct pm_subject *subject)
{
    size_t at = pm_min(interval->until - 1 + search->span, subject->size), stop = interval->from;
    pm_myers_begin(&search->table, &interval->column, search->shape.budget.total);
    PM_TRY(search->table.words == 1
               ? read_letters(search, interval, subject, at, stop, true, true)
               : read_letters(search, interval, subject, at, stop, true, false));
    for (size_t i = 0; i < interval->count / 2; i++) {
        struct pm_near_endpoint later = interval->nearby[i];
        interval->nearby[i] = interval->nearby[interval->count - 1 - i];
        interval->nearby[interval->count - 1 - i] = later;
    }
    return PM_OK;
}

/* ---- By wavefronts ---- */

static pm_status measure_band(const struct pm_gapped *search,
                              const struct pm_edit_interval *interval, struct pm_subject *subject,
                              struct pm_near_endpoint *first, struct pm_near_endpoint *last)
{
    const struct pm_shape *shape = &search->shape;
    bool backwards = search->by_starts;
    size_t lowest = interval->from + first->offset, highest = interval->from + last->offset;
    size_t columns =
        pm_min(highest - lowest + search->span, backwards ? subject->size - lowest : highest);
    size_t origin = backwards ? lowest + columns : highest - columns;
    const struct pm_element *const *pattern = shape->at + (backwards ? shape->length : 0);
    struct pm_grid grid = {pattern, subject, origin, shape->length, columns, backwards};
    for (struct pm_near_endpoint *each = first; each <= last; each++)
        each->distance = OUT_OF_REACH;

    struct pm_wavefront front;
    pm_status status;
    pm_wavefront_begin(&front, grid, shape->budget,
                       pm_sub_sat(columns + shape->budget.gaps, shape->length), interval->room);
    while ((status = pm_wavefront_next(&front)) == PM_OK) {
        for (struct pm_near_endpoint *each = first; each <= last; each++) {
            size_t endpoint = interval->from + each->offset;
            if (pm_wavefront_reaches(&front, grid.rows,
                                     backwards ? grid.origin - endpoint : endpoint - grid.origin))
                each->distance = (uint32_t)pm_min(each->distance, pm_wavefront_errors(&front));
        }
    }
    return status == PM_DONE ? PM_OK : status;
}

/* Measures the listed endpoints whose distance is above `sure`, and drops those over budget. */
static pm_status measure_by_wavefronts(const struct pm_gapped *search,
                                       struct pm_edit_interval *interval,
                                       struct pm_subject *subject, size_t sure)
{
    struct pm_budget budget = search->shape.budget;
    size_t band = pm_band_for(budget);
    struct pm_near_endpoint *end = interval->nearby + interval->count;
    for (struct pm_near_endpoint *first = interval->nearby; first < end; first++) {
        if (first->distance <= sure)
            continue;
        /* A band also pays for the endpoints that it skips, so it ends at a wide hole. */
        struct pm_near_endpoint *last = first;
        while (last + 1 < end && last[1].offset - first->offset < band &&
               last[1].offset - last->offset <= 2 * budget.gaps)
            last++;
        PM_TRY(measure_band(search, interval, subject, first, last));
        first = last;
    }
    interval->count = 0;
    for (const struct pm_near_endpoint *each = interval->nearby; each < end; each++)
        if (each->distance != OUT_OF_REACH)
            interval->nearby[interval->count++] = *each;
    return PM_OK;
}

pm_status pm_interval_measure(const struct pm_gapped *search, struct pm_edit_interval *interval,
                              struct pm_subject *subject)
{
    struct pm_budget budget = search->shape.budget;
    size_t endpoints = interval->until - interval->from;
    PM_ASSERT(endpoints <= search->longest_interval);
    if (endpoints <= search->longest_by_wavefronts) {
        for (interval->count = 0; interval->count < endpoints; interval->count++)
            interval->nearby[interval->count] =
                (struct pm_near_endpoint){(uint32_t)interval->count, OUT_OF_REACH};
        return measure_by_wavefronts(search, interval, subject, 0);
    }
    PM_TRY((search->by_starts ? list_starts : list_ends)(search, interval, subject));
    return interval->count && needs_wavefronts(&search->shape)
               ? measure_by_wavefronts(search, interval, subject,
                                       pm_min(budget.mismatches, budget.gaps))
               : PM_OK;
}
