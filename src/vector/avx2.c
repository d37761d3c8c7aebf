/* The vector layer for AVX2. generic/all.h says what each operation means. */
#include "vector/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNELS pm_kernels_avx2
#define KERNELS_NAME "avx2"
/* Per function, not per build: the rest of the library must run on older CPUs. */
#define TARGET __attribute__((target("avx2,popcnt")))

typedef __m256i vec;

TARGET PM_SPECIALISED vec vec_load(const uint8_t *bytes)
{
    return _mm256_loadu_si256((const vec *)bytes);
}

TARGET PM_SPECIALISED vec vec_repeat(uint8_t byte)
{
    return _mm256_set1_epi8((char)byte);
}

TARGET PM_SPECIALISED vec vec_equal(vec a, vec b)
{
    return _mm256_cmpeq_epi8(a, b);
}

TARGET PM_SPECIALISED uint64_t vec_bits(vec flags)
{
    return (uint32_t)_mm256_movemask_epi8(flags);
}

TARGET PM_SPECIALISED bool vec_any(vec flags)
{
    return vec_bits(flags) != 0;
}

TARGET PM_SPECIALISED vec vec_flags(vec lanes)
{
    return lanes;
}

TARGET PM_SPECIALISED vec vec_tally(vec counts, vec lanes)
{
    return _mm256_sub_epi8(counts, _mm256_cmpgt_epi8(vec_repeat(0), lanes));
}

#define HAS_LOOKUP

TARGET PM_SPECIALISED vec vec_add(vec a, vec b)
{
    return _mm256_add_epi8(a, b);
}

TARGET PM_SPECIALISED vec vec_lookup(const uint8_t *table, vec lanes)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)),
                               lanes);
}

#include "vector/generic/all.h"
#endif
