/* The Hamming and banded filters: bit-sliced counters add up the mismatches of each window, or its
 * edits within a band of diagonals. Included by all.h. */

/* The vectors that are filtered side by side. More would not fit the registers. */
enum { TOGETHER = VECTORS_PER_BATCH > 1 ? 2 : 1 };

#define FOR_TOGETHER(v) UNROLLED for (size_t v = 0; (v) < TOGETHER; (v)++)

/* The counters start so that one error too many carries out of their top bit. */
struct errors {
    bits count[PM_COUNTER_BITS], too_many;
    struct difference across[2 * PM_WIDEST_BAND]; /* between the cells of the band's last row */
};

/* A full adder: adds `a` and `b` to `*sum`, and returns the carry. */
TARGET PM_ALWAYS_INLINE bits add_two(bits *sum, bits a, bits b)
{
#if defined(TERNARY)
    enum { TWO_OR_MORE = 0xe8, ODD = 0x96 };
    bits carry = TERNARY(a, b, *sum, TWO_OR_MORE);
    *sum = TERNARY(a, b, *sum, ODD);
#else
    bits odd = a ^ b, carry = (a & b) | (odd & *sum);
    *sum ^= odd;
#endif
    return carry;
}

TARGET PM_ALWAYS_INLINE void add_at(struct errors *errors, size_t bit, size_t width, bits carry)
{
    UNROLLED_FEW
    for (; bit < width; bit++) {
        bits before = errors->count[bit];
        errors->count[bit] ^= carry;
        carry &= before;
    }
    errors->too_many |= carry;
}

/* Returns the lanes in which one more letter of the pattern adds an error, on the diagonal that
 * leads to the seed. `onwards` is the bytes to the next column in that direction. */
TARGET PM_ALWAYS_INLINE bits read_letter(struct errors *errors, const bits *column, ptrdiff_t at,
                                         size_t band, ptrdiff_t onwards)
{
    if (band == 0)
        return bits_at(column, at);
    const struct difference outside = {~(bits){0}, {0}};
    struct difference down = outside;
    bits costs = {0};
    UNROLLED
    for (size_t cell = 0; cell <= 2 * band; cell++) {
        struct difference across = cell < 2 * band ? errors->across[cell] : outside;
        bits misses = bits_at(column, at + ((ptrdiff_t)cell - (ptrdiff_t)band) * onwards), grows;
        if (cell == 0) { /* at the edges, most of fill_cell falls away */
            grows = misses & ~across.falls;
            down =
                (struct difference){across.falls | (grows & ~across.rises), across.rises & ~grows};
        } else if (cell == 2 * band) {
            grows = misses & ~down.falls;
            across = (struct difference){down.falls | (grows & ~down.rises), down.rises & ~grows};
        } else {
            grows = fill_cell(misses, &across, &down);
        }
        if (cell > 0)
            errors->across[cell - 1] = across;
        if (cell == band)
            costs = grows;
    }
    return costs;
}

/* Letters are added several at a time, so that few carries have to ripple. */
TARGET PM_ALWAYS_INLINE void read_letters(struct errors *errors, size_t vectors, const bits *column,
                                          const int32_t *at, size_t count, size_t width,
                                          size_t band, ptrdiff_t onwards)
{
    const int32_t *end = at + count;
    UNROLLED
    for (size_t cell = 0; cell < 2 * band; cell++)
        errors->across[cell] = (struct difference){{0}, {0}};
    for (const int32_t *stop = end - count % 4; band == 0 && at < stop; at += 4) {
        UNROLLED
        for (size_t v = 0; v < vectors; v++) {
            bits *sums = errors[v].count;
            bits first = add_two(sums, bits_at(column + v, at[0]), bits_at(column + v, at[1]));
            bits second = add_two(sums, bits_at(column + v, at[2]), bits_at(column + v, at[3]));
            add_at(&errors[v], 2, width, add_two(sums + 1, first, second));
        }
    }
    for (; band == 1 && end - at >= 2; at += 2) {
        bits first = read_letter(errors, column, at[0], band, onwards);
        bits second = read_letter(errors, column, at[1], band, onwards);
        add_at(errors, 1, width, add_two(errors->count, first, second));
    }
    for (; at < end; at++) {
        UNROLLED
        for (size_t v = 0; v < vectors; v++)
            add_at(&errors[v], 0, width, read_letter(&errors[v], column + v, *at, band, onwards));
    }
}

TARGET PM_ALWAYS_INLINE void begin_count(struct errors *errors, size_t budget, size_t width)
{
    size_t head_start = (size_t)pm_low_bits(width) - budget;
    errors->too_many = (bits){0};
    UNROLLED_FEW
    for (size_t bit = 0; bit < width; bit++)
        errors->count[bit] = (bits){0} - (head_start >> bit & 1);
}

