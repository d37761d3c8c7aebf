/* The vector layer for AVX2. generic/all.h says what each operation means. */
#include "simd/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNELS pm_kernels_avx2
#define KERNELS_NAME "avx2"
/* Per function, not per build: the rest of the library must run on older CPUs. */
#define TARGET __attribute__((target("avx2,popcnt")))

typedef __m256i vec;
typedef vec vec_mask;

TARGET PM_ALWAYS_INLINE vec vec_load(const uint8_t *bytes)
{
    return _mm256_loadu_si256((const vec *)bytes);
}

TARGET PM_ALWAYS_INLINE vec vec_repeat(uint8_t byte)
{
    return _mm256_set1_epi8((char)byte);
}

TARGET PM_ALWAYS_INLINE vec vec_equal(vec a, vec b)
{
    return _mm256_cmpeq_epi8(a, b);
}

TARGET PM_ALWAYS_INLINE uint64_t vec_bits(vec flags)
{
    return (uint32_t)_mm256_movemask_epi8(flags);
}

TARGET PM_ALWAYS_INLINE bool vec_any(vec flags)
{
    return vec_bits(flags) != 0;
}

TARGET PM_ALWAYS_INLINE vec vec_flags(vec lanes)
{
    return lanes;
}

TARGET PM_ALWAYS_INLINE vec vec_tally(vec counts, vec lanes)
{
    return _mm256_sub_epi8(counts, _mm256_cmpgt_epi8(vec_repeat(0), lanes));
}

/* Two multiplications bring four lanes into one byte, and a shuffle gathers those. */
TARGET PM_ALWAYS_INLINE void vec_store_pairs(uint8_t *out, vec lanes)
{
    vec quads = _mm256_madd_epi16(_mm256_maddubs_epi16(lanes, _mm256_set1_epi16(0x0401)),
                                  _mm256_set1_epi32(0x00100001));
    quads = _mm256_shuffle_epi8(quads, _mm256_set1_epi32(0x0c080400));
    _mm_storel_epi64((__m128i *)out, _mm_unpacklo_epi32(_mm256_castsi256_si128(quads),
                                                        _mm256_extracti128_si256(quads, 1)));
}

/* Without the intrinsic, the compiler often spends two instructions on a & ~b. */
#define BUT_NOT(a, b) ((bits)_mm256_andnot_si256((vec)(b), (vec)(a)))

#define HAS_HALVES

TARGET PM_ALWAYS_INLINE vec vec_load_halves(const uint8_t *low, const uint8_t *high)
{
    return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128((const __m128i *)low)),
                                   _mm_loadu_si128((const __m128i *)high), 1);
}

#define HAS_LOOKUP

TARGET PM_ALWAYS_INLINE vec vec_add_capped(vec a, vec b)
{
    return _mm256_adds_epu8(a, b);
}

TARGET PM_ALWAYS_INLINE vec vec_lookup(const uint8_t *table, vec lanes)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)),
                               lanes);
}

#include "simd/generic/all.h"
#endif
