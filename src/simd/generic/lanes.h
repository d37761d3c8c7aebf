/* The kernels that compare many patterns with one text; see simd/lanes.h. Included by all.h. */

enum { LANES_PER_VECTOR = 8 * WIDTH };

TARGET PM_NOINLINE pm_status report_lanes(const struct pm_lane_text *text, size_t step, size_t v,
                                          const bits *lanes)
{
    for (size_t word = 0; word < WIDTH / 8; word++)
        if ((*lanes)[word])
            PM_TRY(text->report(text->context, step, v * WIDTH / 8 + word, (*lanes)[word]));
    return PM_OK;
}

/* ---- Mismatches ---- */

/* Compares `vectors` vectors of lanes, from number `first` on, side by side. */
TARGET PM_ALWAYS_INLINE pm_status compare_vectors(const struct pm_lane_table *table,
                                                  const struct pm_lane_text *text,
                                                  const uint16_t *steps, size_t first,
                                                  size_t vectors, size_t width)
{
    const bits *counters = PARTS(table->counters) + first, *misses = PARTS(table->misses) + first;
    size_t rows = table->rows;
    for (const uint16_t *step = steps, *last = steps + text->count; step < last; step++) {
        struct errors errors[TOGETHER];
        UNROLLED
        for (size_t v = 0; v < vectors; v++) {
            UNROLLED
            for (size_t bit = 0; bit < width; bit++)
                errors[v].count[bit] = counters[bit * VECTORS_PER_BATCH + v];
            errors[v].too_many = counters[width * VECTORS_PER_BATCH + v];
        }
        const uint32_t *end = text->letters + *step + 1, *letter = end - rows;
        const bits *row = misses;
        UNROLLED_FEW
        for (; letter < end; letter += 2, row += 2 * (size_t)VECTORS_PER_BATCH) {
            UNROLLED
            for (size_t v = 0; v < vectors; v++) {
                bits upper = bits_at(row + v, (ptrdiff_t)letter[0]);
                bits lower = bits_at(row + VECTORS_PER_BATCH + v, (ptrdiff_t)letter[1]);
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
            bits passed = ~errors[v].too_many;
            PM_TRY(report_lanes(text, *step, first + v, &passed));
        }
    }
    return PM_OK;
}

TARGET PM_ALWAYS_INLINE pm_status compare_all(const struct pm_lane_table *table,
                                              const struct pm_lane_text *text,
                                              const uint16_t *steps, size_t width)
{
    for (size_t first = 0; first * LANES_PER_VECTOR < table->lanes; first += TOGETHER)
        PM_TRY(TOGETHER > 1 && (first + 1) * LANES_PER_VECTOR < table->lanes
                   ? compare_vectors(table, text, steps, first, TOGETHER, width)
                   : compare_vectors(table, text, steps, first, 1, width));
    return PM_OK;
}

TARGET static pm_status compare_lanes(const struct pm_lane_table *table,
                                      const struct pm_lane_text *text, const uint16_t *steps)
{
    PM_ASSERT(table->rows % 2 == 0);
    return table->width == 0   ? compare_all(table, text, steps, 0)
           : table->width == 2 ? compare_all(table, text, steps, 2)
                               : compare_all(table, text, steps, 4);
}

/* ---- Edits ---- */

/* As sweep_semiglobal, for vector `v` of the lanes. */
TARGET PM_ALWAYS_INLINE pm_status align_vector(const struct pm_lane_table *table,
                                               const struct pm_lane_text *text, size_t lead,
                                               size_t v, size_t width)
{
    struct difference down[PM_MOST_ROWS];
    bits excess[PM_LANE_COUNTER_BITS];
    size_t rows = table->rows;
    for (size_t row = 0; row < rows; row++)
        down[row] = (struct difference){PARTS(table->outside + row)[v], {0}};
    for (size_t bit = 0; bit < width; bit++)
        excess[bit] = PARTS(table->counters + bit)[v];
    const uint32_t *letters = text->letters - lead;
    for (size_t read = 0; read < lead + text->count; read += PM_COLUMNS_AT_A_TIME) {
        struct difference across[PM_COLUMNS_AT_A_TIME];
        const bits *columns[PM_COLUMNS_AT_A_TIME];
        bits are_near[PM_COLUMNS_AT_A_TIME], any = {0};
        UNROLLED
        for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++) {
            across[i] = (struct difference){{0}, {0}};
            columns[i] = PARTS((const uint8_t *)table->misses + letters[read + i]) + v;
        }
        for (size_t row = 0; row < rows; row++) {
            struct difference beside = down[row];
            UNROLLED
            for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
                fill_cell(columns[i][row * VECTORS_PER_BATCH], &across[i], &beside);
            down[row] = beside;
        }
        UNROLLED
        for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
            any |= are_near[i] = add_difference(excess, width, across[i]);
        if (__builtin_expect(!any_bit(any), 1))
            continue;
        for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
            if (read + i - lead < text->count) /* it wraps before the first letter */
                PM_TRY(report_lanes(text, read + i - lead, v, &are_near[i]));
    }
    return PM_OK;
}

TARGET static pm_status align_lanes(const struct pm_lane_table *table,
                                    const struct pm_lane_text *text, size_t lead)
{
    PM_ASSERT(table->rows <= PM_MOST_ROWS);
    for (size_t v = 0; v * LANES_PER_VECTOR < table->lanes; v++)
        PM_TRY(table->width == 5 ? align_vector(table, text, lead, v, 5)
                                 : align_vector(table, text, lead, v, PM_LANE_COUNTER_BITS));
    return PM_OK;
}
