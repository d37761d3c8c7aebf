/* The vector layer for AVX-512, whose flags are mask bits. See generic/all.h for the operations. */
#include "simd/kernels.h"

/* The tests define KERNELS and TARGET themselves, to emulate AVX-512. */
#if defined(__x86_64__) && !defined(KERNELS)
#include <immintrin.h>

#define KERNELS pm_kernels_avx512
#define TARGET __attribute__((target("avx512f,avx512bw,avx2,popcnt")))
#endif

#if defined(KERNELS)
#define KERNELS_NAME "avx512"

typedef __m512i vec;
typedef uint64_t vec_mask;

TARGET PM_ALWAYS_INLINE vec vec_load(const uint8_t *bytes)
{
    return _mm512_loadu_si512(bytes);
}

TARGET PM_ALWAYS_INLINE vec vec_repeat(uint8_t byte)
{
    return _mm512_set1_epi8((char)byte);
}

TARGET PM_ALWAYS_INLINE vec_mask vec_equal(vec a, vec b)
{
    return _mm512_cmpeq_epi8_mask(a, b);
}

TARGET PM_ALWAYS_INLINE uint64_t vec_bits(vec_mask flags)
{
    return flags;
}

TARGET PM_ALWAYS_INLINE bool vec_any(vec_mask flags)
{
    return flags != 0;
}

TARGET PM_ALWAYS_INLINE vec_mask vec_flags(vec lanes)
{
    return _mm512_movepi8_mask(lanes);
}

TARGET PM_ALWAYS_INLINE vec vec_tally(vec counts, vec lanes)
{
    return _mm512_mask_sub_epi8(counts, vec_flags(lanes), counts, vec_repeat(0xff));
}

/* Two multiplications bring four lanes into the lowest byte of their word. */
TARGET PM_ALWAYS_INLINE void vec_store_pairs(uint8_t *out, vec lanes)
{
    vec quads = _mm512_madd_epi16(_mm512_maddubs_epi16(lanes, _mm512_set1_epi16(0x0401)),
                                  _mm512_set1_epi32(0x00100001));
    _mm_storeu_si128((__m128i *)out, _mm512_cvtepi32_epi8(quads));
}

#define HAS_HALVES

TARGET PM_ALWAYS_INLINE vec vec_load_halves(const uint8_t *low, const uint8_t *high)
{
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_loadu_si256((const __m256i *)low)),
                              _mm256_loadu_si256((const __m256i *)high), 1);
}

#define HAS_LOOKUP

TARGET PM_ALWAYS_INLINE vec vec_add_capped(vec a, vec b)
{
    return _mm512_adds_epu8(a, b);
}

TARGET PM_ALWAYS_INLINE vec vec_lookup(const uint8_t *table, vec lanes)
{
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)table)),
                               lanes);
}

#define TERNARY(a, b, c, truths)                                                                   \
    ((bits)_mm512_ternarylogic_epi64((vec)(a), (vec)(b), (vec)(c), truths))

#define HAS_PARTIAL_LOAD

TARGET PM_ALWAYS_INLINE vec vec_load_part(const uint8_t *bytes, size_t count)
{
    return _mm512_maskz_loadu_epi8(pm_low_bits(count), bytes);
}

#include "simd/generic/all.h"
#endif
