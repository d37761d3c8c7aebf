/* Kernels that classify or recode the bytes of a text. Included by all.h. */
#include "base/utf8.h"

TARGET static size_t count_continuations(const uint8_t *bytes, size_t size)
{
    size_t count = 0, at = 0;
    for (; at + PM_BATCH <= size; at += PM_BATCH) {
        vec top_bits = vec_repeat(0);
        UNROLLED
        for (size_t lane = 0; lane < PM_BATCH; lane += WIDTH)
            top_bits |= vec_load(bytes + at + lane);
        if (!vec_any(vec_flags(top_bits)))
            continue;
        for (size_t lane = 0; lane < PM_BATCH; lane += WIDTH) {
            vec kinds = vec_load(bytes + at + lane) & vec_repeat(0xc0);
            count += (size_t)__builtin_popcountll(vec_bits(vec_equal(kinds, vec_repeat(0x80))));
        }
    }
    for (; at < size; at++)
        count += pm_is_continuation(bytes[at]);
    return count;
}

/* Its lowest bit is for the first lane that lies outside '!' to '~', or is `stop`. The sums are of
 * whole words, but only such a lane carries into the next. */
TARGET PM_ALWAYS_INLINE uint64_t not_plain(vec lanes, uint8_t stop)
{
    bits words = (bits)lanes;
    bits outside = words | (words + pm_repeat_byte(0x7f - '~')) | (words - pm_repeat_byte('!'));
    return vec_bits(vec_flags((vec)outside) | vec_equal(lanes, vec_repeat(stop)));
}

TARGET static size_t plain_prefix(const uint8_t *bytes, size_t size, uint8_t stop)
{
    size_t at = 0;
    for (uint64_t found; at + WIDTH <= size; at += WIDTH)
        if ((found = not_plain(vec_load(bytes + at), stop)))
            return at + pm_lowest_bit(found);
    if (size >= WIDTH) { /* the last vector overlaps the one before it */
        uint64_t found = not_plain(vec_load(bytes + size - WIDTH), stop);
        return found ? size - WIDTH + pm_lowest_bit(found) : size;
    }
    while (at < size && bytes[at] >= '!' && bytes[at] <= '~' && bytes[at] != stop)
        at++;
    return at;
}

TARGET static bool is_ascii(const uint8_t *bytes, size_t size)
{
    if (size < WIDTH) {
        uint64_t all = size < 8 ? 0 : pm_load64(bytes + size - 8);
        for (size_t at = 0, step = size < 8 ? 1 : 8; at + step <= size; at += step)
            all |= size < 8 ? bytes[at] : pm_load64(bytes + at);
        return !(all & pm_repeat_byte(0x80));
    }
    vec all = vec_load(bytes + size - WIDTH);
    for (size_t at = 0; at + WIDTH < size; at += WIDTH)
        all |= vec_load(bytes + at);
    return !vec_any(vec_flags(all));
}

TARGET static void recode(const uint8_t table[256], const uint8_t *bytes, size_t size, uint8_t *out)
{
    size_t at = 0;
#if defined(HAS_LOOKUP)
    /* The usual letters of DNA differ in their low four bits. */
    static const uint8_t usual[16] = {0, 'a', 0, 'c', 't', 'u', 0, 'g', [14] = 'n'};
    uint8_t results[16];
    for (size_t i = 0; i < sizeof results && size >= WIDTH; i++)
        results[i] = table[usual[i]];
    for (; at + WIDTH <= size; at += WIDTH) {
        vec lanes = vec_load(bytes + at);
        pm_prefetch_ahead(bytes + at);
        if (vec_any(~vec_equal(lanes | vec_repeat('a' - 'A'), vec_lookup(usual, lanes)))) {
            for (size_t i = at; i < at + WIDTH; i++)
                out[i] = table[bytes[i]];
        } else {
            *PARTS(out + at) = (bits)vec_lookup(results, lanes);
        }
    }
#endif
    for (; at < size; at++)
        out[at] = table[bytes[at]];
}
