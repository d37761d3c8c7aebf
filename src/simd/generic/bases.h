/* Kernels that pack letters and transpose them into bit planes. Included by all.h. */

/* A vector seen as 64-bit words. It may be unaligned, and may alias part of a plane. */
typedef uint64_t bits __attribute__((vector_size(WIDTH), aligned(1), may_alias));

#define PARTS(plane) ((bits *)(plane))

TARGET PM_ALWAYS_INLINE vec_mask is_base(vec letters)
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

/* A, C, G and T or U become 0 to 3. */
TARGET PM_ALWAYS_INLINE vec code_bases(vec letters)
{
    return (vec)((bits)letters >> 1 ^ (bits)letters >> 2) & vec_repeat(3);
}

TARGET static size_t pack(const uint8_t *letters, size_t batches, uint8_t *codes, uint64_t *others)
{
    size_t taken = 0;
    uint64_t found = 0;
    for (; taken < batches && !found; taken++) {
        vec_mask are_others[VECTORS_PER_BATCH];
        pm_prefetch_ahead(letters);
        FOR_EACH_VECTOR (v) {
            vec lanes = vec_load(letters);
            vec_store_pairs(codes, code_bases(lanes));
            are_others[v] = ~is_base(lanes);
            letters += WIDTH;
            codes += WIDTH / 4;
        }
        found = batch_bits(are_others, true);
    }
    *others = found;
    return taken;
}

TARGET static void shift(const uint8_t *bytes, size_t size, size_t by, uint8_t *out)
{
    uint64_t kept = pm_repeat_byte(0xff >> by);
    size_t at = 0;
    for (; at + WIDTH <= size; at += WIDTH)
        *PARTS(out + at) =
            (*PARTS(bytes + at) >> by & kept) | (*PARTS(bytes + at + 1) << (8 - by) & ~kept);
    for (; at < size; at++)
        out[at] = (uint8_t)(bytes[at] >> by | bytes[at + 1] << (8 - by));
}

/* Three of a transposition's six rounds, on eight planes that lie `unit` apart. Each round swaps
 * the blocks beside the diagonal, which are half as large as in the round before. */
TARGET PM_ALWAYS_INLINE void swap_blocks(pm_plane *planes, size_t v, unsigned unit)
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

/* The lanes whose base, given by its two bits, is not in the set `bases`. */
TARGET PM_ALWAYS_INLINE bits misses_of(unsigned bases, bits low, bits high)
{
    bits misses[PM_BASE_COUNT];
    UNROLLED
    for (size_t base = 0; base < PM_BASE_COUNT; base++)
        misses[base] = (bits){0} - (uint64_t)(~bases >> base & 1);
    bits if_low = misses[0] ^ (low & (misses[0] ^ misses[1])),
         if_high = misses[2] ^ (low & (misses[2] ^ misses[3]));
    return if_low ^ (high & (if_low ^ if_high));
}

/* Writes one class's plane in each column. Letters in `others` mismatch if `others_miss`. */
TARGET static void classify_one(unsigned bases, const pm_plane *code_bits, const pm_plane *others,
                                bool others_miss, size_t count, pm_plane *plane, size_t stride)
{
    bits verdict = (bits){0} - (uint64_t)others_miss;
    for (size_t i = 0; i < count; i++, plane += stride) {
        FOR_EACH_VECTOR (v) {
            bits misses =
                misses_of(bases, PARTS(code_bits + 2 * i)[v], PARTS(code_bits + 2 * i + 1)[v]);
            if (others)
                misses ^= PARTS(others + i)[v] & (misses ^ verdict);
            PARTS(plane)[v] = misses;
        }
    }
}

TARGET static void classify(const struct pm_classes *classes, const pm_plane *code_bits,
                            const pm_plane *others, size_t count, pm_plane *columns)
{
    size_t planes = classes->count;
    for (size_t i = 0; i < count && !others; i++) {
        pm_plane *column = columns + i * planes;
        FOR_EACH_VECTOR (v) {
            bits low = PARTS(code_bits + 2 * i)[v], high = PARTS(code_bits + 2 * i + 1)[v];
            PARTS(column)[v] = low | high;
            PARTS(column + 1)[v] = ~low | high;
            PARTS(column + 2)[v] = low | ~high;
            PARTS(column + 3)[v] = ~(low & high);
        }
    }
    for (size_t plane = others ? 0 : PM_BASE_COUNT; plane < planes; plane++)
        classify_one(classes->bases[plane], code_bits, others,
                     plane < PM_BASE_COUNT && !classes->wild, count, columns + plane, planes);
}
