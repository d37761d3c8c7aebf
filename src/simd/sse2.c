/* The vector layer for SSE2, which every x86-64 CPU has. See generic/all.h for the operations. */
#include "simd/kernels.h"

#if defined(__x86_64__)
#include <emmintrin.h>

#define KERNELS pm_kernels_sse2
#define KERNELS_NAME "sse2"
#define TARGET

typedef __m128i vec;
typedef vec vec_mask;

PM_ALWAYS_INLINE vec vec_load(const uint8_t *bytes)
{
    return _mm_loadu_si128((const vec *)bytes);
}

PM_ALWAYS_INLINE vec vec_repeat(uint8_t byte)
{
    return _mm_set1_epi8((char)byte);
}

PM_ALWAYS_INLINE vec vec_equal(vec a, vec b)
{
    return _mm_cmpeq_epi8(a, b);
}

PM_ALWAYS_INLINE uint64_t vec_bits(vec flags)
{
    return (uint32_t)_mm_movemask_epi8(flags);
}

PM_ALWAYS_INLINE bool vec_any(vec flags)
{
    return vec_bits(flags) != 0;
}

PM_ALWAYS_INLINE vec vec_flags(vec lanes)
{
    return lanes;
}

PM_ALWAYS_INLINE vec vec_tally(vec counts, vec lanes)
{
    return _mm_sub_epi8(counts, _mm_cmpgt_epi8(vec_repeat(0), lanes));
}

PM_ALWAYS_INLINE void vec_store_pairs(uint8_t *out, vec lanes)
{
    lanes |= _mm_srli_epi32(lanes, 6);
    lanes = (lanes | _mm_srli_epi32(lanes, 12)) & _mm_set1_epi32(0xff);
    lanes = _mm_packs_epi32(lanes, lanes);
    int packed = _mm_cvtsi128_si32(_mm_packus_epi16(lanes, lanes));
    memcpy(out, &packed, sizeof packed);
}

#include "simd/generic/all.h"
#endif
