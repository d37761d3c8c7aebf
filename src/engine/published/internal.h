/* Scan orders, letter statistics and suffix trees, for the files of this engine. */
#ifndef PM_PUBLISHED_INTERNAL_H
#define PM_PUBLISHED_INTERNAL_H

#include "pattern/matcher.h"

/* ---- Scan orders: the pattern's byte positions, from 0, in the order of their comparison ---- */

/* How the chance of a letter is estimated from its chances given each letter compared before. */
enum pm_estimator { PM_BY_LATEST, PM_BY_HIGHEST, PM_BY_LOWEST, PM_BY_MEAN };

struct pm_rated;

/* A named way of choosing a scan order. */
struct pm_approach {
    const char *name;
    enum { PM_NEEDS_NOTHING, PM_NEEDS_LETTERS, PM_NEEDS_PAIRS } needs;
    enum pm_estimator estimator; /* with pairs */
    /* Without pairs: rates each position, and the lowest goes first. NULL rates all alike. */
    void (*rate)(pm_bytes pattern, const pm_ngrams *statistics, struct pm_rated *rated);
};

/* NULL if no approach has the name. */
const struct pm_approach *pm_approach_named(pm_bytes name);

/* Fails with the names that there are. */
pm_status pm_fail_unknown_approach(pm_bytes name, pm_error *error);

/* `statistics` may be NULL if the approach needs nothing. */
pm_status pm_order_by(const pm_host *host, const struct pm_approach *approach, pm_bytes pattern,
                      const pm_ngrams *statistics, uint32_t *order);

/* As pm_order_by, with statistics that are gathered from `sample`. */
pm_status pm_order_from_sample(const pm_host *host, const struct pm_approach *approach,
                               pm_bytes pattern, pm_bytes sample, uint32_t *order);

/* The path of least cost through Külekci's trellis. */
pm_status pm_order_by_trellis(const pm_host *host, enum pm_estimator estimator, pm_bytes pattern,
                              const pm_ngrams *statistics, uint32_t *order);

/* Reads a list such as "3:1:2", of all the pattern's bytes or of all its UTF-8 characters. */
pm_status pm_order_parse(const pm_host *host, pm_bytes list, pm_bytes pattern, uint32_t *order,
                         pm_error *error);

/* ---- Counts of bytes, and of pairs of bytes some distance apart ---- */

struct pm_ngrams {
    struct pm_meter meter;
    size_t max_distance;
    uint64_t letters[256], all_letters;
    uint64_t (*pairs[256])[256]; /* [left][distance - 1][right]; NULL for a letter never seen */
    uint64_t all_pairs[PM_GREATEST_DISTANCE]; /* by distance - 1 */
    struct pm_buffer saved;
};

/* Makes room for the pairs that start with `letter`, if there is none yet. */
pm_status pm_ngrams_admit(pm_ngrams *ngrams, uint8_t letter);

/* ---- Suffix trees ----
 *
 * A node is a number: a leaf has PM_LEAF and the start of its suffix, and an inner node is an index
 * of `forks`. No edge leads to the root, fork 0, so 0 also means "none". Edge labels are read from
 * the text, which ends in a sentinel that no byte equals. */

#define PM_LEAF UINT32_C(0x80000000)

/* The children of a fork form a small search tree on the bits of their first letters. */
struct pm_siblings {
    uint32_t by_bit[2];
};

struct pm_fork {
    uint32_t position, depth; /* where the path to it occurs in the text, and how long it is */
    uint32_t link;            /* suffix link: the fork of that path without its first letter */
    uint32_t child;
    struct pm_siblings siblings;
};

struct pm_suffix_tree {
    const pm_host *host;
    uint8_t *text;
    size_t size;
    struct pm_fork *forks;
    struct pm_siblings *leaves;
    size_t footprint; /* bytes held */
};

/* Builds the tree over a copy of `text`. */
pm_status pm_suffix_tree_new(pm_bytes text, struct pm_meter *meter, struct pm_suffix_tree **tree);
void pm_suffix_tree_free(void *tree);

static inline unsigned pm_tree_letter(const struct pm_suffix_tree *tree, size_t position)
{
    return position < tree->size ? tree->text[position] : 256;
}

static inline size_t pm_node_position(const struct pm_suffix_tree *tree, uint32_t node)
{
    return node & PM_LEAF ? node ^ PM_LEAF : tree->forks[node].position;
}

static inline size_t pm_node_depth(const struct pm_suffix_tree *tree, uint32_t node)
{
    return node & PM_LEAF ? SIZE_MAX : tree->forks[node].depth;
}

static inline struct pm_siblings *pm_node_siblings(const struct pm_suffix_tree *tree, uint32_t node)
{
    return node & PM_LEAF ? &tree->leaves[node ^ PM_LEAF] : &tree->forks[node].siblings;
}

/* Where the child whose edge starts with `letter` is kept, or would be. */
static inline uint32_t *pm_child_slot(const struct pm_suffix_tree *tree, uint32_t fork,
                                      unsigned letter)
{
    size_t depth = tree->forks[fork].depth;
    uint32_t *slot = &tree->forks[fork].child;
    /* A, C, G and T all differ in their second and third bits, so take the first bit last. */
    for (unsigned bits = letter >> 1 | (letter & 1) << 8;
         *slot && pm_tree_letter(tree, pm_node_position(tree, *slot) + depth) != letter; bits >>= 1)
        slot = &pm_node_siblings(tree, *slot)->by_bit[bits & 1];
    return slot;
}

#endif
