/* From letters to columns of bit planes. Included by all.h. */

/* A vector again, as words of 64 bits. It can lie anywhere, and stand for a part of a plane. */
typedef uint64_t bits __attribute__((vector_size(WIDTH), aligned(1), may_alias));

#define PARTS(plane) ((bits *)(plane))

TARGET PM_SPECIALISED vec is_base(vec letters)
{
    vec lower = letters | vec_repeat('a' - 'A');
#if defined(HAS_LOOKUP)
    static const uint8_t by_low_bits[16] = {0, 'a', 0, 'c', 't', 'u', 0, 'g'};
    return vec_equal(lower, vec_lookup(by_low_bits, letters));
#else
    return vec_equal(lower, vec_repeat('a')) | vec_equal(lower, vec_repeat('c')) |
           vec_equal(lower, vec_repeat('g')) | vec_equal(lower | vec_repeat(1), vec_repeat('u'));
#endif
}

TARGET static bool pack(const uint8_t *letters, size_t batches, uint8_t *codes, uint8_t *others)
{
    uint64_t all_are_bases = UINT64_MAX;
    for (; batches > 0; batches--, others += PM_BATCH / 8) {
        uint64_t are_bases = 0;
        pm_prefetch_ahead(letters);
        FOR_EACH_VECTOR (v) {
            vec lanes = vec_load(letters);
            vec_store_pairs(codes, (vec)((bits)lanes >> 1 ^ (bits)lanes >> 2) & vec_repeat(3));
            are_bases |= vec_bits(is_base(lanes)) << (v * WIDTH);
            letters += WIDTH;
            codes += WIDTH / 4;
        }
        pm_store64(others, ~are_bases);
        all_are_bases &= are_bases;
    }
    return all_are_bases != UINT64_MAX;
}

/* Three of a transposition's six rounds, on eight planes that lie `unit` apart. Each round swaps
 * the blocks beside the diagonal, which are half as large as in the round before. */
TARGET PM_SPECIALISED void swap_blocks(pm_plane *planes, size_t v, unsigned unit)
{
    bits rows[8];
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        rows[i] = PARTS(planes + i * unit)[v];
    UNROLLED
    for (unsigned round = 0; round < 3; round++) {
        unsigned apart = 4u >> round, width = apart * unit;
        uint64_t low_blocks = UINT64_MAX / (((uint64_t)1 << width) + 1);
        UNROLLED
        for (size_t i = 0; i < 8; i++) {
            if (i & apart)
                continue;
            bits swapped = (rows[i] >> width ^ rows[i + apart]) & low_blocks;
            rows[i] ^= swapped << width;
            rows[i + apart] ^= swapped;
        }
    }
    UNROLLED
    for (size_t i = 0; i < 8; i++)
        PARTS(planes + i * unit)[v] = rows[i];
}

TARGET static void transpose(pm_plane planes[64])
{
    for (size_t i = 0; i < 8; i++)
        for (size_t v = 0; v < VECTORS_PER_BATCH; v++)
            swap_blocks(planes + i, v, 8);
    for (size_t i = 0; i < 8; i++)
        for (size_t v = 0; v < VECTORS_PER_BATCH; v++)
            swap_blocks(planes + 8 * i, v, 1);
}

/* What the four planes of a column leave to do: its codes, and the letters that are no base. */
TARGET static void finish_column(const struct pm_classes *classes, const pm_plane *others,
                                 pm_plane *column)
{
    for (size_t v = 0; v < VECTORS_PER_BATCH; v++) {
        bits other = others ? PARTS(others)[v] : (bits){0};
        for (size_t code = PM_BASE_COUNT; code < classes->count; code++) {
            bits misses = ~other;
            for (unsigned rest = classes->bases[code]; rest; rest &= rest - 1)
                misses &= PARTS(column + pm_lowest_bit(rest))[v];
            PARTS(column + code)[v] = misses;
        }
        for (size_t base = 0; base < PM_BASE_COUNT && others; base++) {
            bits *misses = &PARTS(column + base)[v];
            *misses = classes->wild ? *misses & ~other : *misses | other;
        }
    }
}

TARGET static void classify(const struct pm_classes *classes, const pm_plane *code_bits,
                            const pm_plane *others, size_t count, pm_plane *column)
{
    size_t planes = classes->count;
    for (size_t i = 0; i < count; i++, column += planes) {
        FOR_EACH_VECTOR (v) {
            bits low = PARTS(code_bits + 2 * i)[v], high = PARTS(code_bits + 2 * i + 1)[v];
            PARTS(column)[v] = low | high;
            PARTS(column + 1)[v] = ~low | high;
            PARTS(column + 2)[v] = low | ~high;
            PARTS(column + 3)[v] = ~(low & high);
        }
        if (others || planes > PM_BASE_COUNT)
            finish_column(classes, others ? others + i : NULL, column);
    }
}
