/* The vector layer for NEON on aarch64. See generic/all.h for the operations. */
#include "simd/kernels.h"

#if defined(PM_HAS_NEON)
#include <arm_neon.h>

#define KERNELS pm_kernels_neon
#define KERNELS_NAME "neon"
#define TARGET

typedef uint8x16_t vec;
typedef vec vec_mask;

PM_ALWAYS_INLINE vec vec_load(const uint8_t *bytes)
{
    return vld1q_u8(bytes);
}

PM_ALWAYS_INLINE vec vec_repeat(uint8_t byte)
{
    return vdupq_n_u8(byte);
}

PM_ALWAYS_INLINE vec vec_equal(vec a, vec b)
{
    return vceqq_u8(a, b);
}

/* NEON cannot gather one bit per byte, so give each byte its weight and add them up. */
PM_ALWAYS_INLINE uint64_t vec_bits(vec flags)
{
    vec weighted = flags & vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    return vaddv_u8(vget_low_u8(weighted)) | (uint64_t)vaddv_u8(vget_high_u8(weighted)) << 8;
}

PM_ALWAYS_INLINE bool vec_any(vec flags)
{
    return vmaxvq_u32(vreinterpretq_u32_u8(flags)) != 0;
}

PM_ALWAYS_INLINE vec vec_flags(vec lanes)
{
    return vcltzq_s8(vreinterpretq_s8_u8(lanes));
}

PM_ALWAYS_INLINE vec vec_tally(vec counts, vec lanes)
{
    return vsraq_n_u8(counts, lanes, 7);
}

PM_ALWAYS_INLINE void vec_store_pairs(uint8_t *out, vec lanes)
{
    uint32x4_t quads = vreinterpretq_u32_u8(lanes);
    quads = vsraq_n_u32(quads, quads, 6);
    uint16x4_t halves = vmovn_u32(vorrq_u32(quads, vshrq_n_u32(quads, 12)));
    uint32_t packed =
        vget_lane_u32(vreinterpret_u32_u8(vmovn_u16(vcombine_u16(halves, halves))), 0);
    memcpy(out, &packed, sizeof packed);
}

#define HAS_LOOKUP

PM_ALWAYS_INLINE vec vec_add_capped(vec a, vec b)
{
    return vqaddq_u8(a, b);
}

PM_ALWAYS_INLINE vec vec_lookup(const uint8_t *table, vec lanes)
{
    return vqtbl1q_u8(vec_load(table), lanes & vec_repeat(0x0f));
}

#include "simd/generic/all.h"
#endif
