/* The text is read from its edge inwards, against all parts of the pattern at once, in the manner
 * of Wu and Manber (CACM 35(10), 1992). Bit i stands for the parts that have i + 1 letters left to
 * match, and there is a word of them for each number of errors that they may still spend.
 *
 * Letters are judged by their low five bits, and any error counts as an edit. A long pattern is cut
 * into words that overlap by half; a part that gets through its word has passed. */
#include "approximate/edge_filter.h"
#include "matcher/selectivity.h"

/* With more errors to spend, too much gets through half a word. */
enum { MOST_LEVELS = 9, HALF_WORD = 32 };

struct pm_edge_word {
    uint64_t accepts[32];
    uint64_t parts[MOST_LEVELS]; /* at the edge, by the errors that they may spend at least */
    size_t levels;
    size_t fewest_letters; /* that one of them takes of the text */
    size_t most_letters;
};

static void fill_word(const struct pm_shape *shape, uint8_t edge, size_t skipped, size_t shortest,
                      struct pm_edge_word *word)
{
    word->fewest_letters = SIZE_MAX;
    for (size_t bit = 0; bit < 64 && skipped + bit + 1 < shape->length; bit++) {
        size_t length = skipped + bit + 1;
        const struct pm_element *last =
            shape->at[edge == PM_TEXT_END ? length - 1 : shape->length - length];
        for (uint32_t letters = pm_low_bits_of(&last->set); letters; letters &= letters - 1)
            word->accepts[pm_lowest_bit(letters)] |= (uint64_t)1 << bit;
        if (length < shortest)
            continue;
        struct pm_allowance allowance =
            pm_allowance_scaled(shape->allowance, length, shape->length);
        word->levels = allowance.total + 1;
        word->fewest_letters = pm_min(word->fewest_letters, length - allowance.gaps);
        word->most_letters = length + allowance.gaps;
        for (size_t level = 0; level < word->levels; level++)
            word->parts[level] |= (uint64_t)1 << bit;
    }
}

pm_status pm_edge_filter_build(struct pm_arena *arena, const struct pm_shape *shape, uint8_t edge,
                               size_t fewest, struct pm_edge_filter *filter)
{
    size_t longest = shape->length - 1;
    *filter = (struct pm_edge_filter){.edge = edge};
    if (pm_allowance_scaled(shape->allowance, longest, shape->length).total >= MOST_LEVELS)
        return PM_OK;
    filter->words = PM_NEW(arena, struct pm_edge_word, longest / HALF_WORD + 1);
    if (!filter->words)
        return PM_NO_MEMORY;
    for (size_t shortest = fewest, skipped; shortest <= longest; shortest = skipped + 65) {
        skipped = pm_less(shortest, HALF_WORD + 1);
        fill_word(shape, edge, skipped, shortest, &filter->words[filter->count++]);
    }
    return PM_OK;
}

PM_SPECIALISED bool word_passes(const struct pm_edge_word *word, const uint8_t *edge_letter,
                                ptrdiff_t step, size_t letters, size_t levels)
{
    uint64_t parts[MOST_LEVELS + 1], through = 0;
    parts[levels] = 0;
    for (size_t level = levels; level-- > 0;)
        parts[level] = word->parts[level] | parts[level + 1] >> 1;
    /* When all parts will have failed is hard to foresee, so it is asked only now and then. */
    for (size_t read = 0, next_check = 2 + 3 * levels;; next_check += 4) {
        for (; read < pm_min(next_check, letters); read++) {
            uint64_t accepts = word->accepts[edge_letter[(ptrdiff_t)read * step] % 32], richer = 0;
            for (size_t level = levels; level-- > 0;) {
                uint64_t before = parts[level];
                uint64_t moving = (before & accepts) | richer | parts[level + 1];
                parts[level] = moving >> 1 | richer;
                through |= moving;
                richer = before;
            }
        }
        if (through & 1 || !parts[0] || read == letters)
            return through & 1;
    }
}

bool pm_edge_filter_passes(const struct pm_edge_filter *filter, const struct pm_subject *subject)
{
    ptrdiff_t step = filter->edge == PM_TEXT_END ? -1 : 1;
    const uint8_t *edge_letter = subject->bytes + (step < 0 ? subject->size - 1 : 0);
    for (size_t i = 0; i < filter->count && filter->words[i].fewest_letters <= subject->size; i++) {
        const struct pm_edge_word *word = &filter->words[i];
        size_t letters = pm_min(word->most_letters, subject->size);
        if (word->levels == 1   ? word_passes(word, edge_letter, step, letters, 1)
            : word->levels == 2 ? word_passes(word, edge_letter, step, letters, 2)
            : word->levels == 3 ? word_passes(word, edge_letter, step, letters, 3)
                                : word_passes(word, edge_letter, step, letters, word->levels))
            return true;
    }
    return !filter->words;
}
