/* The vector layer for WebAssembly's SIMD128. See generic/all.h for the operations. */
#include "simd/kernels.h"

#if defined(__wasm_simd128__)
#include <wasm_simd128.h>

#define KERNELS pm_kernels_simd128
#define KERNELS_NAME "simd128"
#define TARGET

typedef v128_t vec;
typedef vec vec_mask;

PM_ALWAYS_INLINE vec vec_load(const uint8_t *bytes)
{
    return wasm_v128_load(bytes);
}

PM_ALWAYS_INLINE vec vec_repeat(uint8_t byte)
{
    return wasm_u8x16_splat(byte);
}

PM_ALWAYS_INLINE vec vec_equal(vec a, vec b)
{
    return wasm_i8x16_eq(a, b);
}

PM_ALWAYS_INLINE uint64_t vec_bits(vec flags)
{
    return (uint32_t)wasm_i8x16_bitmask(flags);
}

PM_ALWAYS_INLINE bool vec_any(vec flags)
{
    return wasm_v128_any_true(flags);
}

PM_ALWAYS_INLINE vec vec_flags(vec lanes)
{
    return wasm_i8x16_lt(lanes, vec_repeat(0));
}

PM_ALWAYS_INLINE vec vec_tally(vec counts, vec lanes)
{
    return wasm_i8x16_sub(counts, vec_flags(lanes));
}

PM_ALWAYS_INLINE void vec_store_pairs(uint8_t *out, vec lanes)
{
    lanes |= wasm_u32x4_shr(lanes, 6);
    lanes |= wasm_u32x4_shr(lanes, 12);
    lanes = wasm_i8x16_shuffle(lanes, lanes, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12, 0, 4, 8, 12);
    int32_t packed = wasm_i32x4_extract_lane(lanes, 0);
    memcpy(out, &packed, sizeof packed);
}

#define HAS_LOOKUP

PM_ALWAYS_INLINE vec vec_add_capped(vec a, vec b)
{
    return wasm_u8x16_add_sat(a, b);
}

PM_ALWAYS_INLINE vec vec_lookup(const uint8_t *table, vec lanes)
{
    return wasm_i8x16_swizzle(vec_load(table), lanes & vec_repeat(0x0f));
}

#include "simd/generic/all.h"
#endif
