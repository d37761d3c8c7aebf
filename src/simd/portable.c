/* The vector layer for any CPU: eight bytes in an integer. See generic/all.h for the operations. */
#include "simd/kernels.h"

#define KERNELS pm_kernels_portable
#define KERNELS_NAME "portable"
#define TARGET

typedef uint64_t vec;
typedef vec vec_mask;

PM_ALWAYS_INLINE vec vec_load(const uint8_t *bytes)
{
    return pm_load64(bytes);
}

PM_ALWAYS_INLINE vec vec_repeat(uint8_t byte)
{
    return pm_repeat_byte(byte);
}

/* Adding 0x7f carries into a byte's top bit unless its other bits are all 0. */
PM_ALWAYS_INLINE vec vec_equal(vec a, vec b)
{
    vec low_bits = vec_repeat(0x7f);
    vec difference = a ^ b;
    return ~(((difference & low_bits) + low_bits) | difference);
}

/* The multiplication moves the eight top bits, without carries, into the highest byte. */
PM_ALWAYS_INLINE uint64_t vec_bits(vec flags)
{
    return ((flags & vec_repeat(0x80)) * UINT64_C(0x0002040810204081)) >> 56;
}

PM_ALWAYS_INLINE bool vec_any(vec flags)
{
    return (flags & vec_repeat(0x80)) != 0;
}

PM_ALWAYS_INLINE vec vec_flags(vec lanes)
{
    return lanes;
}

PM_ALWAYS_INLINE vec vec_tally(vec counts, vec lanes)
{
    return counts + (lanes >> 7 & vec_repeat(1));
}

PM_ALWAYS_INLINE void vec_store_pairs(uint8_t *out, vec lanes)
{
    lanes |= lanes >> 6;
    lanes |= lanes >> 12;
    out[0] = (uint8_t)lanes;
    out[1] = (uint8_t)(lanes >> 32);
}

#include "simd/generic/all.h"
