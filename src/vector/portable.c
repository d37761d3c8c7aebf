/* The vector layer for any CPU: eight bytes in an integer. See generic/all.h for the operations. */
#include "vector/kernels.h"

#define KERNELS pm_kernels_portable
#define KERNELS_NAME "portable"
#define TARGET

typedef uint64_t vec;

PM_SPECIALISED vec vec_load(const uint8_t *bytes)
{
    return pm_load64(bytes);
}

PM_SPECIALISED vec vec_repeat(uint8_t byte)
{
    return pm_repeat_byte(byte);
}

/* Adding 0x7f carries into a byte's top bit unless its other bits are all 0. */
PM_SPECIALISED vec vec_equal(vec a, vec b)
{
    vec low_bits = vec_repeat(0x7f);
    vec difference = a ^ b;
    return ~(((difference & low_bits) + low_bits) | difference);
}

/* The multiplication moves the eight top bits, without carries, into the highest byte. */
PM_SPECIALISED uint64_t vec_bits(vec flags)
{
    return ((flags & vec_repeat(0x80)) * UINT64_C(0x0002040810204081)) >> 56;
}

PM_SPECIALISED bool vec_any(vec flags)
{
    return (flags & vec_repeat(0x80)) != 0;
}

PM_SPECIALISED vec vec_flags(vec lanes)
{
    return lanes;
}

PM_SPECIALISED vec vec_tally(vec counts, vec lanes)
{
    return counts + (lanes >> 7 & vec_repeat(1));
}

#include "vector/generic/all.h"
