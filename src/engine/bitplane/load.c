/* Loads a batch: packs its part of the text, with margins, at two bits a letter. Beyond the text
 * and the reach of the batch's hits, a margin reads as A, which can only add candidates. */
#include "engine/bitplane/internal.h"

/* The letters around the starts that verifying may read. */
static size_t verified_reach(const struct pm_bitplane_plan *plan)
{
    return plan->has_gaps ? 3 * plan->span + 2 : plan->span;
}

/* Packs from `store`, or if that is NULL from `batch->text`. A circular text wraps round. */
static bool fill(struct pm_batch *batch, const struct pm_store *store)
{
    struct pm_bases *bases = &batch->bases;
    size_t length = pm_min(batch->text_size, batch->longest_hit);
    size_t from = batch->origin < 0 ? 0 : (size_t)batch->origin,
           until = pm_min(batch->end + verified_reach(batch->plan), batch->text_size);
    pm_bases_add_blanks(bases, (size_t)((ptrdiff_t)from - batch->origin));
    for (size_t count; from < until; from += count) {
        size_t offset = from % length;
        count = pm_min(until - from, length - offset);
        if (!store)
            pm_bases_add_letters(bases, batch->text + offset, count);
        else if (!store->read_bases(store->context, offset, count, bases))
            return false;
    }
    pm_bases_add_blanks(bases, bases->capacity - bases->size);
    return true;
}

void pm_batch_pack(struct pm_batch *batch)
{
    if (!pm_chore_claim(&batch->packing))
        return;
    if (batch->text)
        (void)fill(batch, NULL);
    pm_chore_finish(&batch->packing);
}

pm_status pm_batch_load(struct pm_batch *batch, struct pm_subject *subject)
{
    const struct pm_bitplane_plan *plan = batch->plan;
    size_t verified = verified_reach(plan);
    size_t before = pm_max(plan->unseeded_reach.before, plan->seeded_reach.before) + 16 +
                    (size_t)(plan->earliest < 0 ? -plan->earliest : 0);
    size_t after = pm_max(plan->unseeded_reach.after, plan->seeded_reach.after) +
                   (size_t)plan->latest + (size_t)8 * PM_PLANE_LANES;
    before = pm_round_up(pm_max(before, plan->has_gaps ? verified : 0), 8) + batch->from % 8;
    PM_TRY(pm_bases_reset(&batch->bases,
                          before + (batch->end - batch->from) + pm_max(after, verified)));
    batch->text_size = subject->size;
    batch->longest_hit = subject->longest_hit;
    batch->origin = (ptrdiff_t)batch->from - (ptrdiff_t)before;
    batch->text = subject->store ? NULL : subject->bytes;
    batch->packing = (struct pm_chore){0};
    if (subject->store && !fill(batch, subject->store))
        return PM_READ_FAILED;
    return pm_meter_spend(&subject->meter, batch->bases.capacity / 4);
}
