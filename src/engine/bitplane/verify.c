/* Turns the candidates that pass a filter into hits. Without gaps, the window is compared with the
 * packed text, 32 letters at a time. With gaps, the target's edit matcher decides. That reads
 * bytes, so a stored text is unpacked for it, but only around the candidates. */
#include "engine/bitplane/internal.h"

static pm_status add_hit(struct pm_batch *batch, size_t target, struct pm_span hit)
{
    return pm_entries_add(&batch->hits,
                          (uint64_t)(hit.start - batch->from) << PM_KEY_OF_START |
                              (uint64_t)(hit.end - hit.start) << PM_KEY_OF_LENGTH | target,
                          hit.distance);
}

/* ---- Without gaps ---- */

static const uint64_t low_of_each_pair = UINT64_C(0x5555555555555555);

static uint64_t choose(uint64_t choice, uint64_t if_clear, uint64_t if_set)
{
    return if_clear ^ (choice & (if_clear ^ if_set));
}

/* Sets the lower bit of each pair where the text's base does not match. */
static uint64_t misses_of(const struct pm_target_word *word, uint64_t codes)
{
    uint64_t high = codes >> 1 & low_of_each_pair;
    uint64_t pairs = choose(3 * high, word->by_high_bit[0], word->by_high_bit[1]);
    return ~choose(codes, pairs, pairs >> 1) & low_of_each_pair;
}

