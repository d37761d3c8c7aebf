/* Kernels that classify the bytes of a text. Included by all.h. */
#include "base/utf8.h"

TARGET static size_t count_continuations(const uint8_t *bytes, size_t size)
{
    size_t count = 0, at = 0;
    for (; at + PM_BLOCK <= size; at += PM_BLOCK) {
        vec top_bits = vec_repeat(0);
        UNROLLED
        for (size_t lane = 0; lane < PM_BLOCK; lane += WIDTH)
            top_bits |= vec_load(bytes + at + lane);
        if (!vec_any(top_bits & vec_repeat(0x80)))
            continue;
        for (size_t lane = 0; lane < PM_BLOCK; lane += WIDTH) {
            vec kinds = vec_load(bytes + at + lane) & vec_repeat(0xc0);
            count += (size_t)__builtin_popcountll(vec_bits(vec_equal(kinds, vec_repeat(0x80))));
        }
    }
    for (; at < size; at++)
        count += pm_is_continuation(bytes[at]);
    return count;
}