TARGET PM_ALWAYS_INLINE bool all_failed(const struct errors errors[TOGETHER])
{
    bits all = errors[0].too_many & errors[TOGETHER - 1].too_many;
    return !any_bit(~all);
}

/* Filters TOGETHER vectors of lanes at one step. Returns false if no lane passes. */
TARGET PM_ALWAYS_INLINE bool filter_step(const struct pm_plane_probes *probes, const bits *column,
                                         size_t width, size_t band, ptrdiff_t onwards,
                                         struct errors errors[TOGETHER])
{
    const int32_t *at = probes->at;
    FOR_TOGETHER (v)
        begin_count(&errors[v], probes->budget, width);
    for (const int32_t *end = at + probes->strict; at < end; at++)
        FOR_TOGETHER (v)
            errors[v].too_many |= bits_at(column + v, *at);
    if (width > 0 && band == 0) {
        read_letters(errors, TOGETHER, column, at, probes->decisive, width, 0, 0);
        if (__builtin_expect(all_failed(errors), 1))
            return false;
        read_letters(errors, TOGETHER, column, at + probes->decisive,
                     probes->lenient - probes->decisive, width, 0, 0);
    }
    for (size_t v = 0; v < TOGETHER && band > 0; v++) {
        struct errors own = errors[v];
        for (size_t side = 0; side < 2; side++)
            read_letters(&own, 1, column + v, at + side * probes->forwards,
                         side ? probes->lenient - probes->forwards : probes->forwards, width, band,
                         side ? -onwards : onwards);
        errors[v].too_many = own.too_many;
    }
    return !all_failed(errors);
}

/* `width` is the bits of a counter, or 0 if all probes are strict. */
TARGET PM_ALWAYS_INLINE size_t sweep_windows(const struct pm_plane_probes *given,
                                             const struct pm_steps *steps, struct pm_passed *passed,
                                             size_t width, size_t band)
{
    const struct pm_plane_probes probes = *given; /* a copy that can stay in registers */
    const pm_plane *column = steps->first;
    ptrdiff_t onwards = (ptrdiff_t)(steps->column * sizeof *column);
    size_t count = steps->count, stride = steps->stride;
    struct pm_passed *out = passed;
    for (size_t step = 0; step < count; step++, column += stride) {
        for (size_t first = 0; first < VECTORS_PER_BATCH; first += TOGETHER) {
            struct errors errors[TOGETHER];
            if (__builtin_expect(
                    filter_step(&probes, PARTS(column) + first, width, band, onwards, errors), 0))
                FOR_TOGETHER (v)
                    out = note_passed(out, step, first + v, ~errors[v].too_many);
        }
    }
    return (size_t)(out - passed);
}

#define DEFINE_WINDOWS(name, width, band)                                                          \
    TARGET PM_NOINLINE size_t name(const struct pm_plane_probes *probes,                           \
                                   const struct pm_steps *steps, struct pm_passed *passed)         \
    {                                                                                              \
        return sweep_windows(probes, steps, passed, width, band);                                  \
    }

/* A copy of the loop for each band and each common width, so that counters stay in registers. */
DEFINE_WINDOWS(exact_windows, 0, 0)
DEFINE_WINDOWS(windows_within_3, 2, 0)
DEFINE_WINDOWS(windows_within_7, 3, 0)
DEFINE_WINDOWS(any_windows, pm_top_bit(probes->budget) + 1, 0)
DEFINE_WINDOWS(band_of_1, PM_BAND_COUNTER_BITS, 1)
DEFINE_WINDOWS(band_of_2, PM_BAND_COUNTER_BITS, 2)
DEFINE_WINDOWS(band_of_3, PM_BAND_COUNTER_BITS, 3)
DEFINE_WINDOWS(band_of_4, PM_BAND_COUNTER_BITS, 4)
DEFINE_WINDOWS(band_of_5, PM_BAND_COUNTER_BITS, 5)

static size_t filter_windows(const struct pm_plane_probes *probes, const struct pm_steps *steps,
                             struct pm_passed *passed)
{
    static size_t (*const bands[PM_WIDEST_BAND])(const struct pm_plane_probes *,
                                                 const struct pm_steps *, struct pm_passed *) = {
        band_of_1, band_of_2, band_of_3, band_of_4, band_of_5};
    PM_ASSERT(probes->band <= PM_WIDEST_BAND);
    PM_ASSERT(probes->band == 0 || probes->budget < 1 << PM_BAND_COUNTER_BITS);
    return (probes->lenient == 0  ? exact_windows
            : probes->band > 0    ? bands[probes->band - 1]
            : probes->budget <= 3 ? windows_within_3
            : probes->budget <= 7 ? windows_within_7
                                  : any_windows)(probes, steps, passed);
}
