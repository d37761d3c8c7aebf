/* The kernels of the bit-plane engine, and the layout of their data.
 *
 * A plane has one bit for each of 512 lanes, and each lane reads on from its own position in the
 * text. A column holds one letter of every lane. It has a plane for each class (set of bases), in
 * which a 1 means a mismatch: the letter is not in the class. Columns lie one after another, so
 * moving on by a letter is an offset, not a shift. */
#ifndef PM_SIMD_PLANES_H
#define PM_SIMD_PLANES_H

#include "base/host.h"

enum {
    PM_PLANE_LANES = 512,
    PM_PLANE_WORDS = PM_PLANE_LANES / 64,
    PM_BASE_COUNT = 4,
    PM_WIDEST_BAND = 5,       /* gaps */
    PM_BAND_COUNTER_BITS = 3, /* of the error counter for a band */
    PM_COLUMNS_AT_A_TIME = 4, /* in the semiglobal kernel */
    PM_COUNTER_BITS = 16,     /* of the widest counter, with its sign */
};

typedef struct pm_plane {
    uint64_t words[PM_PLANE_WORDS];
} pm_plane;

/* The planes of a column: A, C, G and T, and then the ambiguity codes in use. A letter of the text
 * that is no base matches every code, and with `wild` every base too. */
struct pm_classes {
    size_t count;
    uint8_t bases[1 << PM_BASE_COUNT]; /* by plane: a bit for each base in the class */
    bool wild;
};

/* The letters that a filter compares, each as the offset in bytes of its plane from the column of
 * the position being filtered. */
struct pm_plane_probes {
    const int32_t *at;
    uint32_t strict, lenient; /* strict probes come first, and allow no error */
    uint32_t forwards;        /* lenient probes before the position; they come first */
    uint32_t decisive;        /* lenient probes before the test for an early exit; without a band */
    uint32_t budget;
    uint32_t band; /* how many columns gaps may move a lenient probe */
};

/* `count` steps to filter, each one position in every lane, from the column `first` on. */
struct pm_steps {
    const pm_plane *first;
    size_t count;
    size_t stride, column; /* in planes: from step to step, and from column to column */
};

/* At this step, the lanes that passed among the 64 of one word. */
struct pm_passed {
    uint32_t step, word;
    uint64_t lanes;
};

/* Both filters return the number of pm_passed that they wrote. The caller provides room for
 * PM_PLANE_WORDS of them for each step. */
struct pm_plane_kernels {
    /* Packs batches of 64 letters at two bits each, and returns how many batches it took. It stops
     * after a batch with letters that are no base, and marks those letters in `others`. */
    size_t (*pack)(const uint8_t *letters, size_t batches, uint8_t *codes, uint64_t *others);

    /* Copies `size` bytes, starting 1 to 7 `bits` into the first. */
    void (*shift)(const uint8_t *bytes, size_t size, size_t bits, uint8_t *out);

    /* Afterwards bit i of a word of plane j is what bit j was in that word of plane i. */
    void (*transpose)(pm_plane planes[64]);

    /* Builds `count` columns from two planes each, the low and high bit of the base. `others`,
     * unless NULL, has a plane each that marks the letters that are no base. */
    void (*classify)(const struct pm_classes *, const pm_plane *bits, const pm_plane *others,
                     size_t count, pm_plane *columns);

    /* Filters each position on its own: by mismatches, or by edits within the band. */
    size_t (*filter_windows)(const struct pm_plane_probes *, const struct pm_steps *,
                             struct pm_passed *);

    /* Filters consecutive positions by semiglobal edit distance. The probes are all lenient, lie on
     * one side, and give only their plane within a column. It starts a longest hit early, and reads
     * PM_COLUMNS_AT_A_TIME columns at once. `room` has two planes for each probe. Returns SIZE_MAX
     * if the meter interrupts it. */
    size_t (*filter_semiglobal)(const struct pm_plane_probes *, const struct pm_steps *,
                                pm_plane *room, struct pm_passed *, struct pm_meter *);
};

#endif
