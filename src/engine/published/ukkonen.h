/* A suffix tree and its construction (Ukkonen 1995).
 *
 * A node is a number: a leaf has PM_LEAF and the start of its suffix, and any other is an index of
 * `forks`. No edge leads to the root, fork 0, so 0 also means "none". Edges have no labels; they
 * are read from the text, which ends in a letter that no byte equals. */
#ifndef PM_PUBLISHED_UKKONEN_H
#define PM_PUBLISHED_UKKONEN_H

#include "base/host.h"

#define PM_LEAF UINT32_C(0x80000000)

/* The children of a fork form a small search tree on the bits of their first letters. */
struct pm_siblings {
    uint32_t by_bit[2];
};

struct pm_fork {
    uint32_t position, depth; /* where the path to it occurs in the text, and how long it is */
    uint32_t link;            /* the fork of that path without its first letter */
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
