/* The shared matcher of a set that is exact or has mismatches. Each seed that the text has is
 * verified at once, letter by letter. */
#include "pattern/batches.h"
#include "pattern/fast_paths.h"
#include "search/set.h"
#include "search/set_keywords.h"

enum { USUAL_BATCH = 1 << 15 };

struct direct {
    struct pm_matcher matcher;
    const pm_set *set;
};

struct direct_scan {
    const pm_set *set;
    struct pm_subject *subject;
    struct pm_batches batches;
    struct pm_seed_samples samples;
};

static void direct_rewind(const struct pm_matcher *matcher, void *state)
{
    struct direct_scan *scan = state;
    scan->set = ((const struct direct *)matcher)->set;
    pm_batches_rewind(&scan->batches, scan->set->arena.host);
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

/* A lower bound on the mismatches among eight definite letters, from one word comparison. */
static size_t blurred_mismatches(const uint8_t *letters, const uint8_t *text, uint64_t blur)
{
    uint64_t low_bits = pm_repeat_byte(0x7f),
             differences = (pm_load64(letters) ^ pm_load64(text)) & ~blur;
    uint64_t flags = (((differences & low_bits) + low_bits) | differences) & ~low_bits;
    return (size_t)((flags >> 7) * pm_repeat_byte(1) >> 56);
}

PM_NOINLINE pm_status verify(struct direct_scan *scan, size_t at, size_t start)
{
    const pm_set *set = scan->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    const uint8_t *window = scan->subject->bytes + start;
    size_t mismatches = 0, i = pm_common_prefix(variant->letters, window, variant->length);
    for (; i < variant->length; i++)
        if (!pm_letter_set_has(&set->accepts[variant->letters[i]], window[i]) &&
            (++mismatches > variant->budget || i < pm_exact_head(set, variant) ||
             i >= variant->length - pm_exact_tail(set, variant)))
            break;
    PM_TRY(pm_meter_spend(&scan->subject->meter, i));
    return i == variant->length ? gather(scan, at, start, mismatches) : PM_OK;
}

PM_ALWAYS_INLINE pm_status visit_seed(void *context, size_t at, size_t position, size_t offset)
{
    struct direct_scan *scan = context;
    const struct pm_variant *variant = pm_variant_at(scan->set, at);
    size_t start = position - offset, length = variant->length;
    if (position < scan->batches.from + offset || start >= scan->batches.until ||
        start + length > scan->subject->size)
        return PM_OK;
    if (variant->definite && length >= 8 &&
        pm_is_enabled(scan->set->arena.host, PM_FILTER_SET_WORDS)) {
        /* Compare the first and the last eight letters. If they overlap, only the larger count is a
         * sure bound. */
        const uint8_t *window = scan->subject->bytes + start;
        uint64_t blur = pm_repeat_byte(scan->set->blur);
        size_t first = blurred_mismatches(variant->letters, window, blur);
        size_t last = blurred_mismatches(variant->letters + length - 8, window + length - 8, blur);
        if ((length >= 16 ? first + last : pm_max(first, last)) > variant->budget)
            return PM_OK;
    }
    return verify(scan, at, start);
}

static pm_status gather_batch(void *context)
{
    struct direct_scan *scan = context;
    const pm_set *set = scan->set;
    size_t from = scan->batches.from, until = scan->batches.until;
    for (size_t i = 0; i < set->table_count; i++)
        PM_TRY(pm_seeds_find(set, &set->tables[i], scan->subject, from,
                             until + set->tables[i].farthest, &scan->samples, visit_seed, scan));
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
        {&method, sizeof(struct direct_scan), pm_chunk_size_for(4), set->cost}, set};
    *matcher = &direct->matcher;
    return PM_OK;
}
