/* The kernels of the sieve, which holds DNA as bit planes.
 *
 * A plane has one bit for each of 512 lanes, and a lane is a place in the text. A column is one
 * letter of every lane, as a plane for each class of bases whose bits say that the letter is not in
 * the class. Columns lie one after another, so going on by a letter takes no shift. */
#ifndef PM_SIMD_PLANES_H
#define PM_SIMD_PLANES_H

#include "base/host.h"

enum {
    PM_PLANE_LANES = 512,
    PM_PLANE_WORDS = PM_PLANE_LANES / 64,
    PM_BASE_COUNT = 4,
    PM_WIDEST_BAND = 5,       /* gaps */
    PM_BAND_COUNTER_BITS = 3, /* which hold its budget */
    PM_COLUMNS_AT_A_TIME = 4, /* in a stretch */
    PM_COUNTER_BITS = 16,     /* hold the number of a test's probes, and a sign */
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

/* Letters of a pattern, each as the byte of its plane from the start of the site's column. */
struct pm_plane_probes {
    const int32_t *at;
    uint32_t strict, lenient; /* the first allow no error */
    uint32_t forwards;        /* how many lenient ones lie before the site; they come first */
    uint32_t decisive;        /* how many lenient ones mostly fail all lanes; without a band */
    uint32_t budget;
    uint32_t band; /* by how many columns the lenient ones may stray */
};

/* The sites to judge in each lane: `count`, of which the first has its column at `first`. */
struct pm_steps {
    const pm_plane *first;
    size_t count;
    size_t stride, column; /* in planes: from one site to the next, and one column to the next */
};

/* At this step, the lanes that passed among the 64 of one word. */
struct pm_passed {
    uint32_t step, word;
    uint64_t lanes;
};

/* Both kinds of judge return how many entries they wrote. There is room for one for each word of
 * each step. */
struct pm_plane_kernels {
    /* Writes two bits for each letter of some batches of 64, and returns how many it took. It stops
     * after one with letters that are no base, and gives a bit for each of those. */
    size_t (*pack)(const uint8_t *letters, size_t batches, uint8_t *codes, uint64_t *others);

    /* Copies `size` bytes that begin from 1 to 7 `bits` into the first. */
    void (*shift)(const uint8_t *bytes, size_t size, size_t bits, uint8_t *out);

    /* Afterwards bit i of a word of plane j is what bit j was in that word of plane i. */
    void (*transpose)(pm_plane planes[64]);

    /* Makes columns from the planes of their codes' two bits, and of other letters unless NULL. */
    void (*classify)(const struct pm_classes *, const pm_plane *bits, const pm_plane *others,
                     size_t count, pm_plane *columns);

    /* Judges each site on its own: by mismatches, or by edits within the band. */
    size_t (*judge_windows)(const struct pm_plane_probes *, const struct pm_steps *,
                            struct pm_passed *);

    /* Judges by edits, reading on from site to site. The probes are all lenient, lie on one side,
     * and name only their class. It starts as many columns early as a hit can have, and reads them
     * PM_COLUMNS_AT_A_TIME. `room` has two planes for each probe. That may take long, so it is
     * metered, and gives SIZE_MAX if it is interrupted. */
    size_t (*judge_stretches)(const struct pm_plane_probes *, const struct pm_steps *,
                              pm_plane *room, struct pm_passed *, struct pm_meter *);
};

#endif
