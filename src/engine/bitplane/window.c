/* A window is compared with the codes, 32 letters at a time. */
#include "engine/bitplane/internal.h"

static const uint64_t low_of_each_pair = UINT64_C(0x5555555555555555);

static uint64_t choose(uint64_t choice, uint64_t if_clear, uint64_t if_set)
{
    return if_clear ^ (choice & (if_clear ^ if_set));
}

/* The lower bit of each pair says whether the letter's code is refused. */
static uint64_t misses_of(const struct pm_target_word *word, uint64_t codes)
{
    uint64_t high = codes >> 1 & low_of_each_pair;
    uint64_t pairs = choose(3 * high, word->by_high_bit[0], word->by_high_bit[1]);
    return ~choose(codes, pairs, pairs >> 1) & low_of_each_pair;
}

static uint64_t mend_others(const struct pm_batch *batch, const uint8_t *bases, size_t at,
                            size_t count, uint64_t misses)
{
    uint64_t others = pm_bits_from(batch->bases.others, at) & pm_low_bits(count);
    for (; others; others &= others - 1) {
        size_t i = pm_lowest_bit(others);
        uint64_t is_accepted = batch->goal->accepted[batch->bases.letters[at + i]] >> bases[i] & 1;
        misses = (misses | (uint64_t)1 << 2 * i) ^ is_accepted << 2 * i;
    }
    return misses;
}

static size_t count_pairs(uint64_t pairs)
{
    pairs = (pairs + (pairs >> 2)) & pm_repeat_byte(0x33);
    return (size_t)(((pairs + (pairs >> 4)) & pm_repeat_byte(0x0f)) * pm_repeat_byte(1) >> 56);
}

pm_status pm_verify_window(struct pm_batch *batch, size_t index, size_t start)
{
    const struct pm_target *target = &batch->goal->targets[index];
    size_t length = target->length, at = (size_t)((ptrdiff_t)start - batch->origin), mismatches = 0;
    if (start + length > batch->text_size || length > batch->longest_hit)
        return PM_OK;
    for (size_t i = 0; i < length; i += PM_LETTERS_PER_WORD) {
        const struct pm_target_word *word = &target->words[i / PM_LETTERS_PER_WORD];
        size_t count = pm_min(length - i, PM_LETTERS_PER_WORD);
        uint64_t misses = misses_of(word, pm_bits_from(batch->bases.codes, 2 * (at + i))) &
                          pm_low_bits(2 * count);
        if (batch->bases.has_others)
            misses = mend_others(batch, target->bases + i, at + i, count, misses);
        mismatches += count_pairs(misses);
        if (mismatches > target->errors || (misses & word->exact))
            return PM_OK;
    }
    return pm_batch_add_hit(
        batch, index,
        (struct pm_span){.start = start, .end = start + length, .distance = mismatches});
}
