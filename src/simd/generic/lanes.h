/* The kernels that compare many patterns with one text; see simd/lanes.h. Included by all.h. */

enum { LANES_PER_VECTOR = 8 * WIDTH };

/* `passed` has a bit for each lane of `words` words, from word `first` on. */
TARGET PM_NOINLINE pm_status report_lanes(const struct pm_lane_text *text, size_t step,
                                          size_t first, const uint64_t *passed, size_t words)
{
    for (size_t word = 0; word < words && step < text->count; word++)
        if (passed[word])
            PM_TRY(text->report(text->context, step, first + word, passed[word]));
    return PM_OK;
}

TARGET PM_ALWAYS_INLINE const uint8_t *planes_of(const void *row, uint16_t letter)
{
    return (const uint8_t *)row + (size_t)letter * PM_LETTER_UNIT;
}

/* ---- Mismatches ---- */

/* Compares `vectors` vectors of lanes, from number `first` on, side by side. */
TARGET PM_ALWAYS_INLINE pm_status compare_vectors(const struct pm_lane_table *table,
                                                  const struct pm_lane_text *text,
                                                  const uint16_t *steps, size_t count, size_t first,
                                                  size_t vectors, size_t width)
{
    const bits *counters = PARTS(table->counters) + first, *misses = PARTS(table->misses) + first;
    size_t rows = table->rows;
    for (size_t i = 0; i < count; i++) {
        size_t step = steps ? steps[i] : i;
        struct errors errors[TOGETHER];
        UNROLLED
        for (size_t v = 0; v < vectors; v++) {
            UNROLLED
            for (size_t bit = 0; bit < width; bit++)
                errors[v].count[bit] = counters[bit * VECTORS_PER_BATCH + v];
            errors[v].too_many = counters[width * VECTORS_PER_BATCH + v];
        }
        const uint16_t *end = text->letters + step + 1, *letter = end - rows;
        const bits *row = misses;
        UNROLLED_FEW
        for (; letter < end; letter += 2, row += 2 * (size_t)VECTORS_PER_BATCH) {
            UNROLLED
            for (size_t v = 0; v < vectors; v++) {
                bits upper = *PARTS(planes_of(row + v, letter[0]));
                bits lower = *PARTS(planes_of(row + VECTORS_PER_BATCH + v, letter[1]));
                if (width == 0)
                    errors[v].too_many |= upper | lower;
                else
                    add_at(&errors[v], 1, width, add_two(errors[v].count, upper, lower));
            }
        }
        if (__builtin_expect(!any_bit(~(errors[0].too_many & errors[vectors - 1].too_many)), 1))
            continue;
        UNROLLED
        for (size_t v = 0; v < vectors; v++) {
            uint64_t passed[WORDS];
            *PARTS(passed) = ~errors[v].too_many;
            PM_TRY(report_lanes(text, step, (first + v) * WORDS, passed, WORDS));
        }
    }
    return PM_OK;
}

TARGET PM_ALWAYS_INLINE pm_status compare_all(const struct pm_lane_table *table,
                                              const struct pm_lane_text *text,
                                              const uint16_t *steps, size_t count, size_t width)
{
    for (size_t first = 0; first * LANES_PER_VECTOR < table->lanes; first += TOGETHER)
        PM_TRY(TOGETHER > 1 && (first + 1) * LANES_PER_VECTOR < table->lanes
                   ? compare_vectors(table, text, steps, count, first, TOGETHER, width)
                   : compare_vectors(table, text, steps, count, first, 1, width));
    return PM_OK;
}

TARGET static pm_status compare_lanes(const struct pm_lane_table *table,
                                      const struct pm_lane_text *text, const uint16_t *steps,
                                      size_t count)
{
    PM_ASSERT(table->rows % 2 == 0);
    return table->width == 0   ? compare_all(table, text, steps, count, 0)
           : table->width == 2 ? compare_all(table, text, steps, count, 2)
                               : compare_all(table, text, steps, count, 4);
}

