/* Builds motifs, and derives what the matchers need from them. */
#include "pattern/motif.h"

#include <math.h>

static bool same_letters(const struct pm_element *a, const struct pm_element *b)
{
    return memcmp(&a->set, &b->set, sizeof a->set) == 0 && a->code == b->code &&
           a->or_edges == b->or_edges;
}

pm_status pm_motif_append(struct pm_motif *motif, const struct pm_element *element, pm_error *error)
{
    if (element->most > PM_LONGEST_MOTIF - motif->longest)
        return PM_REFUSE(error,
                         "the pattern spans more than %d letters, which is the limit with "
                         "ambiguity codes, ranges, errors, 'at' or partial hits; search for a part "
                         "of it",
                         PM_LONGEST_MOTIF);
    motif->shortest += element->or_edges ? 0 : element->least;
    motif->longest += element->most;
    if (motif->count && same_letters(&motif->elements[motif->count - 1], element)) {
        motif->elements[motif->count - 1].least += element->least;
        motif->elements[motif->count - 1].most += element->most;
    } else if (element->most > 0) {
        motif->elements[motif->count++] = *element;
    }
    return PM_OK;
}

pm_status pm_motif_mirror(struct pm_arena *arena, const struct pm_motif *plus,
                          struct pm_motif *minus)
{
    *minus = *plus;
    minus->elements = PM_NEW(arena, struct pm_element, plus->count);
    if (!minus->elements)
        return PM_NO_MEMORY;
    minus->anchors = pm_mirror_ends(plus->anchors);
    minus->exact_head = plus->exact_tail;
    minus->exact_tail = plus->exact_head;
    minus->fewest_at_start = plus->fewest_at_end;
    minus->fewest_at_end = plus->fewest_at_start;
    minus->is_mirrored = true;
    uint64_t complements_of[64] = {0}; /* by a letter's bit in the second word of a set */
    for (unsigned letter = 'A'; letter <= 'z'; letter++)
        complements_of[pm_complement((uint8_t)letter) % 64] |= (uint64_t)1 << letter % 64;
    for (size_t i = 0; i < plus->count; i++) {
        const struct pm_element *original = &plus->elements[plus->count - 1 - i];
        struct pm_element *mirrored = &minus->elements[i];
        *mirrored = (struct pm_element){.least = original->least,
                                        .most = original->most,
                                        .or_edges = pm_mirror_ends(original->or_edges)};
        for (uint64_t letters = original->set.words[1]; letters; letters &= letters - 1)
            mirrored->set.words[1] |= complements_of[pm_lowest_bit(letters)];
    }
    return PM_OK;
}

bool pm_motifs_equal(const struct pm_motif *a, const struct pm_motif *b)
{
    bool equal = a->count == b->count && a->anchors == b->anchors &&
                 a->exact_head == b->exact_head && a->exact_tail == b->exact_tail &&
                 a->fewest_at_start == b->fewest_at_start && a->fewest_at_end == b->fewest_at_end;
    for (size_t i = 0; i < a->count && equal; i++)
        equal = same_letters(&a->elements[i], &b->elements[i]) &&
                a->elements[i].least == b->elements[i].least &&
                a->elements[i].most == b->elements[i].most;
    return equal;
}

/* An element with a range ends a factor. Its mandatory letters also begin the next factor. */
pm_status pm_motif_factor(struct pm_arena *arena, const struct pm_motif *motif,
                          struct pm_factor *best)
{
    const struct pm_element **at = PM_NEW(arena, const struct pm_element *, motif->shortest);
    if (!at)
        return PM_NO_MEMORY;
    struct pm_shares shares = pm_shares_of(motif->kind);
    struct pm_factor factor = *best = (struct pm_factor){.at = at};
    size_t filled = 0;
    double bits = 0, most_bits = -1;
    for (size_t i = 0; i < motif->count; i++) {
        const struct pm_element *element = &motif->elements[i];
        size_t always = element->or_edges ? 0 : element->least;
        double added = (double)always * -log2(pm_pass_rate(&shares, &element->set));
        for (size_t copy = 0; copy < always; copy++)
            at[filled++] = element;
        factor.length += always;
        bits += added;
        if (bits >= most_bits) {
            *best = factor;
            most_bits = bits;
        }
        if (always < element->most) {
            size_t passed = factor.length - always;
            factor = (struct pm_factor){factor.at + passed, always, factor.earliest + passed,
                                        factor.latest + passed + element->most - always};
            bits = added;
        }
    }
    return PM_OK;
}
