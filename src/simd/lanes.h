/* The kernels that compare many patterns with one text, and the layout of their data.
 *
 * Here a plane's lanes are patterns, and not positions. A pattern's letters are its rows. The text
 * is read a letter at a time, so a short text costs no more for each letter than a long one. */
#ifndef PM_SIMD_LANES_H
#define PM_SIMD_LANES_H

#include "simd/planes.h"

enum {
    PM_OUTSIDE = 32,    /* a letter beyond the text; the others go by their low five bits */
    PM_LETTER_UNIT = 8, /* bytes */
    PM_MOST_ROWS = 64,
    PM_MOST_LANE_ERRORS = 15,
    PM_LANE_COUNTER_BITS = 7,
};

/* Up to PM_PLANE_LANES patterns. Lane 64w + b is bit b of word w. A short pattern is padded at its
 * start with rows that match everything, PM_OUTSIDE included. */
struct pm_lane_table {
    const pm_plane *misses;   /* for each letter, a plane for each row: 1 where it is a mismatch */
    const pm_plane *outside;  /* those of PM_OUTSIDE, which mark the rows that are no padding */
    const pm_plane *counters; /* what each lane's counter starts at, by bit; then unused lanes */
    size_t lanes, rows;       /* the rows are even in number */
    size_t reach;             /* the letters of the longest alignment */
    size_t width;             /* bits of a counter, from pm_counter_width */
};

/* The counter for mismatches overflows at one too many. That for edits holds the distance, less the
 * errors allowed, less one, so it is negative where a lane passes. */
static inline size_t pm_counter_width(bool has_gaps, size_t most_errors, size_t highest_start)
{
    if (has_gaps)
        return highest_start < 16 ? 5 : PM_LANE_COUNTER_BITS;
    return most_errors == 0 ? 0 : most_errors < 4 ? 2 : 4;
}

/* Told that the patterns of these lanes, in word `word`, can end with letter `step`. */
typedef pm_status pm_lane_report(void *context, size_t step, size_t word, uint64_t lanes);

/* A part of a text. Each letter is given as the offset of its planes in `misses`, in
 * PM_LETTER_UNIT. */
struct pm_lane_text {
    const uint16_t *letters;
    size_t count;
    pm_lane_report *report;
    void *context;
};

struct pm_lane_kernels {
    /* By mismatches, at the `count` letters that `steps` lists, or at all if that is NULL. It reads
     * `rows` letters back from each. */
    pm_status (*compare)(const struct pm_lane_table *, const struct pm_lane_text *,
                         const uint16_t *steps, size_t count);

    /* By semiglobal edit distance, at every letter. It starts `lead` letters before the first, and
     * reads up to PM_COLUMNS_AT_A_TIME after the last. */
    pm_status (*align)(const struct pm_lane_table *, const struct pm_lane_text *, size_t lead);
};

#endif
