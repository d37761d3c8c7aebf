/* The shared matcher of a set with `at=`. A table of whole barcodes, seeds, or the bit-parallel
 * filter of set_end_lanes.c name the variants that may have a hit at an end of the text. Each of
 * them is then aligned there.
 */
#include "engine/edit/edit.h"
#include "pattern/found.h"
#include "search/set_barcodes.h"
#include "search/set_end_lanes.h"
#include "search/set_seeds.h"

struct ends {
    struct pm_matcher matcher;
    const pm_set *set;
    struct pm_end_lanes at_start, at_end;
    struct pm_element elements[256]; /* by a variant's letter */
};

struct ends_scan {
    const struct ends *ends;
    struct pm_subject *subject;
    uint8_t unread, reading; /* ends of the text */
    struct pm_found_list found;
    struct pm_seed_samples samples;
    const struct pm_element *letters[]; /* of the variant at hand; then room for waves */
};

static void ends_rewind(const struct pm_matcher *matcher, void *state)
{
    struct ends_scan *scan = state;
    scan->ends = (const struct ends *)matcher;
    scan->unread = scan->ends->set->direct.ends;
    scan->found.hits.host = scan->ends->set->arena.host;
    pm_found_clear(&scan->found);
}

static void ends_release(const struct pm_matcher *matcher, void *state, const pm_host *host)
{
    (void)matcher, (void)host;
    pm_buffer_free(&((struct ends_scan *)state)->found.hits);
}

static pm_status align(void *context, size_t at)
{
    struct ends_scan *scan = context;
    const pm_set *set = scan->ends->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    for (size_t i = 0; i < variant->length; i++)
        scan->letters[i] = &scan->ends->elements[variant->letters[i]];
    struct pm_shape shape = {scan->letters, variant->length, pm_budget_of(set, variant),
                             pm_exact_head(set, variant), pm_exact_tail(set, variant)};
    PM_TRY(pm_meter_spend(&scan->subject->meter, variant->length));
    struct pm_span hit;
    pm_status status = pm_fit_anchored(&shape, scan->subject, pm_anchors_of(set, variant),
                                       (int32_t *)(scan->letters + set->longest_span), &hit);
    if (status != PM_OK)
        return status == PM_DONE ? PM_OK : status;
    hit.variant = at;
    const struct pm_variant *found = pm_variant_at(set, hit.variant);
    return pm_found_add(&scan->found, hit, found->member, found->minus);
}

/* The anchor fixes where a seed must lie, give or take the number of gaps. */
static pm_status visit_seed(void *context, size_t at, size_t position, size_t offset)
{
    struct ends_scan *scan = context;
    const pm_set *set = scan->ends->set;
    const struct pm_variant *variant = pm_variant_at(set, at);
    if (pm_end_read(pm_anchors_of(set, variant)) != scan->reading)
        return PM_OK;
    if (scan->reading == PM_TEXT_END) {
        position = scan->subject->size - position;
        offset = variant->length - offset;
    }
    size_t shift = pm_max(position, offset) - pm_min(position, offset);
    return shift <= pm_budget_of(set, variant).gaps ? align(scan, at) : PM_OK;
}

static pm_status try_seeds(struct ends_scan *scan)
{
    const pm_set *set = scan->ends->set;
    for (size_t i = 0; i < set->table_count; i++)
        PM_TRY(pm_seeds_find_at_end(set, &set->tables[i], scan->subject, scan->reading,
                                    &scan->samples, visit_seed, scan));
    return PM_OK;
}

