/* Search by suffix tree: the pattern is followed down from the root, and every leaf below is a hit.
 * The tree is kept in the subject's memo, where the next pattern finds it. */
#include "engine/published/internal.h"
#include "engine/published/window.h"

enum { LONGEST_TEXT = 80000000, WORK_PER_NODE = 64 };
_Static_assert(LONGEST_TEXT < PM_LEAF, "a position leaves the leaf bit free");

struct tree_scan {
    struct pm_window_state window;
    uint64_t *starts; /* a bit per hit, which sorts them; NULL if there is none */
};

static pm_status tree_over(struct pm_subject *subject, const struct pm_suffix_tree **found)
{
    pm_memo *memo = subject->memo;
    struct pm_suffix_tree *tree = memo->contents;
    if (!tree || tree->size != subject->size ||
        memcmp(tree->text, subject->bytes, tree->size) != 0) {
        if (subject->size > LONGEST_TEXT)
            return PM_REFUSE(subject->error,
                             "the text has %zu bytes and the limit of 'suffix_tree' is %d; "
                             "use 'auto'",
                             subject->size, LONGEST_TEXT);
        pm_memo_clear(memo);
        PM_TRY(
            pm_suffix_tree_new((pm_bytes){subject->bytes, subject->size}, &subject->meter, &tree));
        *memo = (pm_memo){tree, tree->footprint, pm_suffix_tree_free};
    }
    *found = tree;
    return PM_OK;
}

/* The highest node whose path starts with the pattern, or 0. */
static uint32_t descend(const struct pm_suffix_tree *tree, const struct pm_published *published,
                        pm_counts *counts)
{
    uint32_t node = 0;
    counts->attempts++;
    for (size_t depth = 0; depth < published->length; depth++) {
        counts->comparisons++;
        uint8_t letter = published->pattern[depth];
        if (depth == pm_node_depth(tree, node))
            node = *pm_child_slot(tree, node, letter);
        if (!node || pm_tree_letter(tree, pm_node_position(tree, node) + depth) != letter)
            return 0;
    }
    return node;
}

static pm_status push(struct pm_buffer *stack, uint32_t node)
{
    return node ? pm_buffer_append(stack, &node, sizeof node) : PM_OK;
}

static pm_status mark_leaves(const struct pm_suffix_tree *tree, uint32_t top, uint64_t *starts,
                             struct pm_buffer *stack, struct pm_meter *meter)
{
    for (uint32_t node = top;;) {
        if (node & PM_LEAF)
            starts[(node ^ PM_LEAF) / 64] |= (uint64_t)1 << node % 64;
        else
            PM_TRY(push(stack, tree->forks[node].child));
        for (size_t bit = 0; bit < 2 && node != top; bit++)
            PM_TRY(push(stack, pm_node_siblings(tree, node)->by_bit[bit]));
        if (stack->size == 0)
            return PM_OK;
        stack->size -= sizeof node;
        memcpy(&node, stack->bytes + stack->size, sizeof node);
        PM_TRY(pm_meter_spend(meter, WORK_PER_NODE));
    }
}

static void tree_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    struct tree_scan *scan = state;
    (void)matcher;
    pm_free(host, scan->starts);
    scan->starts = NULL;
}

static pm_status look_up(const struct pm_published *published, struct tree_scan *scan,
                         struct pm_subject *subject)
{
    const pm_host *host = subject->meter.host;
    const struct pm_suffix_tree *tree;
    tree_release(&published->matcher, scan, host);
    PM_TRY(tree_over(subject, &tree));
    uint32_t top = descend(tree, published, &subject->counts);
    if (!top)
        return PM_OK;
    scan->starts = pm_allocate(host, subject->size / 64 + 1, sizeof *scan->starts);
    if (!scan->starts)
        return PM_NO_MEMORY;
    struct pm_buffer stack = {.host = host};
    pm_status status = mark_leaves(tree, top, scan->starts, &stack, &subject->meter);
    pm_buffer_free(&stack);
    return status;
}

static pm_status tree_next(const struct pm_matcher *matcher, void *state,
                           struct pm_subject *subject, struct pm_span *hit)
{
    const struct pm_published *published = (const struct pm_published *)matcher;
    struct tree_scan *scan = state;
    size_t start = scan->window.start, limit = pm_start_limit(subject, published->length);
    if (start == 0 && limit > 0)
        PM_TRY(look_up(published, scan, subject));
    while (start < limit && scan->starts && !(scan->starts[start / 64] >> start % 64))
        start = start / 64 * 64 + 64;
    if (start >= limit || !scan->starts) {
        scan->window.start = limit;
        return PM_DONE;
    }
    start += pm_lowest_bit(scan->starts[start / 64] >> start % 64);
    scan->window.start = start + 1;
    *hit = (struct pm_span){start, start + published->length, .distance = 0};
    return PM_OK;
}

pm_status pm_compile_suffix_tree(const struct pm_request *request,
                                 const struct pm_matcher **matcher)
{
    static const struct pm_method method = {.rewind = pm_published_rewind,
                                            .next = tree_next,
                                            .next_counted = tree_next,
                                            .release = tree_release,
                                            .explain = pm_published_explain};
    struct pm_published *published = pm_published_new(request, &method, 0);
    if (!published)
        return PM_NO_MEMORY;
    published->matcher.state_size = sizeof(struct tree_scan);
    published->matcher.chunk_size = SIZE_MAX;
    *matcher = &published->matcher;
    return PM_OK;
}
