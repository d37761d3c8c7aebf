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

TARGET static size_t plain_prefix(const uint8_t *bytes, size_t size, uint8_t stop)
{
    size_t at = 0;
    for (; at + WIDTH <= size; at += WIDTH) {
        vec lanes = vec_load(bytes + at), zero = vec_repeat(0);
        vec_mask beyond_ascii = ~vec_equal(lanes & vec_repeat(0x80), zero);
        vec_mask control =
            vec_equal(lanes & vec_repeat(0xe0), zero) | vec_equal(lanes, vec_repeat(0x7f));
        vec_mask stops = vec_equal(lanes, vec_repeat(' ')) | vec_equal(lanes, vec_repeat(stop));
        uint64_t found = vec_bits(beyond_ascii | control | stops);
        if (found)
            return at + pm_lowest_bit(found);
    }
    while (at < size && bytes[at] >= '!' && bytes[at] <= '~' && bytes[at] != stop)
        at++;
    return at;
}

TARGET static bool is_ascii(const uint8_t *bytes, size_t size)
{
    uint8_t tail = 0;
    for (size_t at = 0; size < WIDTH && at < size; at++)
        tail |= bytes[at];
    vec all = size < WIDTH ? vec_repeat(tail) : vec_load(bytes + size - WIDTH);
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
