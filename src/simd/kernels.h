/* The inner loops that exist once per instruction set.
 *
 * Each is written once, in generic/, over the thin layer that avx512.c, avx2.c, sse2.c, neon.c,
 * simd128.c and portable.c define. Nothing outside this folder knows which one runs. */
#ifndef PM_SIMD_KERNELS_H
#define PM_SIMD_KERNELS_H

#include "simd/lanes.h"

enum {
    PM_BATCH = 64, /* window starts that a filter tests at a time, one bit each */
    PM_MAX_PROBES = 8,
    PM_MAX_STRICT = 10,
    PM_MAX_BATCHES = 16,
    PM_MOST_FILTERED_EDITS = 8,
    PM_MOST_FILTERED_ROWS = 32,
};

/* Probes of single bytes. A window passes if (window[offset] | mask) == byte for each. */
struct pm_probes {
    size_t count;
    struct pm_probe {
        size_t offset;
        uint8_t byte;
        uint8_t mask; /* the bits in which equal letters differ, such as the case bit */
    } at[PM_MAX_PROBES];
};

/* The windows to filter: at least one, each wholly within the text. */
struct pm_windows {
    const uint8_t *text;
    size_t size;
    size_t from, until; /* the starts, `until` excluded */
};

/* Windows that passed: bit i of `starts` stands for the one at `base + i`. */
struct pm_candidates {
    size_t base;
    uint64_t starts;
};

struct pm_probe_kernels {
    /* The first batch of windows in which any passes; if there is none, the last batch. */
    struct pm_candidates (*find)(const struct pm_probes *, const struct pm_windows *);

    /* How many windows pass. */
    size_t (*count)(const struct pm_probes *, const struct pm_windows *);
};

/* A test of one byte of a window against a set, by the byte's low five bits. */
struct pm_class_probe {
    uint8_t table[16]; /* by the low four bits; see pm_class_probe_ready */
    uint32_t members;
    uint32_t offset;
};

/* A window passes if it passes any group: all of its strict probes, and `needed` of the lenient
 * ones that follow them. If there are several groups, all probes are of one kind. */
struct pm_class_filter {
    const struct pm_class_probe *probes;
    size_t groups;
    size_t strict, lenient, needed; /* probes in each */
    bool coarse; /* the low four bits suffice, as for DNA, and all sets are ASCII */

    /* In a filter for edits, a window passes if these rows of a pattern align with its end. The
     * strict probes are then their distinct sets, and have no offsets. */
    size_t rows;
    const uint8_t *probe_of;    /* by row */
    const uint8_t *rows_within; /* by errors: it also passes if so many rows align with those */
};

/* Fills a probe's table. A coarse table holds the result for a member: the top bit, or 1 if the
 * probe is lenient. A fine one holds what to add to a byte's low five bits so that only members set
 * the top bit. */
static inline void pm_class_probe_ready(struct pm_class_probe *probe, bool coarse, bool lenient)
{
    static const uint8_t addends[2][2] = {{0, 0xf0}, {0x70, 0x80}};
    for (size_t low = 0; low < 16; low++) {
        size_t upper = probe->members >> (16 + low) & 1, lower = probe->members >> low & 1;
        probe->table[low] =
            coarse ? (uint8_t)((upper | lower) << (lenient ? 0 : 7)) : addends[upper][lower];
    }
}

struct pm_candidate_batches {
    size_t count;
    struct pm_candidates at[PM_MAX_BATCHES];
};

/* Filters batches of windows from number `from` on, which lies at `text`, and appends those with
 * candidates to `found`. Each batch is read whole, even beyond `until`. Stops when `found` is full
 * or `until` is passed, and returns the next window. */
typedef size_t pm_find_classes(const struct pm_class_filter *, const uint8_t *text, size_t from,
                               size_t until, struct pm_candidate_batches *found);

/* The cost of the two bases at `offset` in a window, by 4 * first + second (ACGT as 0 to 3). */
struct pm_pair_probe {
    uint8_t costs[16];
    uint32_t offset;
};

enum {
    PM_FAILING_COST = 255,
    PM_PAIRS_AT_A_TIME = 256, /* windows; up to this many extra may be read */
};

struct pm_kernels {
    const char *name;

    /* The loops that were compiled for probes like these. */
    struct pm_probe_kernels (*for_probes)(const struct pm_probes *);
    pm_find_classes *(*for_classes)(const struct pm_class_filter *);
    pm_find_classes *(*for_edits)(size_t edits); /* a window has `rows + edits` letters */

    bool (*is_ascii)(const uint8_t *bytes, size_t size);

    /* How many of the bytes continue a UTF-8 character. */
    size_t (*count_continuations)(const uint8_t *bytes, size_t size);

    /* How many leading bytes lie in '!' to '~' and are not `stop`. */
    size_t (*plain_prefix)(const uint8_t *bytes, size_t size, uint8_t stop);

    /* Maps bytes through a table that treats both cases alike. `out` may be `bytes`. */
    void (*recode)(const uint8_t table[256], const uint8_t *bytes, size_t size, uint8_t *out);

    /* Writes the pair that starts at each letter. A non-base or missing letter is any base. */
    void (*pair_up)(const uint8_t *letters, size_t size, uint8_t *pairs);

    /* Lists the windows whose costs add up to less than PM_FAILING_COST, and gives their number. */
    size_t (*weigh_pairs)(const struct pm_pair_probe *, size_t probes, const uint8_t *pairs,
                          size_t windows, uint16_t *passed);

    struct pm_plane_kernels planes;
    struct pm_lane_kernels lanes;
};

#if defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define PM_HAS_NEON
#endif

/* The number of letters in UTF-8, as base/utf8.h tells them apart. */
static inline size_t pm_utf8_length(const pm_host *host, const uint8_t *text, size_t size)
{
    return size == 0 ? 0 : size - host->kernels->count_continuations(text + 1, size - 1);
}

/* The best kernels that this CPU runs, no wider than those named by `cap` (NULL or "": any). */
pm_status pm_kernels_choose(const char *cap, const struct pm_kernels **kernels, pm_error *error);

#endif
