/* The inner loops that exist once per instruction set.
 *
 * Each is written once, in generic/, over the thin layer that avx2.c, sse2.c, neon.c and
 * portable.c define. Nothing outside this folder knows which one runs. */
#ifndef PM_VECTOR_KERNELS_H
#define PM_VECTOR_KERNELS_H

#include "base/common.h"

enum {
    PM_BLOCK = 64, /* window starts that a filter judges at a time, one bit each */
    PM_MAX_PROBES = 8,
};

/* Tests on single bytes of a window. It passes if (window[offset] | blur) == byte for each. */
struct pm_probes {
    size_t count;
    struct pm_probe {
        size_t offset;
        uint8_t byte;
        uint8_t blur; /* the bits in which equal letters differ, such as the case bit */
    } at[PM_MAX_PROBES];
};

/* The windows that a filter is to judge: at least one, each wholly within the text. */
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
    /* The first block of windows in which any passes; if there is none, the last block. */
    struct pm_candidates (*find)(const struct pm_probes *, const struct pm_windows *);

    /* How many windows pass. */
    size_t (*count)(const struct pm_probes *, const struct pm_windows *);
};

/* A test of one byte of a window against a set, by the byte's low five bits. */
struct pm_class_probe {
    uint8_t addends[16]; /* by the low four: added to the five, it sets the top bit for members */
    uint32_t members;
    uint32_t offset;
};

static inline struct pm_class_probe pm_class_probe_for(size_t offset, uint32_t members)
{
    static const uint8_t addends[2][2] = {{0, 0xf0}, {0x70, 0x80}}; /* [with bit 4][without] */
    struct pm_class_probe probe = {.members = members, .offset = (uint32_t)offset};
    for (size_t low = 0; low < 16; low++)
        probe.addends[low] = addends[members >> (16 + low) & 1][members >> low & 1];
    return probe;
}

/* A window passes a group if it passes all its strict probes, which come first, and enough others.
 */
struct pm_probe_group {
    size_t strict, lenient, needed;
};

/* A window passes if it passes any group. Each group's probes follow those of the one before. */
struct pm_class_filter {
    const struct pm_class_probe *probes;
    const struct pm_probe_group *groups;
    size_t group_count;
};

struct pm_kernels {
    const char *name;

    /* The loops that were compiled for probes like these. */
    struct pm_probe_kernels (*for_probes)(const struct pm_probes *);

    /* The first block from `text` on in which a window passes; if there is none, the one that holds
     * the last of the `windows`. Each block is read and judged whole. */
    struct pm_candidates (*find_classes)(const struct pm_class_filter *, const uint8_t *text,
                                         size_t windows);

    bool (*is_ascii)(const uint8_t *bytes, size_t size);

    /* How many of the bytes continue a UTF-8 character. */
    size_t (*count_continuations)(const uint8_t *bytes, size_t size);

    /* How many leading bytes lie in '!' to '~' and are not `stop`. */
    size_t (*plain_prefix)(const uint8_t *bytes, size_t size, uint8_t stop);
};

#if defined(__x86_64__)
extern const struct pm_kernels pm_kernels_avx2, pm_kernels_sse2;
#elif defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define PM_HAS_NEON
extern const struct pm_kernels pm_kernels_neon;
#endif
extern const struct pm_kernels pm_kernels_portable;

/* The best kernels that this CPU runs, no wider than those named by `cap` (NULL or "": any). */
pm_status pm_kernels_choose(const char *cap, const struct pm_kernels **kernels, pm_error *error);

#endif
