/* Judges all lanes of a plane at once. A number is kept as a vector for each of its bits, and a
 * difference of -1, 0 or 1 as two. Included by all.h. */

TARGET PM_SPECIALISED bool any_bit(bits lanes)
{
    return vec_any(~vec_equal((vec)lanes, vec_repeat(0)));
}

TARGET PM_SPECIALISED struct pm_passed *note_passed(struct pm_passed *out, size_t step, size_t v,
                                                    bits lanes)
{
    for (size_t word = 0; word < WIDTH / 8; word++) {
        *out = (struct pm_passed){(uint32_t)step, (uint32_t)(v * WIDTH / 8 + word), lanes[word]};
        out += lanes[word] != 0;
    }
    return out;
}

/* ---- One cell of the edit-distance table, after Myers (J. ACM 46(3), 1999) ---- */

struct difference {
    bits rises, falls;
};

/* Turns the differences along a cell's upper and left edges into those along its lower and right
 * ones. Returns where it is one more than its neighbour on the diagonal. */
TARGET PM_SPECIALISED bits fill_cell(bits misses, struct difference *across,
                                     struct difference *down)
{
    struct difference upper = *across, left = *down;
    bits grows = misses & ~left.falls & ~upper.falls;
    *across = (struct difference){left.falls | (grows & ~left.rises), left.rises & ~grows};
    *down = (struct difference){upper.falls | (grows & ~upper.rises), upper.rises & ~grows};
    return grows;
}

/* ---- Windows ---- */

/* The counters start so that one error too many carries out of their top bit. */
struct errors {
    bits count[PM_COUNTER_BITS], too_many;
    struct difference across[2 * PM_WIDEST_BAND]; /* in the band's last row, but for its first */
};

TARGET PM_SPECIALISED bits add_two(bits *sum, bits a, bits b)
{
    bits odd = a ^ b, carry = (a & b) | (odd & *sum);
    *sum ^= odd;
    return carry;
}

TARGET PM_SPECIALISED void add_at(struct errors *errors, size_t bit, size_t width, bits carry)
{
    for (; bit < width; bit++) {
        bits before = errors->count[bit];
        errors->count[bit] ^= carry;
        carry &= before;
    }
    errors->too_many |= carry;
}

/* Where one more letter costs an error, on the diagonal that leads to the pivot. */
TARGET PM_SPECIALISED bits read_letter(struct errors *errors, const pm_plane *misses, size_t v,
                                       size_t band, ptrdiff_t onwards)
{
    const struct difference outside = {~(bits){0}, {0}};
    struct difference down = outside;
    bits costs = {0};
    _Pragma("GCC unroll 3") for (size_t cell = 0; cell <= 2 * band; cell++)
    {
        struct difference across = cell < 2 * band ? errors->across[cell] : outside;
        ptrdiff_t strayed = ((ptrdiff_t)cell - (ptrdiff_t)band) * onwards;
        bits grows = fill_cell(PARTS(misses + strayed)[v], &across, &down);
        if (cell > 0)
            errors->across[cell - 1] = across;
        if (cell == band)
            costs = grows;
    }
    return costs;
}

/* Letters are added four at a time, so that only one carry in four has to ripple. */
TARGET PM_SPECIALISED bits count_errors(const struct pm_plane_probes *probes,
                                        const pm_plane *column, size_t v, size_t width, size_t band)
{
    struct errors errors;
    size_t head_start = (size_t)pm_low_bits(width) - probes->allowance;
    errors.too_many = (bits){0};
    for (size_t bit = 0; bit < width; bit++)
        errors.count[bit] = (bits){0} - (head_start >> bit & 1);
    for (size_t cell = 0; cell < 2 * band; cell++)
        errors.across[cell] = (struct difference){{0}, {0}};
    const int32_t *at = probes->at + probes->strict, *end = at + probes->lenient;
    ptrdiff_t onwards = probes->onwards;
    for (; end - at >= 4; at += 4) {
        bits twos[2];
        UNROLLED
        for (size_t pair = 0; pair < 2; pair++) {
            bits first = read_letter(&errors, column + at[2 * pair], v, band, onwards);
            bits second = read_letter(&errors, column + at[2 * pair + 1], v, band, onwards);
            twos[pair] = add_two(&errors.count[0], first, second);
        }
        add_at(&errors, 2, width, add_two(&errors.count[1], twos[0], twos[1]));
    }
    for (; at < end; at++)
        add_at(&errors, 0, width, read_letter(&errors, column + *at, v, band, onwards));
    return errors.too_many;
}

