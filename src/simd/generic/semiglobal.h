/* The semiglobal filter: fills each lane's whole edit-distance table, column by column, with a free
 * start in the text. Included by all.h. */

/* Adds -1, 0 or 1 to a bit-sliced number of `width` bits, and returns its sign bit. */
TARGET PM_ALWAYS_INLINE bits add_difference(bits *number, size_t width,
                                            struct difference difference)
{
    bits carry = difference.rises | difference.falls;
    UNROLLED
    for (size_t bit = 0; bit < width; bit++) {
        bits goes_on = number[bit] ^ difference.falls;
        number[bit] ^= carry;
        carry &= goes_on;
    }
    return number[width - 1];
}

/* Each cell depends on the one above, so several columns are filled side by side to keep the CPU
 * busy. Leaves in `across` the change of the last row in each column. */
TARGET PM_ALWAYS_INLINE void fill_columns(const struct pm_plane_probes *probes, const bits *column,
                                          ptrdiff_t onwards, struct difference *down,
                                          struct difference across[PM_COLUMNS_AT_A_TIME])
{
    UNROLLED
    for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
        across[i] = (struct difference){{0}, {0}};
    for (const int32_t *at = probes->at, *end = at + probes->lenient; at < end; at++, down++) {
        struct difference beside = *down;
        UNROLLED
        for (ptrdiff_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
            fill_cell(bits_at((const uint8_t *)column + i * onwards, *at), &across[i], &beside);
        *down = beside;
    }
}

TARGET PM_ALWAYS_INLINE size_t sweep_semiglobal(const struct pm_plane_probes *probes,
                                                const struct pm_steps *steps,
                                                struct difference *down, struct pm_passed *passed,
                                                struct pm_meter *meter, size_t width)
{
    size_t rows = probes->lenient, lead = rows + probes->budget, last = steps->count - 1;
    bool forwards = probes->forwards > 0;
    ptrdiff_t onwards = (ptrdiff_t)steps->column * (forwards ? 1 : -1);
    const pm_plane *start =
        steps->first - (forwards ? (ptrdiff_t)lead + 1 : (ptrdiff_t)(lead + last)) * onwards;
    struct pm_passed *out = passed;
    for (size_t v = 0; v < VECTORS_PER_BATCH; v++) {
        bits excess[PM_COUNTER_BITS]; /* distance - budget - 1, so negative where a lane passes */
        for (size_t bit = 0; bit < width; bit++)
            excess[bit] = (bits){0} - ((rows - probes->budget - 1) >> bit & 1);
        for (size_t row = 0; row < rows; row++)
            down[row] = (struct difference){~(bits){0}, {0}};
        for (size_t read = 0; read <= lead + last; read += PM_COLUMNS_AT_A_TIME) {
            struct difference across[PM_COLUMNS_AT_A_TIME];
            bits are_near[PM_COLUMNS_AT_A_TIME], any = {0};
            if (read % 256 == 0 && pm_meter_spend(meter, 256 * rows) != PM_OK)
                return SIZE_MAX;
            fill_columns(probes, PARTS(start + (ptrdiff_t)read * onwards) + v,
                         onwards * (ptrdiff_t)sizeof(pm_plane), down, across);
            UNROLLED
            for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++)
                any |= are_near[i] = add_difference(excess, width, across[i]);
            if (__builtin_expect(!any_bit(any), 1))
                continue;
            for (size_t i = 0; i < PM_COLUMNS_AT_A_TIME; i++) {
                size_t taken = read + i - lead; /* wraps before the first step */
                if (taken <= last)
                    out = note_passed(out, forwards ? taken : last - taken, v, are_near[i]);
            }
        }
    }
    return (size_t)(out - passed);
}

TARGET static size_t filter_semiglobal(const struct pm_plane_probes *probes,
                                       const struct pm_steps *steps, pm_plane *room,
                                       struct pm_passed *passed, struct pm_meter *meter)
{
    PM_ASSERT(probes->strict == 0 && probes->lenient > probes->budget);
    struct difference *down = (struct difference *)room;
    return probes->lenient < 32
               ? sweep_semiglobal(probes, steps, down, passed, meter, 6)
               : sweep_semiglobal(probes, steps, down, passed, meter, PM_COUNTER_BITS);
}
