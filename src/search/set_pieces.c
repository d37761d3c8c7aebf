/* Cuts a variant into the longest pigeonhole pieces that it has, and groups them. */
#include "search/set.h"

struct cutting {
    const pm_set *set;
    const struct pm_variant *variant;
    const bool *is_shared; /* the letters to avoid; or NULL */
};

PM_ALWAYS_INLINE bool is_usable(const void *context, size_t position)
{
    const struct cutting *cutting = context;
    return (cutting->variant->definite ||
            pm_is_definite(
                pm_meaning_of(&cutting->set->alphabet, cutting->variant->letters[position]))) &&
           !(cutting->is_shared && cutting->is_shared[position]);
}

static bool is_all_usable(const struct cutting *cutting)
{
    return cutting->variant->definite && !cutting->is_shared;
}

/* Takes pieces of `length` from the left, and lets the last go on while its letters are usable. */
static bool cut(const struct cutting *cutting, size_t from, size_t until, size_t wanted,
                size_t length, struct pm_pieces *pieces)
{
    struct pm_piece_rule rule = {is_usable, cutting, length, length};
    for (size_t i = 0; i < wanted; from = pieces->at[i++].until) {
        pieces->at[i] = (struct pm_piece){(uint16_t)from, (uint16_t)(from + length)};
        if (!is_all_usable(cutting) && !pm_next_piece(rule, from, until, &pieces->at[i]))
            return false;
    }
    while (from < until && is_usable(cutting, from))
        from++;
    pieces->at[wanted - 1].until = (uint16_t)from;
    pieces->count = wanted;
    return true;
}

/* A batch of the text is read again as far as the last piece, so that lies no farther than needed.
 */
static size_t farthest_for(size_t wanted)
{
    return wanted > PM_MOST_SET_PIECES ? 0 : pm_min(pm_max(16 * wanted, 1024), PM_FARTHEST_PIECE);
}

static size_t longest_cut(const struct cutting *cutting, size_t from, size_t until, size_t wanted,
                          struct pm_pieces *pieces)
{
    until = pm_min(until, farthest_for(wanted));
    size_t usable = pm_sub_sat(until, from);
    for (size_t at = from; at < until && !is_all_usable(cutting); at++)
        usable -= !is_usable(cutting, at);
    size_t length = pm_min(usable / wanted, PM_HIGHEST_RANK);
    while (length > 0 && !cut(cutting, from, until, wanted, length, pieces))
        length--;
    return pieces->shortest = length;
}

/* An end that allows no mismatch is a piece by itself. */
static void best_cut(const struct cutting *cutting, struct pm_pieces *pieces)
{
    const struct pm_variant *variant = cutting->variant;
    size_t length = variant->length, head = pm_exact_head(cutting->set, variant),
           tail_from = length - pm_exact_tail(cutting->set, variant);
    size_t in_head = longest_cut(cutting, 0, head, 1, pieces);
    size_t in_tail = longest_cut(cutting, tail_from, length, 1, pieces);
    if (longest_cut(cutting, 0, length, variant->budget + 1U, pieces) <= pm_max(in_head, in_tail))
        longest_cut(cutting, in_head > in_tail ? 0 : tail_from, in_head > in_tail ? head : length,
                    1, pieces);
}

void pm_pieces_of(const pm_set *set, const struct pm_variant *variant, struct pm_pieces *pieces)
{
    if (variant->definite && variant->budget == 0) {
        pieces->count = 1;
        pieces->shortest = pm_min(variant->length, PM_HIGHEST_RANK);
        pieces->at[0] = (struct pm_piece){0, (uint16_t)pm_min(variant->length, farthest_for(1))};
        return;
    }
    /* A piece of a flank would be found in every read, so even far shorter ones are better. But
     * members that differ in only a few letters are variants of one site, which few texts have. */
    enum { SHORTEST_INSERT = 8 };
    bool is_shared[PM_LONGEST_FLANKED];
    size_t shared = pm_mark_shared(set, variant, is_shared);
    if (shared > 0 && shared + SHORTEST_INSERT <= variant->length) {
        best_cut(&(struct cutting){set, variant, is_shared}, pieces);
        if (pieces->shortest > 0)
            return;
    }
    best_cut(&(struct cutting){set, variant, NULL}, pieces);
}

struct pm_piece_group pm_group_of(const struct pm_variant *variant, const struct pm_pieces *pieces,
                                  size_t piece, size_t size)
{
    if (pieces->count == 1)
        return (struct pm_piece_group){0, variant->length, variant->budget};
    size_t last_group = pm_max(pieces->count / size, 1) - 1,
           group = pm_min(piece / size, last_group);
    size_t first = group * size, last = group == last_group ? pieces->count - 1 : first + size - 1;
    return (struct pm_piece_group){pieces->at[first].from, pieces->at[last].until, last - first};
}
