/* Finds the letters that many members of a set share, such as the flank of a vector. Texts that
 * have one member have them, so they make no good seed, wherever they lie in the pattern. */
#include "search/set.h"

enum { KMER = 8, HASH_BITS = 16, SAMPLE = UINT8_MAX, FEWEST_SHARING = 6, FEWEST_KMERS = 3 };

struct pm_flanks {
    uint8_t counts[1 << HASH_BITS]; /* of each k-mer in a sample of the variants, by its hash */
    size_t many;
};

static size_t hash_at(const struct pm_variant *variant, size_t at)
{
    return (size_t)(pm_scramble(pm_load64(variant->letters + at)) >> (64 - HASH_BITS));
}

static bool may_have_flanks(const struct pm_variant *variant)
{
    return variant->sought && !variant->has_classes && variant->length > KMER &&
           variant->length <= PM_LONGEST_FLANKED;
}

/* An exact set needs none of this, since it can move a seed to any letters of the pattern. */
pm_status pm_find_flanks(pm_set *set)
{
    if (set->count < 2 * (size_t)FEWEST_SHARING || !pm_allows_errors(&set->options))
        return PM_OK;
    struct pm_flanks *flanks = PM_NEW(&set->arena, struct pm_flanks, 1);
    if (!flanks)
        return PM_NO_MEMORY;
    size_t sampled = 0, highest = 0, step = set->count / (SAMPLE / 2) + 1;
    for (size_t member = 0; member < set->count; member += step) {
        for (size_t at = pm_variants_from(set, member); at < pm_variants_from(set, member + 1);
             at = pm_variant_after(set, at)) {
            const struct pm_variant *variant = pm_variant_at(set, at);
            sampled += variant->sought;
            for (size_t i = 0; may_have_flanks(variant) && i + KMER <= variant->length; i++) {
                uint8_t *count = &flanks->counts[hash_at(variant, i)];
                *count = (uint8_t)pm_min(*count + 1U, UINT8_MAX);
                highest = pm_max(highest, *count);
            }
        }
    }
    flanks->many = pm_max(sampled / 12, FEWEST_SHARING);
    set->flanks = highest >= flanks->many ? flanks : NULL;
    return PM_OK;
}

/* A k-mer that reaches one letter beyond a flank is still common, but much less than its neighbour.
 * A single common k-mer may only share a hash with one. */
size_t pm_mark_shared(const pm_set *set, const struct pm_variant *variant,
                      bool is_shared[PM_LONGEST_FLANKED])
{
    if (!set->flanks || !may_have_flanks(variant))
        return 0;
    const uint8_t *counts = set->flanks->counts;
    size_t before = 0, here = counts[hash_at(variant, 0)], in_a_row = 0, shared = 0;
    memset(is_shared, 0, variant->length);
    for (size_t at = 0; at + KMER <= variant->length; at++) {
        size_t after = at + KMER < variant->length ? counts[hash_at(variant, at + 1)] : 0;
        in_a_row =
            here >= set->flanks->many && 2 * here >= pm_max(before, after) ? in_a_row + 1 : 0;
        if (in_a_row >= FEWEST_KMERS)
            memset(is_shared + at + 1 - FEWEST_KMERS, true, KMER + FEWEST_KMERS - 1);
        before = here;
        here = after;
    }
    for (size_t at = 0; at < variant->length; at++)
        shared += is_shared[at];
    return shared;
}