/* `width` is that of the counters; 0 if all probes are strict. */
TARGET PM_SPECIALISED size_t sweep_windows(const struct pm_plane_probes *given,
                                           struct pm_steps steps, struct pm_passed *passed,
                                           size_t width, size_t band)
{
    const struct pm_plane_probes probes = *given; /* a copy that can stay in registers */
    struct pm_passed *out = passed;
    for (size_t step = 0; step < steps.count; step++) {
        const pm_plane *column = steps.first + step * steps.stride;
        bits failed[VECTORS_PER_BATCH], all_failed = ~(bits){0};
        FOR_EACH_VECTOR (v)
            failed[v] = (bits){0};
        for (size_t p = 0; p < probes.strict; p++)
            FOR_EACH_VECTOR (v)
                failed[v] |= PARTS(column + probes.at[p])[v];
        for (size_t v = 0; v < VECTORS_PER_BATCH && width > 0; v++)
            failed[v] |= count_errors(&probes, column, v, width, band);
        FOR_EACH_VECTOR (v)
            all_failed &= failed[v];
        if (__builtin_expect(any_bit(~all_failed), 0))
            FOR_EACH_VECTOR (v)
                out = note_passed(out, step, v, ~failed[v]);
    }
    return (size_t)(out - passed);
}

/* A copy of the loop for each common case, whose counters and band then stay in registers. */
TARGET static size_t judge_windows(const struct pm_plane_probes *probes, struct pm_steps steps,
                                   struct pm_passed *passed)
{
    size_t width = pm_top_bit(probes->allowance | 2) + 1, band = probes->band;
    if (probes->lenient == 0)
        return sweep_windows(probes, steps, passed, 0, 0);
    if (band == 0)
        return width == 2   ? sweep_windows(probes, steps, passed, 2, 0)
               : width == 3 ? sweep_windows(probes, steps, passed, 3, 0)
                            : sweep_windows(probes, steps, passed, width, 0);
    return band == 1 && width <= 3 ? sweep_windows(probes, steps, passed, 3, 1)
                                   : sweep_windows(probes, steps, passed, width, band);
}

/* ---- Stretches ---- */

/* Returns the sign. */
TARGET PM_SPECIALISED bits add_difference(bits *number, size_t width, struct difference difference)
{
    bits carry = difference.rises | difference.falls;
    for (size_t bit = 0; bit < width; bit++) {
        bits goes_on = number[bit] ^ difference.falls;
        number[bit] ^= carry;
        carry &= goes_on;
    }
    return number[width - 1];
}

/* Each cell waits for the one above, so two columns are filled side by side. */
TARGET static size_t judge_stretches(const struct pm_plane_probes *probes, struct pm_steps steps,
                                     size_t lead, pm_plane *room, struct pm_passed *passed)
{
    const int32_t *classes = probes->at;
    size_t rows = probes->lenient, width = pm_top_bit(rows) + 2;
    ptrdiff_t onwards = probes->onwards;
    size_t last = steps.count - 1;
    const pm_plane *start =
        steps.first + (onwards < 0 ? last * steps.stride : 0) - (ptrdiff_t)lead * onwards;
    struct difference *down = (struct difference *)room;
    struct pm_passed *out = passed;
    for (size_t v = 0; v < VECTORS_PER_BATCH; v++) {
        bits excess[PM_COUNTER_BITS]; /* of the last row's distance, less one, over the allowance */
        for (size_t bit = 0; bit < width; bit++)
            excess[bit] = (bits){0} - ((rows - probes->allowance - 1) >> bit & 1);
        for (size_t row = 0; row < rows; row++)
            down[row] = (struct difference){~(bits){0}, {0}};
        for (size_t read = 0; read < lead + steps.count; read += 2) {
            const pm_plane *column = start + (ptrdiff_t)read * onwards;
            struct difference across[2] = {{{0}, {0}}, {{0}, {0}}};
            for (size_t row = 0; row < rows; row++) {
                struct difference beside = down[row];
                fill_cell(PARTS(column + classes[row])[v], &across[0], &beside);
                fill_cell(PARTS(column + onwards + classes[row])[v], &across[1], &beside);
                down[row] = beside;
            }
            UNROLLED
            for (size_t i = 0; i < 2; i++) {
                bits is_near = add_difference(excess, width, across[i]);
                size_t taken = read + i - lead; /* wraps before the first pivot */
                if (__builtin_expect(taken <= last && any_bit(is_near), 0))
                    out = note_passed(out, onwards < 0 ? last - taken : taken, v, is_near);
            }
        }
    }
    return (size_t)(out - passed);
}
