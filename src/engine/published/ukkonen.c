/* Builds a suffix tree online (Ukkonen 1995). A suffix gets its leaf as soon as it stops being a
 * repeat, and suffix links lead from the place of one such suffix to that of the next. */
#include "engine/published/internal.h"

enum { WORK_PER_MOVE = 256 }; /* a few misses of the cache */

struct builder {
    struct pm_suffix_tree *tree;
    struct pm_meter *meter;
    uint32_t fork_count;
    uint32_t suffix; /* the longest that has no leaf yet */
    uint32_t active; /* a fork on that suffix's path */
};

static void add_leaf(struct builder *builder, uint32_t fork, unsigned letter)
{
    builder->tree->leaves[builder->suffix] = (struct pm_siblings){{0}};
    *pm_child_slot(builder->tree, fork, letter) = builder->suffix | PM_LEAF;
}

/* Puts a new fork at `depth` on the edge in `slot`. */
static uint32_t split_edge(struct builder *builder, uint32_t *slot, uint32_t depth)
{
    struct pm_siblings *siblings = pm_node_siblings(builder->tree, *slot);
    builder->tree->forks[builder->fork_count] = (struct pm_fork){
        .position = builder->suffix, .depth = depth, .child = *slot, .siblings = *siblings};
    *siblings = (struct pm_siblings){{0}};
    return *slot = builder->fork_count++;
}

static pm_status append_letter(struct builder *builder, uint32_t end)
{
    struct pm_suffix_tree *tree = builder->tree;
    unsigned letter = pm_tree_letter(tree, end);
    uint32_t unlinked = 0; /* the fork made for the previous suffix */
    while (builder->suffix <= end) {
        PM_TRY(pm_meter_spend(builder->meter, WORK_PER_MOVE));
        uint32_t present = end - builder->suffix, fork = builder->active;
        uint32_t depth = tree->forks[fork].depth;
        uint32_t *slot = pm_child_slot(tree, fork, pm_tree_letter(tree, builder->suffix + depth));
        if (*slot && pm_node_depth(tree, *slot) <= present) {
            builder->active = *slot;
            continue;
        }
        bool repeats =
            *slot && pm_tree_letter(tree, pm_node_position(tree, *slot) + present) == letter;
        if (!repeats && depth < present)
            fork = split_edge(builder, slot, present);
        if (unlinked)
            tree->forks[unlinked].link = fork;
        if (repeats)
            break;
        add_leaf(builder, fork, letter);
        unlinked = fork == builder->active ? 0 : fork;
        builder->active = tree->forks[builder->active].link;
        builder->suffix++;
    }
    return PM_OK;
}

static pm_status build(struct pm_suffix_tree *tree, pm_bytes text, struct pm_meter *meter)
{
    size_t suffixes = text.size + 1;
    tree->text = pm_reallocate(tree->host, NULL, text.size, 1);
    tree->forks = pm_reallocate(tree->host, NULL, suffixes, sizeof *tree->forks);
    tree->leaves = pm_reallocate(tree->host, NULL, suffixes, sizeof *tree->leaves);
    if (!tree->text || !tree->forks || !tree->leaves)
        return PM_NO_MEMORY;
    tree->footprint = suffixes * (1 + sizeof *tree->forks + sizeof *tree->leaves);
    memcpy(tree->text, text.data, tree->size = text.size);
    tree->forks[0] = (struct pm_fork){0};

    struct builder builder = {.tree = tree, .meter = meter, .fork_count = 1};
    for (uint32_t end = 0; end < suffixes; end++)
        PM_TRY(append_letter(&builder, end));
    return PM_OK;
}

pm_status pm_suffix_tree_new(pm_bytes text, struct pm_meter *meter, struct pm_suffix_tree **made)
{
    struct pm_suffix_tree *tree = pm_allocate(meter->host, 1, sizeof *tree);
    if (!tree)
        return PM_NO_MEMORY;
    tree->host = meter->host;
    pm_status status = build(tree, text, meter);
    if (status == PM_OK)
        *made = tree;
    else
        pm_suffix_tree_free(tree);
    return status;
}

void pm_suffix_tree_free(void *object)
{
    struct pm_suffix_tree *tree = object;
    pm_free(tree->host, tree->text);
    pm_free(tree->host, tree->forks);
    pm_free(tree->host, tree->leaves);
    pm_free(tree->host, tree);
}
