/* Builds one table of kernels over the vector layer that the including file has defined:
 *
 *   KERNELS, KERNELS_NAME   the table's symbol and name
 *   TARGET                  the attribute that enables the instruction set for a function
 *   vec                     a vector of bytes, on which & | ^ and ~ work
 *   vec_mask                a flag for each lane, on which they work too
 *   vec_load(bytes)         reads one, at any alignment
 *   vec_repeat(byte)        the byte in every lane
 *   vec_equal(a, b)         flags that say where the two agree
 *   vec_bits(flags)         bit i is the flag of lane i
 *   vec_any(flags)          whether any flag is set
 *   vec_flags(lanes)        flags from the top bits of any lanes
 *   vec_tally(counts, lanes)  adds 1 where the top bit is set; no count overflows
 *   vec_store_pairs(out, lanes)  writes lanes of 0 to 3 four to a byte, from its lowest bits
 *
 * A layer that defines HAS_LOOKUP also has
 *
 *   vec_add_capped(a, b)    adds lane by lane, stopping at 255
 *   vec_lookup(table, lanes)  reads 16 bytes by the low four bits of lanes that are ASCII
 *
 * one that defines HAS_HALVES
 *
 *   vec_load_halves(low, high)  reads half a vector from each place
 *
 * and one that defines HAS_PARTIAL_LOAD
 *
 *   vec_load_part(bytes, count)  reads the first lanes, and touches no other byte
 *
 * For bit planes it may define BUT_NOT(a, b), and TERNARY(a, b, c, truths), any function of three
 * bits given by its truth table. */

enum {
    WIDTH = sizeof(vec),
    WORDS = WIDTH / 8,
    VECTORS_PER_BATCH = PM_BATCH / WIDTH,
};
_Static_assert(sizeof(pm_plane) == PM_BATCH, "FOR_EACH_VECTOR covers a batch or a plane");

/* Unrolling is for speed. Under a sanitizer it would only make the build take minutes. */
#if defined(PM_SANITIZED)
#define UNROLLED
#define UNROLLED_FEW
#else
#define UNROLLED _Pragma("GCC unroll 16")
#define UNROLLED_FEW _Pragma("GCC unroll 4")
#endif

#define FOR_EACH_VECTOR(v) UNROLLED for (size_t v = 0; (v) < VECTORS_PER_BATCH; (v)++)

/* Joins a batch's flags into a word. If they are `rare`, it first tests whether any is set. */
TARGET PM_ALWAYS_INLINE uint64_t batch_bits(const vec_mask flags[VECTORS_PER_BATCH], bool rare)
{
    vec_mask any = flags[0];
    UNROLLED
    for (size_t v = 1; v < VECTORS_PER_BATCH; v++)
        any |= flags[v];
    if (rare && __builtin_expect(!vec_any(any), 1))
        return 0;
    uint64_t bits = 0;
    FOR_EACH_VECTOR (v)
        bits |= vec_bits(flags[v]) << (v * WIDTH);
    return bits;
}

#include "simd/generic/bases.h"
#include "simd/generic/bit_sliced.h"
#include "simd/generic/bytes.h"
#include "simd/generic/classes.h"
#include "simd/generic/pairs.h"
#include "simd/generic/probes.h"
#include "simd/generic/semiglobal.h"
#include "simd/generic/windows.h"
#include "simd/generic/wu_manber.h"

/* This builds on the others. */
#include "simd/generic/lanes.h"

const struct pm_kernels KERNELS = {
    .name = KERNELS_NAME,
    .for_probes = for_probes,
    .for_classes = for_classes,
    .for_edits = for_edits,
    .is_ascii = is_ascii,
    .count_continuations = count_continuations,
    .plain_prefix = plain_prefix,
    .recode = recode,
    .pair_up = pair_up,
    .weigh_pairs = weigh_pairs,
    .planes = {pack, shift, transpose, classify, filter_windows, filter_semiglobal},
    .lanes = {compare_lanes, align_lanes},
};
