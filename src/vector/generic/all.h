/* Builds one table of kernels over the vector layer that the including file has defined:
 *
 *   KERNELS, KERNELS_NAME   the table's symbol and name
 *   TARGET                  the attribute that enables the instruction set for a function
 *   vec                     a vector of bytes, on which & | ^ and ~ work
 *   vec_load(bytes)         reads one, at any alignment
 *   vec_repeat(byte)        the byte in every lane
 *   vec_equal(a, b)         flags: the top bit of each lane says whether the two agree there
 *   vec_bits(flags)         bit i is the flag of lane i
 *   vec_any(flags)          whether any flag is set
 *   vec_flags(lanes)        flags from the top bits of any lanes
 *   vec_tally(counts, lanes)  adds 1 where the top bit is set; no count overflows
 *
 * A layer that defines HAS_LOOKUP also has
 *
 *   vec_add(a, b)           adds lane by lane
 *   vec_lookup(table, lanes)  reads 16 bytes by the low four bits of lanes that are ASCII
 */

enum {
    WIDTH = sizeof(vec),
    VECTORS_PER_BATCH = PM_BATCH / WIDTH,
};

/* Unrolling is for speed. Under a sanitizer it would only make the build take minutes. */
#if defined(PM_SANITIZED)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

/* Joins the flags of a batch. If set flags are `rare`, it pays to ask first whether there is any.
 */
TARGET PM_SPECIALISED uint64_t batch_bits(const vec flags[VECTORS_PER_BATCH], bool rare)
{
    vec any = flags[0];
    UNROLLED
    for (size_t v = 1; v < VECTORS_PER_BATCH; v++)
        any |= flags[v];
    if (rare && __builtin_expect(!vec_any(any), 1))
        return 0;
    uint64_t bits = 0;
    UNROLLED
    for (size_t v = 0; v < VECTORS_PER_BATCH; v++)
        bits |= vec_bits(flags[v]) << (v * WIDTH);
    return bits;
}

#include "vector/generic/bytes.h"
#include "vector/generic/classes.h"
#include "vector/generic/probes.h"

const struct pm_kernels KERNELS = {
    .name = KERNELS_NAME,
    .for_probes = for_probes,
    .for_classes = for_classes,
    .is_ascii = is_ascii,
    .count_continuations = count_continuations,
    .plain_prefix = plain_prefix,
};