static pm_status try_lanes(struct ends_scan *scan, const struct pm_end_lanes *lanes)
{
    struct pm_end_lane_text text;
    pm_end_lanes_read(lanes, scan->subject, &text);
    for (size_t group = 0; group < lanes->group_count; group++) {
        struct pm_end_lane_bits passed = pm_end_lanes_judge(lanes, group, &text);
        const uint32_t *variants = lanes->variants + group * PM_END_LANES;
        for (size_t word = 0; word < PM_END_LANE_WORDS; word++)
            for (uint64_t bits = passed.words[word]; bits; bits &= bits - 1)
                PM_TRY(align(scan, variants[64 * word + pm_lowest_bit(bits)]));
        PM_TRY(pm_meter_spend(&scan->subject->meter,
                              lanes->rows * (lanes->errors + 1) * (lanes->gaps + 1)));
    }
    return PM_OK;
}

static pm_status add_exact(void *context, size_t at)
{
    struct ends_scan *scan = context;
    const struct pm_variant *variant = pm_variant_at(scan->ends->set, at);
    size_t start = scan->reading == PM_TEXT_START ? 0 : scan->subject->size - variant->length;
    return pm_found_add(&scan->found, (struct pm_span){start, start + variant->length, 0, at},
                        variant->member, variant->minus);
}

static pm_status read_end(struct ends_scan *scan, const struct pm_end_lanes *lanes)
{
    scan->reading = lanes->end;
    scan->unread &= (uint8_t)~lanes->end;
    const pm_set *set = scan->ends->set;
    size_t earlier = pm_found_count(&scan->found);
    if (set->barcodes) {
        PM_TRY(pm_barcodes_find(set->barcodes, scan->subject, lanes->end, 0, add_exact, scan));
        if (pm_exact_hit_ends_search(set) && pm_found_count(&scan->found) > earlier)
            return PM_OK;
        if (set->barcodes->finds_all)
            return pm_allows_errors(&set->options)
                       ? pm_barcodes_find(set->barcodes, scan->subject, lanes->end, 1, align, scan)
                       : PM_OK;
    }
    PM_TRY(try_lanes(scan, lanes));
    return try_seeds(scan);
}

/* If the ends are read in different chunks, all hits at the start have been taken in between. */
static pm_status ends_next(const struct pm_matcher *matcher, void *state,
                           struct pm_subject *subject, struct pm_span *hit)
{
    const struct ends *ends = (const struct ends *)matcher;
    struct ends_scan *scan = state;
    bool is_near = scan->unread && pm_end_is_near(subject, ends->set->direct.span);
    if (scan->unread & PM_TEXT_START || is_near) {
        scan->subject = subject;
        pm_found_clear(&scan->found);
        if (scan->unread & PM_TEXT_START)
            PM_TRY(read_end(scan, &ends->at_start));
        if (scan->unread && is_near)
            PM_TRY(read_end(scan, &ends->at_end));
        PM_TRY(pm_found_sort(&scan->found, &subject->meter));
    }
    return pm_found_take(&scan->found, subject->chunk_end, hit) ? PM_OK : PM_DONE;
}

pm_status pm_ends_compile(pm_set *set, const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = ends_rewind, .next = ends_next, .release = ends_release};
    struct ends *ends = PM_NEW(&set->arena, struct ends, 1);
    if (!ends)
        return PM_NO_MEMORY;
    size_t room = pm_fit_room(pm_budget_for(&set->options, set->longest_span));
    size_t memory = set->longest_span * sizeof(struct pm_element *) + room * sizeof(int32_t);
    ends->matcher = (struct pm_matcher){&method, sizeof(struct ends_scan) + memory,
                                        PM_LETTERS_AT_AN_END, set->cost.per_letter};
    ends->set = set;
    for (size_t letter = 0; letter < PM_COUNT_OF(ends->elements); letter++)
        ends->elements[letter].set = set->accepts[letter];
    *matcher = &ends->matcher;
    ends->at_start.end = PM_TEXT_START;
    ends->at_end.end = PM_TEXT_END;
    if (set->barcodes && set->barcodes->finds_all)
        return PM_OK;
    PM_TRY(pm_end_lanes_build(set, PM_TEXT_START, set->highest_standalone_rank, &ends->at_start));
    return pm_end_lanes_build(set, PM_TEXT_END, set->highest_standalone_rank, &ends->at_end);
}
