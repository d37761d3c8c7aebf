/* The kernels of the sieve, which holds DNA as bit planes.
 *
 * A plane has one bit for each of 512 lanes, and a lane is a place in the text. A column is one
 * letter of every lane, as a plane for each class of bases whose bits say that the letter is not in
 * the class. Columns lie one after another, so going on by a letter takes no shift. */
#ifndef PM_VECTOR_PLANES_H
#define PM_VECTOR_PLANES_H

#include "base/common.h"

enum {
    PM_LANES = 512,
    PM_PLANE_WORDS = PM_LANES / 64,
    PM_BASE_COUNT = 4,
    PM_WIDEST_BAND = 4,   /* gaps */
    PM_COUNTER_BITS = 19, /* hold any allowance, and a sign */
};

typedef struct pm_plane {
    uint64_t words[PM_PLANE_WORDS];
} pm_plane;

/* The planes of a column: those of A, C, G and T, and then of the codes that are needed. A letter
 * that is no base is taken to be in every code, and with `wild` in every base. */
struct pm_classes {
    size_t count;
    uint8_t bases[1 << PM_BASE_COUNT]; /* a bit for each */
    bool wild;
};

/* Letters of a pattern, each as the place of its plane from the first of the pivot's column. */
struct pm_plane_probes {
    const int32_t *at;
    size_t strict, lenient; /* the first allow no error */
    size_t allowance;       /* of the others */
    size_t band;            /* by how many columns those may stray */
    ptrdiff_t onwards;      /* in planes, the column after one on the way to the pivot */
};

/* The pivots to judge in each lane: `count`, of which the first has its column at `first`. */
struct pm_steps {
    const pm_plane *first;
    size_t count, stride;
};

/* At this step, the lanes that passed among the 64 of one word. */
struct pm_passed {
    uint32_t step, word;
    uint64_t lanes;
};

/* Both kinds of judge return how many entries they wrote. There is room for one for each word of
 * each step. */
struct pm_plane_kernels {
    /* Writes two bits for each letter of some batches of 64, and one that says that it is no base.
     * Returns whether there is any such. */
    bool (*pack)(const uint8_t *letters, size_t batches, uint8_t *codes, uint8_t *others);

    /* Afterwards bit i of a word of plane j is what bit j was in that word of plane i. */
    void (*transpose)(pm_plane planes[64]);

    /* Makes columns from the planes of their codes' two bits, and of other letters unless NULL. */
    void (*classify)(const struct pm_classes *, const pm_plane *bits, const pm_plane *others,
                     size_t count, pm_plane *columns);

    /* Judges each pivot on its own: by mismatches, or by edits within the band. */
    size_t (*judge_windows)(const struct pm_plane_probes *, struct pm_steps, struct pm_passed *);

    /* Judges by edits, reading on from pivot to pivot. It starts `lead` columns before the first,
     * and may read one beyond the last. Probes are all lenient and name only their class. `room`
     * has two planes for each. */
    size_t (*judge_stretches)(const struct pm_plane_probes *, struct pm_steps, size_t lead,
                              pm_plane *room, struct pm_passed *);
};

#endif
