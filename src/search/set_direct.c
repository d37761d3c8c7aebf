/* The shared matcher of a set that is exact or has mismatches. Each seed or lane that the text has
 * is verified at once, letter by letter. */
#include "pattern/batches.h"
#include "search/set_keywords.h"
#include "search/set_lanes.h"

enum { USUAL_BATCH = 1 << 15 };

struct direct {
    struct pm_matcher matcher;
    const pm_set *set;
};

struct direct_scan {
    const pm_set *set;
    struct pm_subject *subject;
    bool uses_lanes;
    struct pm_batches batches;
    struct pm_seed_samples samples;
};

static void direct_rewind(const struct pm_matcher *matcher, void *state)
{
    struct direct_scan *scan = state;
    scan->set = ((const struct direct *)matcher)->set;
    pm_batches_rewind(&scan->batches, scan->set->arena.host);
}

void pm_direct_use_lanes(pm_scan *scan, bool uses_lanes)
{
    ((struct direct_scan *)pm_scan_state(scan))->uses_lanes = uses_lanes;
}

static void direct_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    (void)matcher, (void)host;
    pm_buffer_free(&((struct direct_scan *)state)->batches.found.hits);
}

/* PM_DONE means that the batch is too large. */
static pm_status gather(struct direct_scan *scan, size_t at, size_t start, size_t distance)
{
    const struct pm_variant *variant = pm_variant_at(scan->set, at);
    if (variant->length > scan->subject->longest_hit)
        return PM_OK;
    if (pm_batch_is_crowded(&scan->batches))
        return PM_DONE;
    return pm_found_add(&scan->batches.found,
                        (struct pm_span){start, start + variant->length, distance, at},
                        variant->member, variant->minus);
}

static pm_status visit_keyword(void *scan, size_t variant, size_t start, size_t offset)
{
    (void)offset;
    return gather(scan, variant, start, 0);
}

/* The next position from `at` on whose letter is not the variant's own. A sequence's variant is in
 * lower case, so eight letters of either case can be compared at once. */
PM_ALWAYS_INLINE size_t next_difference(const struct pm_variant *variant, const uint8_t *window,
                                        size_t at, uint64_t case_bits)
{
    for (; at + 8 <= variant->length; at += 8) {
        uint64_t differences =
            pm_load64(variant->letters + at) ^ (pm_load64(window + at) | case_bits);
        if (differences)
            return at + pm_lowest_bit(differences) / 8;
    }
    while (at < variant->length && variant->letters[at] == (window[at] | (uint8_t)case_bits))
        at++;
    return at;
}

PM_NOINLINE pm_status visit_seed(void *context, size_t at, size_t position, size_t offset)
{
    struct direct_scan *scan = context;
    const pm_set *set = scan->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    size_t start = position - offset, length = variant->length, mismatches = 0, i = 0;
    if (position < scan->batches.from + offset || start >= scan->batches.until ||
        start + length > scan->subject->size)
        return PM_OK;
    const uint8_t *window = scan->subject->bytes + start;
    uint64_t case_bits = set->alphabet.molecule == PM_PLAIN_TEXT ? 0 : pm_repeat_byte('a' - 'A');
    for (; (i = next_difference(variant, window, i, case_bits)) < length; i++)
        if (!pm_letter_set_has(&set->accepts[variant->letters[i]], window[i]) &&
            (++mismatches > variant->budget || i < pm_exact_head(set, variant) ||
             i >= length - pm_exact_tail(set, variant)))
            break;
    PM_TRY(pm_meter_spend(&scan->subject->meter, i));
    return i == length ? gather(scan, at, start, mismatches) : PM_OK;
}

static pm_status gather_batch(void *context)
{
    struct direct_scan *scan = context;
    const pm_set *set = scan->set;
    size_t from = scan->batches.from, until = scan->batches.until;
    for (size_t i = 0; i < set->table_count; i++)
        PM_TRY(pm_seeds_find(set, &set->tables[i], scan->subject, from,
                             until + set->tables[i].farthest, &scan->samples, visit_seed, scan));
    if (scan->uses_lanes)
        PM_TRY(pm_lanes_find(set->lanes, scan->subject, from,
                             pm_min(until + set->longest_span, scan->subject->size), visit_seed,
                             scan));
    return set->keywords ? pm_keywords_find(set, scan->subject, from, until, visit_keyword, scan)
                         : PM_OK;
}

static pm_status direct_next(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, struct pm_span *hit)
{
    struct direct_scan *scan = state;
    const struct pm_keywords *keywords = scan->set->keywords;
    (void)matcher;
    scan->subject = subject;
    return pm_batches_next(&scan->batches, subject,
                           pm_max(USUAL_BATCH, keywords ? keywords->longest : 0), gather_batch,
                           scan, hit);
}

pm_status pm_direct_compile(pm_set *set, const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = direct_rewind, .next = direct_next, .release = direct_release};
    struct direct *direct = PM_NEW(&set->arena, struct direct, 1);
    if (!direct)
        return PM_NO_MEMORY;
    *direct = (struct direct){
        {&method, sizeof(struct direct_scan), pm_chunk_size_for(4), set->cost.per_letter}, set};
    *matcher = &direct->matcher;
    return PM_OK;
}
