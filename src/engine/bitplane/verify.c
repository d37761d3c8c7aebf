/* Verifiers read bytes, so a stored text is spelled out for them, but only around the candidates.
 */
#include "engine/bitplane/internal.h"

static void spell_around(struct pm_batch *batch, size_t pivot, size_t reach)
{
    struct pm_bases *bases = &batch->bases;
    size_t at = (size_t)((ptrdiff_t)pivot - batch->origin), from = pm_sub_sat(at, reach) / 8 * 8;
    pm_bases_spell(bases, from, pm_min(pm_round_up(at + reach, 8), bases->size) - from,
                   bases->letters + from);
}

/* A verifier reads up to two spans around a near pivot. Those are the candidates and their slack,
 * and any that lie within a span of the batch's ends. */
static void spell_for(struct pm_batch *batch, const struct pm_entry *candidates, size_t count)
{
    size_t reach = 3 * batch->goal->span + 2 * PM_WIDEST_BAND + 2;
    size_t starts = batch->until - batch->from;
    if (2 * reach * count > starts) {
        spell_around(batch, batch->from + starts / 2, starts / 2 + reach);
        return;
    }
    spell_around(batch, batch->from, reach);
    spell_around(batch, batch->until, reach);
    for (size_t i = 0; i < count; i++)
        spell_around(batch, candidates[i].value, reach);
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
    const uint8_t *letters; /* where the text's first would be */
    struct pm_pivots pivots;
    struct pm_subject row;
};

static bool read_row(void *context, size_t from, size_t size, uint8_t *out)
{
    const struct verifying *verifying = context;
    const struct pm_store *store = verifying->whole->store;
    return store->read(store->context, verifying->pivots.origin + from, size, out);
}

/* A hit that the verifier holds back for a later batch has a candidate there too, so it is sure to
 * be asked for. */
static pm_status verify_row(struct verifying *verifying, size_t index, size_t row)
{
    struct pm_batch *batch = verifying->batch;
    struct pm_target *target = &batch->goal->targets[index];
    const struct pm_matcher *verifier = target->verifier;
    size_t start = verifying->pivots.origin, end = verifying->row_ends[row];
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
        PM_TRY(pm_batch_add_hit(batch, index, hit));
    }
}

/* The first row from `row` on that ends at the pivot or later; or their count. */
static size_t row_reaching(const struct verifying *verifying, size_t row, size_t pivot)
{
    for (size_t beyond = verifying->row_count; row < beyond;) {
        size_t middle = (row + beyond) / 2;
        if (verifying->row_ends[middle] < pivot)
            row = middle + 1;
        else
            beyond = middle;
    }
    return row;
}

/* Gives each row those of one target's candidates that touch it. */
static pm_status verify_target(struct verifying *verifying, const struct pm_entry *next,
                               const struct pm_entry *end)
{
    size_t index = target_of(next), slack = verifying->batch->goal->targets[index].slack;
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
        verifying->pivots = (struct pm_pivots){next, beyond, slack, start};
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
    verifying.row.pivots = &verifying.pivots;
    if (subject->store) {
        spell_for(batch, candidates, count);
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