/* ---- Edits ---- */

/* Lanes that fill at most half a vector are taken twice, for two halves of the text. */
TARGET PM_ALWAYS_INLINE bits load_lanes(const void *low, const void *high, bool is_halved)
{
#if defined(HAS_HALVES)
    if (is_halved)
        return (bits)vec_load_halves(low, high);
#endif
    (void)high, (void)is_halved;
    return *PARTS(low);
}

/* As sweep_semiglobal, for vector `v` of the lanes. It reads `columns` letters from `-lead` on, and
 * if `shift` is not 0, as many that lie so much later. */
TARGET PM_ALWAYS_INLINE pm_status align_vector(const struct pm_lane_table *table,
                                               const struct pm_lane_text *text, size_t lead,
                                               size_t columns, size_t shift, size_t v, size_t width,
                                               bool is_halved)
{
    struct difference down[PM_MOST_ROWS];
    bits excess[PM_LANE_COUNTER_BITS];
    size_t rows = table->rows;
    for (size_t row = 0; row < rows; row++) {
        const bits *real = PARTS(table->outside + row) + v;
        down[row] = (struct difference){load_lanes(real, real, is_halved), {0}};
    }
    for (size_t bit = 0; bit < width; bit++) {
        const bits *start = PARTS(table->counters + bit) + v;
        excess[bit] = load_lanes(start, start, is_halved);
    }
    for (size_t read = 0; read < columns; read += PM_COLUMNS_AT_A_TIME) {
        const uint16_t *letters = text->letters - lead + read;
        struct difference across[PM_COLUMNS_AT_A_TIME];
        bits are_near[PM_COLUMNS_AT_A_TIME], any = {0};
        UNROLLED
        for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
            across[i] = (struct difference){{0}, {0}};
        for (size_t row = 0; row < rows; row++) {
            const bits *misses = PARTS(table->misses + row) + v;
            struct difference beside = down[row];
            UNROLLED
            for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
                fill_cell(load_lanes(planes_of(misses, letters[i]),
                                     planes_of(misses, letters[shift + i]), is_halved),
                          &across[i], &beside);
            down[row] = beside;
        }
        UNROLLED
        for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
            any |= are_near[i] = add_difference(excess, width, across[i]);
        if (__builtin_expect(!any_bit(any), 1))
            continue;
        for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++) {
            size_t step = read + i - lead, words = WORDS >> is_halved; /* it wraps in the lead */
            uint64_t passed[WORDS];
            *PARTS(passed) = are_near[i];
            PM_TRY(report_lanes(text, step, v * WORDS, passed, words));
            PM_TRY(report_lanes(text, step + shift, 0, passed + words, WORDS - words));
        }
    }
    return PM_OK;
}

TARGET PM_ALWAYS_INLINE pm_status align_all(const struct pm_lane_table *table,
                                            const struct pm_lane_text *text, size_t lead,
                                            size_t width)
{
    size_t all = lead + text->count;
#if defined(HAS_HALVES)
    size_t half = pm_round_up((all + table->reach + 1) / 2, PM_COLUMNS_AT_A_TIME);
    if (table->lanes <= LANES_PER_VECTOR / 2 && half < all)
        return align_vector(table, text, lead, half, all - half, 0, width, true);
#endif
    for (size_t v = 0; v * LANES_PER_VECTOR < table->lanes; v++)
        PM_TRY(align_vector(table, text, lead, all, 0, v, width, false));
    return PM_OK;
}

TARGET static pm_status align_lanes(const struct pm_lane_table *table,
                                    const struct pm_lane_text *text, size_t lead)
{
    PM_ASSERT(table->rows <= PM_MOST_ROWS);
    return table->width == 5 ? align_all(table, text, lead, 5)
                             : align_all(table, text, lead, PM_LANE_COUNTER_BITS);
}