/* Corrects `misses` at the letters of the text that are not A, C, G or T. */
static uint64_t mend_others(const struct pm_batch *batch, const uint8_t *bases, size_t at,
                            size_t count, uint64_t misses)
{
    uint64_t others = pm_bits_from(batch->bases.others, at) & pm_low_bits(count);
    for (; others; others &= others - 1) {
        size_t i = pm_lowest_bit(others);
        uint64_t is_accepted = batch->plan->accepted[batch->bases.letters[at + i]] >> bases[i] & 1;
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
    const struct pm_target *target = &batch->plan->targets[index];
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
    return add_hit(batch, index,
                   (struct pm_span){.start = start, .end = start + length, .distance = mismatches});
}

/* ---- With gaps ---- */

static void unpack_around(struct pm_batch *batch, size_t endpoint, size_t reach)
{
    struct pm_bases *bases = &batch->bases;
    size_t at = (size_t)((ptrdiff_t)endpoint - batch->origin), from = pm_sub_sat(at, reach) / 8 * 8;
    pm_bases_spell(bases, from, pm_min(pm_round_up(at + reach, 8), bases->size) - from,
                   bases->letters + from);
}

/* Unpacks all that a verifier may read: two spans around each endpoint within the budget. Such
 * endpoints lie at the candidates and in their slack, or within a span of the batch's ends. */
static void unpack_for(struct pm_batch *batch, const struct pm_entry *candidates, size_t count)
{
    size_t reach = 3 * batch->plan->span + 2 * PM_WIDEST_BAND + 2;
    size_t starts = batch->until - batch->from;
    if (2 * reach * count > starts) {
        unpack_around(batch, batch->from + starts / 2, starts / 2 + reach);
        return;
    }
    unpack_around(batch, batch->from, reach);
    unpack_around(batch, batch->until, reach);
    for (size_t i = 0; i < count; i++)
        unpack_around(batch, candidates[i].value, reach);
}

static size_t target_of(const struct pm_entry *candidate)
{
    return (size_t)(candidate->key >> PM_KEY_OF_TARGET);
}

struct verifying {
    struct pm_batch *batch;
    const struct pm_subject *whole;
    uint64_t text_number;
    const size_t *row_ends; /* a text that is not joined is one row */
    size_t row_count;
    const uint8_t *letters; /* where the text's first letter would be */
    struct pm_endpoints endpoints;
    struct pm_subject row;
};

static bool read_row(void *context, size_t from, size_t size, uint8_t *out)
{
    const struct verifying *verifying = context;
    const struct pm_store *store = verifying->whole->store;
    return store->read(store->context, verifying->endpoints.origin + from, size, out);
}

/* Adds one target's hits in one row. If the verifier holds a hit back for a later batch, that batch
 * has a candidate for it too, so the hit is not lost. */
static pm_status verify_row(struct verifying *verifying, size_t index, size_t row)
{
    struct pm_batch *batch = verifying->batch;
    struct pm_target *target = &batch->plan->targets[index];
    const struct pm_matcher *verifier = target->verifier;
    size_t start = verifying->endpoints.origin, end = verifying->row_ends[row];
    if (end <= batch->from || start >= batch->until)
        return PM_OK;
    if (target->text_number != verifying->text_number || target->row != row)
        verifier->method->rewind(verifier, target->state);
    target->text_number = verifying->text_number;
    target->row = row;
    verifying->row.bytes = (const uint8_t *)((uintptr_t)verifying->letters + start);
    verifying->row.size = end - start;
    verifying->row.chunk_end = pm_min(batch->until, end) - start;
    for (;;) {
        struct pm_span hit;
        pm_status status = verifier->method->next(verifier, target->state, &verifying->row, &hit);
        if (status != PM_OK)
            return status == PM_DONE ? PM_OK : status;
        hit.start += start;
        hit.end += start;
        PM_TRY(add_hit(batch, index, hit));
    }
}

/* The first row from `row` on that ends at the endpoint or later, or else `row_count`. */
static size_t row_reaching(const struct verifying *verifying, size_t row, size_t endpoint)
{
    for (size_t beyond = verifying->row_count; row < beyond;) {
        size_t middle = (row + beyond) / 2;
        if (verifying->row_ends[middle] < endpoint)
            row = middle + 1;
        else
            beyond = middle;
    }
    return row;
}

/* Verifies one target's candidates, in each row that they touch. */
static pm_status verify_target(struct verifying *verifying, const struct pm_entry *next,
                               const struct pm_entry *end)
{
    size_t index = target_of(next), slack = verifying->batch->plan->targets[index].slack;
    const struct pm_entry *beyond = next;
    for (size_t row = 0; next < end;) {
        if ((row = row_reaching(verifying, row, next->value)) == verifying->row_count)
            break;
        size_t start = row > 0 ? verifying->row_ends[row - 1] : 0;
        if (next->value + slack < start) {
            next++;
            continue;
        }
        while (beyond < end && beyond->value <= verifying->row_ends[row])
            beyond++;
        verifying->endpoints = (struct pm_endpoints){next, beyond, slack, start};
        PM_TRY(verify_row(verifying, index, row++));
    }
    return PM_OK;
}

pm_status pm_verify_candidates(struct pm_batch *batch, struct pm_subject *subject,
                               uint64_t text_number)
{
    size_t count;
    const struct pm_entry *candidates = pm_entries_of(&batch->candidates, &count);
    if (count == 0)
        return PM_OK;
    struct verifying verifying = {batch, subject,        text_number,    &subject->size,
                                  1,     subject->bytes, .row = *subject};
    struct pm_store row_store = {.read = read_row, .context = &verifying};
    verifying.row.endpoints = &verifying.endpoints;
    if (subject->store) {
        unpack_for(batch, candidates, count);
        verifying.letters =
            (const uint8_t *)((uintptr_t)batch->bases.letters - (uintptr_t)batch->origin);
        verifying.row.store = &row_store;
    }
    if (subject->store && subject->store->row_ends) {
        verifying.row_ends = subject->store->row_ends;
        verifying.row_count = subject->store->row_count;
    }
    pm_status status = PM_OK;
    for (size_t from = 0, until = 0; from < count && status == PM_OK; from = until) {
        while (until < count && target_of(&candidates[until]) == target_of(&candidates[from]))
            until++;
        status = verify_target(&verifying, candidates + from, candidates + until);
    }
    subject->meter = verifying.row.meter;
    return status == PM_OK ? pm_entries_sort(&batch->hits, &batch->spare) : status;
}
