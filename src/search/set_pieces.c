/* Cuts a variant into the longest pigeonhole pieces that it has. */
#include "search/set.h"

struct cutting {
    const pm_set *set;
    const struct pm_variant *variant;
};

static bool is_definite_at(const void *context, size_t position)
{
    const struct cutting *cutting = context;
    return cutting->variant->definite ||
           pm_is_definite(
               pm_meaning_of(&cutting->set->alphabet, cutting->variant->letters[position]));
}

/* Takes pieces of `length` from the left, and lets the last go on while its letters are definite.
 */
static bool cut(const struct cutting *cutting, size_t from, size_t until, size_t wanted,
                size_t length, struct pm_pieces *pieces)
{
    struct pm_piece_rule rule = {is_definite_at, cutting, length, length};
    for (size_t i = 0; i < wanted; from = pieces->at[i++].until)
        if (!pm_next_piece(rule, from, until, &pieces->at[i]))
            return false;
    while (from < until && is_definite_at(cutting, from))
        from++;
    pieces->at[wanted - 1].until = (uint16_t)from;
    pieces->count = wanted;
    return true;
}

static size_t longest_cut(const pm_set *set, const struct pm_variant *variant, size_t from,
                          size_t until, size_t wanted, struct pm_pieces *pieces)
{
    until = pm_min(until, PM_FARTHEST_PIECE);
    size_t length = pm_min(pm_sub_sat(until, from) / wanted, PM_HIGHEST_RANK);
    while (length > 0 && !cut(&(struct cutting){set, variant}, from, until, wanted, length, pieces))
        length--;
    return pieces->shortest = length;
}

void pm_pieces_of(const pm_set *set, const struct pm_variant *variant, struct pm_pieces *pieces)
{
    size_t length = variant->length, wanted = (size_t)variant->budget + 1;
    if (variant->definite && wanted == 1) {
        pieces->count = 1;
        pieces->shortest = pm_min(length, PM_HIGHEST_RANK);
        pieces->at[0] = (struct pm_piece){0, (uint16_t)pm_min(length, PM_FARTHEST_PIECE)};
        return;
    }
    /* An end that allows no mismatch is a piece by itself. */
    size_t head = pm_exact_head(set, variant), tail_from = length - pm_exact_tail(set, variant);
    size_t in_head = longest_cut(set, variant, 0, head, 1, pieces);
    size_t in_tail = longest_cut(set, variant, tail_from, length, 1, pieces);
    if (longest_cut(set, variant, 0, length, wanted, pieces) <= pm_max(in_head, in_tail))
        longest_cut(set, variant, in_head > in_tail ? 0 : tail_from,
                    in_head > in_tail ? head : length, 1, pieces);
}
