/* The interface of the engines.
 *
 * An engine compiles a pattern into a matcher, which finds it on one strand. search/pattern_scan.c
 * feeds it the text a chunk at a time, and sees to strands, overlaps, positions in letters and
 * interruption. A *joint* matcher serves both strands, and all members of a set, and says in each
 * hit whose it is. */
#ifndef PM_PATTERN_MATCHER_H
#define PM_PATTERN_MATCHER_H

#include "base/arena.h"
#include "base/entries.h"
#include "base/message.h"
#include "pattern/bases.h"

/* No function of pm.h gives this status, so it is not listed there. */
#define PM_READ_FAILED ((pm_status)(PM_INTERRUPTED + 1))

/* A text that is not in memory. Its letters are bytes. If a read gives false, the scan ends with
 * PM_READ_FAILED, and the store's owner knows why. */
struct pm_store {
    bool (*read)(void *context, size_t from, size_t size, uint8_t *out);
    bool (*read_bases)(void *context, size_t from, size_t size, struct pm_bases *out); /* appends */
    void *context;

    /* If the text is rows joined end to end: where each ends. Hits with gaps are then those that
     * each row has alone. Only bit planes can do that, so the scan must have `reads_packed`. */
    const size_t *row_ends;
    size_t row_count;
};

/* Where the hits of a search with gaps may end (or start): the entries' values, rising. */
struct pm_endpoints {
    const struct pm_entry *next, *end;
    size_t slack;  /* each value also covers this many later positions */
    size_t origin; /* the value of the subject's start */
};

/* The text being searched. */
struct pm_subject {
    const uint8_t *bytes;         /* only what lies within two spans of the chunk may be read */
    const struct pm_store *store; /* has the whole text; NULL if `bytes` has it all */
    const uint16_t *codes;        /* for each byte, if narrowing needed codes; or NULL */
    size_t size;
    size_t longest_hit; /* a circle's length; otherwise SIZE_MAX */
    size_t chunk_end;   /* hits that start here or later are not wanted yet; it only grows */
    struct pm_endpoints *endpoints; /* from the bit-plane engine; otherwise NULL */
    struct pm_meter meter;
    pm_error *error;
    pm_memo *memo;
    pm_counts counts; /* kept by `next_counted` */
};

/* A hit, in bytes of the subject. */
struct pm_span {
    size_t start, end;
    size_t distance; /* of a matrix: by how much the score is below the highest */
    size_t variant;  /* in a set, or of a joint matcher: whose hit it is */
};

static inline size_t pm_joint_variant(size_t member, bool is_minus)
{
    return 2 * member + is_minus;
}

static inline size_t pm_joint_member(size_t variant)
{
    return variant / 2;
}

static inline bool pm_joint_is_minus(size_t variant)
{
    return variant % 2;
}

/* The first member of each kind of compiled matcher. */
struct pm_matcher {
    const struct pm_method *method;
    size_t state_size; /* bytes that a scan keeps for it, cleared at first */
    size_t chunk_size; /* starts that it searches in about a millisecond at worst */
    double cost;       /* nanoseconds for a letter of a typical text */
};

/* The time that a search takes, in nanoseconds. */
struct pm_cost {
    double per_text, per_letter;
};

static inline double pm_time_for(struct pm_cost cost, uint64_t letters)
{
    return cost.per_text + cost.per_letter * (double)letters;
}

/* Gives the next hit before the chunk's end, in order of start and end; or PM_DONE. */
typedef pm_status pm_next_span(const struct pm_matcher *, void *state, struct pm_subject *,
                               struct pm_span *hit);

struct pm_method {
    /* Readies `state` for a new text. */
    void (*rewind)(const struct pm_matcher *, void *state);

    pm_next_span *next;

    /* Optional: the same, adding its attempts and comparisons to the subject's counts. */
    pm_next_span *next_counted;

    /* Optional: frees what `state` holds for the present text. */
    void (*release)(const struct pm_matcher *, void *state, const pm_host *);

    /* Optional: frees what it keeps from one text to the next. It follows `release`. */
    void (*discard)(const struct pm_matcher *, void *state);

    /* Optional: as pm_scan_rate, for a hit that it gave. */
    pm_status (*rate)(const struct pm_matcher *, void *state, struct pm_span hit, pm_rating,
                      double *);

    /* Optional: counts the hits that start between `from`, the previous chunk's end, and the
     * present one. When `from` is 0 the text is new and `rewind` has not been called. */
    size_t (*count)(const struct pm_matcher *, void *state, const struct pm_subject *, size_t from);

    /* Optional: counts all hits of a new text, for an engine that is slow to put them in order. */
    pm_status (*count_whole)(const struct pm_matcher *, void *state, struct pm_subject *,
                             uint64_t *count);

    /* Names the method, for pm_explain. */
    void (*explain)(const struct pm_matcher *, struct pm_line *);
};

static inline size_t pm_words_of_state(const struct pm_matcher *matcher)
{
    return (matcher->state_size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
}

enum { PM_LONGEST_PATTERN = 20000000, PM_WORK_PER_CHUNK = 1 << 20 };

/* The chunk size of a matcher that may spend `work` on one window start. */
static inline size_t pm_chunk_size_for(size_t work)
{
    return pm_max(PM_WORK_PER_CHUNK / work, 1);
}

/* The chunk size of a matcher that paces itself, and fetches its own letters from a store. */
#define PM_WHOLE_TEXT SIZE_MAX

/* The chunk size of a matcher for `at=`. A read should fit into one chunk. */
enum { PM_LETTERS_AT_AN_END = 1 << 12 };

/* Its cost, with the one alignment spread over the letters of a read. */
#define PM_COST_AT_AN_END 0.25

/* Whether a hit of up to `span` letters that ends the subject may start in this chunk. */
static inline bool pm_end_is_near(const struct pm_subject *subject, size_t span)
{
    return subject->chunk_end + span > subject->size;
}

/* One past the last wanted start at which a window of `length` bytes fits. */
static inline size_t pm_start_limit(const struct pm_subject *subject, size_t length)
{
    return pm_min(subject->chunk_end, pm_sub_sat(subject->size + 1, length));
}

#endif
