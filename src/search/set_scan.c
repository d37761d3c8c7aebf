/* The scan of a set. Its hits come from several feeds, each the scan of a pattern: the one that the
 * members share, or a member's own over the text or a region of it. A heap merges them in order. */
#include "search/pattern.h"
#include "search/set_regions.h"
#include "simd/kernels.h"

/* Members that have regions are compiled when first needed, and kept up to this many bytes. */
enum { MOST_KEPT = 64 << 20 };

/* Bit planes hold a megabyte while their scan waits in the heap, so not every member gets any. */
enum { MOST_OWN_BITPLANES = 32 };

struct feed {
    pm_hit hit;
    size_t member;
    pm_scan *scan;
    size_t from, letters_before; /* where its text starts, in bytes and in letters */
    bool may_be_freed;           /* its member's search, once the feed is done */
};

struct own_search {
    pm_pattern *pattern;
    pm_scan *scan;
};

struct pm_set_scan {
    pm_scan base;
    const pm_set *set;
    struct pm_buffer fetched; /* a stored text, if all of it is needed in memory */
    bool has_begun, by_bitplanes;
    bool top_is_spent; /* the heap's first hit has been given out */
    struct pm_buffer heap;

    pm_scan *direct;
    /* For `nooverlap`: the end of the last hit, by member and strand. Positions run on from one
     * text to the next, so that the array need not be cleared. */
    uint64_t *kept_ends, text_origin, next_origin;

    struct own_search *own; /* by member; NULL if none ever needs one */
    size_t own_bytes;
    struct pm_region_finder *finder;
    size_t opened_regions;
    size_t counted_offset, counted_letters;

    struct pm_meter meter;
    pm_memo memo;
};

static struct feed *feeds(const pm_set_scan *scan, size_t *count)
{
    *count = scan->heap.size / sizeof(struct feed);
    return (struct feed *)scan->heap.bytes;
}

static void free_own(pm_set_scan *scan, size_t member)
{
    struct own_search *own = &scan->own[member];
    scan->own_bytes -= pm_pattern_footprint(own->pattern);
    pm_scan_free(own->scan);
    pm_pattern_free(own->pattern);
    *own = (struct own_search){0};
}

/* ---- One feed ---- */

static void complete_from_variant(const pm_set_scan *scan, const struct pm_variant *variant,
                                  struct feed *feed)
{
    const pm_set *set = scan->set;
    pm_hit *hit = &feed->hit;
    feed->member = variant->member;
    hit->strand = variant->minus ? '-' : '+';
    if (set->unit == PM_UTF8 && set->alphabet.molecule == PM_PLAIN_TEXT && !set->direct.narrowing)
        hit->end = hit->start + pm_utf8_length(scan->meter.host, variant->letters, variant->length);
}

/* Completes a hit of the shared matcher. Returns false if `nooverlap` drops it. */
static bool adopt_direct_hit(pm_set_scan *scan, struct feed *feed)
{
    const pm_hit *hit = &feed->hit;
    size_t variant = feed->scan->member;
    if (scan->set->direct.is_joint)
        feed->member = pm_joint_member(variant);
    else
        complete_from_variant(scan, pm_variant_at(scan->set, variant), feed);
    if (!scan->kept_ends)
        return true;
    uint64_t *kept_end = &scan->kept_ends[2 * feed->member + (hit->strand == '-')];
    if (scan->text_origin + hit->start < *kept_end)
        return false;
    *kept_end = scan->text_origin + hit->end;
    return true;
}

static pm_status advance(pm_set_scan *scan, struct feed *feed)
{
    pm_status status;
    do
        status = pm_scan_next(feed->scan, &feed->hit);
    while (status == PM_OK && feed->scan == scan->direct && !adopt_direct_hit(scan, feed));
    if (status == PM_OK) {
        feed->hit.start += feed->letters_before;
        feed->hit.end += feed->letters_before;
        feed->hit.offset += feed->from;
        return PM_OK;
    }
    if (status != PM_DONE)
        scan->base.error = *pm_scan_error(feed->scan);
    if (status == PM_TOO_BIG && scan->set->options.has[PM_OPTION_REGEX]) {
        const struct pm_variant *culprit = pm_first_variant(scan->set, feed->member);
        (void)pm_blame(status, &scan->base.error, "pattern '%s'",
                       pm_show(culprit->letters, culprit->length).text);
    }
    if (feed->scan != scan->direct)
        pm_scan_stop(feed->scan);
    return status;
}

/* ---- The heap ---- */

static bool comes_before(const struct feed *a, const struct feed *b)
{
    if (a->hit.start != b->hit.start)
        return a->hit.start < b->hit.start;
    if (a->hit.end != b->hit.end)
        return a->hit.end < b->hit.end;
    return a->hit.strand != b->hit.strand ? a->hit.strand == '+' : a->member < b->member;
}

/* Puts a feed that has just been started into the heap, if it has a hit. */
static pm_status enlist(pm_set_scan *scan, struct feed feed)
{
    PM_TRY(advance(scan, &feed));
    PM_TRY(pm_buffer_append(&scan->heap, &feed, sizeof feed));
    size_t place;
    struct feed *heap = feeds(scan, &place);
    for (place--; place > 0 && comes_before(&feed, &heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = feed;
    return PM_OK;
}

static void retire(pm_set_scan *scan, const struct feed *feed)
{
    if (feed->may_be_freed && scan->own_bytes > MOST_KEPT)
        free_own(scan, feed->member);
}

static pm_status advance_top(pm_set_scan *scan)
{
    size_t count, place = 0;
    struct feed *heap = feeds(scan, &count);
    pm_status status = advance(scan, heap);
    if (status == PM_DONE) {
        retire(scan, heap);
        heap[0] = heap[--count];
        scan->heap.size -= sizeof *heap;
    } else if (status != PM_OK) {
        return status;
    }
    for (size_t child; (child = 2 * place + 1) < count; place = child) {
        child += child + 1 < count && comes_before(&heap[child + 1], &heap[child]);
        if (!comes_before(&heap[child], &heap[place]))
            break;
        struct feed sinking = heap[place];
        heap[place] = heap[child];
        heap[child] = sinking;
    }
    return PM_OK;
}

/* ---- Starting feeds ---- */

static pm_status compile_own(pm_set_scan *scan, size_t member)
{
    const pm_set *set = scan->set;
    const struct pm_variant *variant = pm_first_variant(set, member);
    struct own_search own;
    PM_TRY(pm_compile_parsed(scan->meter.host, (pm_bytes){variant->letters, variant->length},
                             &set->options, set->unit, &own.pattern, &scan->base.error));
    if (set->count > MOST_OWN_BITPLANES)
        own.pattern->costs.shortest_text = SIZE_MAX;
    if (pm_scan_new(own.pattern, &own.scan) != PM_OK) {
        pm_pattern_free(own.pattern);
        return PM_NO_MEMORY;
    }
    pm_scan_share(own.scan, &scan->memo);
    scan->own[member] = own;
    scan->own_bytes += pm_pattern_footprint(own.pattern);
    return pm_meter_spend(&scan->meter, pm_pattern_footprint(own.pattern));
}

static pm_status open_region(pm_set_scan *scan, struct pm_region region, size_t letters_before,
                             bool may_be_freed)
{
    if (!scan->own[region.member].scan)
        PM_TRY(compile_own(scan, region.member));
    struct feed feed = {.member = region.member,
                        .scan = scan->own[region.member].scan,
                        .from = region.from,
                        .letters_before = letters_before,
                        .may_be_freed = may_be_freed};
    const uint8_t *text = scan->base.text.bytes.data;
    size_t size = region.until - region.from;
    PM_ASSERT(region.from <= region.until && region.until <= scan->base.text.bytes.size);
    pm_scan_start(feed.scan, (pm_bytes){text + region.from, size});
    pm_status status = enlist(scan, feed);
    if (status == PM_DONE)
        retire(scan, &feed);
    return status == PM_OK || status == PM_DONE ? pm_meter_spend(&scan->meter, size + 256) : status;
}

/* Standalone members and regions need all of a text in memory. */
static pm_status fetch_text(pm_set_scan *scan)
{
    struct pm_text *text = &scan->base.text;
    size_t size = text->bytes.size;
    PM_TRY(pm_buffer_reset(&scan->fetched, size));
    for (size_t from = 0; from < size; from = scan->fetched.size) {
        PM_TRY(pm_text_copy(text, from, pm_min(from + PM_WORK_PER_CHUNK, size), &scan->fetched));
        PM_TRY(pm_meter_spend(&scan->meter, scan->fetched.size - from));
    }
    text->bytes.data = scan->fetched.bytes;
    return PM_OK;
}

/* Finds the regions, and starts the members that have neither seeds nor, on this text, lanes. */
static pm_status begin_members(pm_set_scan *scan, bool *uses_lanes)
{
    const pm_set *set = scan->set;
    const pm_bytes *text = &scan->base.text.bytes;
    size_t unlaned = set->standalone_count - set->laned_count;
    *uses_lanes = set->lanes && pm_choose_lanes(&set->lane_costs, text->size);
    if (!text->data && (scan->finder || (*uses_lanes ? unlaned : set->standalone_count) > 0))
        PM_TRY(fetch_text(scan));
    if (scan->finder) {
        PM_TRY(pm_regions_find(scan->finder, *text, *uses_lanes));
        *uses_lanes = scan->finder->uses_lanes;
    }
    for (size_t i = 0; i < (*uses_lanes ? unlaned : set->standalone_count); i++)
        PM_TRY(open_region(scan, (struct pm_region){0, text->size, set->standalone[i]}, 0, false));
    return PM_OK;
}

static pm_status begin(pm_set_scan *scan)
{
    const pm_set *set = scan->set;
    const struct pm_text *text = &scan->base.text;
    bool is_stored = !text->bytes.data, uses_lanes;
    bool is_long = is_stored || text->bytes.size >= set->direct.costs.shortest_text;
    scan->has_begun = true;
    scan->by_bitplanes = false;
    if (is_stored)
        pm_scan_start_stored(scan->direct, text->store, text->bytes.size);
    else if (is_long || (scan->base.shares_work && !scan->finder))
        pm_scan_start(scan->direct, text->bytes);
    if (is_long)
        PM_TRY(pm_scan_decide(scan->direct, &scan->by_bitplanes));
    if (!scan->by_bitplanes) {
        PM_TRY(begin_members(scan, &uses_lanes));
        if (scan->finder || !(uses_lanes || pm_has_tables(set)))
            return PM_OK;
        if (set->lanes)
            pm_direct_use_lanes(scan->direct, uses_lanes);
    }
    pm_status status = enlist(scan, (struct feed){.scan = scan->direct});
    return status == PM_DONE ? PM_OK : status;
}

/* Starts the regions that could have the next hit. A member's earlier region is finished before its
 * next is due, so one scan serves them all. */
static pm_status open_due_regions(pm_set_scan *scan)
{
    const struct pm_region *regions = (const struct pm_region *)scan->finder->regions.bytes;
    for (; scan->opened_regions * sizeof *regions < scan->finder->regions.size;
         scan->opened_regions++) {
        struct pm_region region = regions[scan->opened_regions];
        if (scan->heap.size && ((const struct feed *)scan->heap.bytes)->hit.offset < region.from)
            break;
        size_t passed = region.from - scan->counted_offset;
        const uint8_t *text = (const uint8_t *)scan->base.text.bytes.data + scan->counted_offset;
        scan->counted_letters += scan->finder->samples.is_multibyte
                                     ? pm_utf8_length(scan->meter.host, text, passed)
                                     : passed;
        scan->counted_offset = region.from;
        /* Compiling an expression again would take longer than any search of a region. */
        PM_TRY(open_region(scan, region, scan->counted_letters,
                           !scan->set->options.has[PM_OPTION_REGEX]));
    }
    return PM_OK;
}

/* ---- The interface of a scan ---- */

static void start(pm_scan *base, bool is_stored)
{
    pm_set_scan *scan = (pm_set_scan *)base;
    (void)is_stored;
    scan->text_origin = scan->next_origin;
    scan->next_origin += 2 * (uint64_t)base->text.bytes.size; /* a circle's hits pass its end */
    scan->has_begun = scan->top_is_spent = false;
    scan->heap.size = scan->opened_regions = 0;
    scan->counted_offset = scan->counted_letters = 0;
}

static void move(pm_scan *base, const void *copy)
{
    size_t count;
    const struct feed *heap = feeds((pm_set_scan *)base, &count);
    for (size_t i = 0; i < count; i++)
        pm_scan_move(heap[i].scan, (const uint8_t *)copy + heap[i].from);
}

static pm_status next(pm_scan *base, pm_hit *hit)
{
    pm_set_scan *scan = (pm_set_scan *)base;
    if (base->text.bytes.size == 0)
        return PM_DONE;
    if (!scan->has_begun)
        PM_TRY(begin(scan));
    else if (scan->top_is_spent)
        PM_TRY(advance_top(scan));
    if (scan->finder && !scan->by_bitplanes)
        PM_TRY(open_due_regions(scan));
    scan->top_is_spent = scan->heap.size > 0;
    if (!scan->top_is_spent)
        return PM_DONE;
    const struct feed *top = (const struct feed *)scan->heap.bytes;
    *hit = top->hit;
    base->member = top->member;
    base->deficit = top->scan->deficit;
    return PM_OK;
}

/* Matrices are scored together, or else all are standalone. */
static pm_status rate(pm_scan *base, size_t member, size_t deficit, pm_rating rating, double *value)
{
    pm_set_scan *scan = (pm_set_scan *)base;
    pm_scan *rater = scan->own ? scan->own[member].scan : scan->direct;
    return rater->methods->rate(rater, scan->own ? 0 : member, deficit, rating, value);
}

static void stop(pm_scan *base, bool more_texts_follow)
{
    pm_set_scan *scan = (pm_set_scan *)base;
    size_t count;
    const struct feed *heap = feeds(scan, &count);
    (void)more_texts_follow;
    for (size_t i = 0; i < count; i++)
        pm_scan_stop(heap[i].scan);
    pm_scan_stop(scan->direct);
    scan->heap.size = 0;
    pm_memo_clear(&scan->memo);
    pm_buffer_free(&base->text.excerpt);
    pm_buffer_free(&scan->fetched);
}

static void free_scan(pm_scan *base)
{
    pm_set_scan *scan = (pm_set_scan *)base;
    const pm_host *host = scan->meter.host;
    for (size_t member = 0; scan->own && member < scan->set->count; member++)
        if (scan->own[member].scan)
            free_own(scan, member);
    if (scan->finder) {
        pm_buffer_free(&scan->finder->regions);
        pm_arena_free(&scan->finder->arena);
        pm_free(host, scan->finder->latest);
    }
    pm_scan_free(scan->direct);
    pm_memo_clear(&scan->memo);
    pm_buffer_free(&scan->heap);
    pm_buffer_free(&base->text.excerpt);
    pm_buffer_free(&scan->fetched);
    pm_free(host, scan->finder);
    pm_free(host, scan->kept_ends);
    pm_free(host, scan->own);
    pm_free(host, scan);
}

/* The direct pattern has the costs of the whole set. */
static pm_status expect(pm_scan *base, uint64_t letters)
{
    return pm_scan_expect(((pm_set_scan *)base)->direct, letters);
}

static struct pm_estimate estimate(const pm_scan *base, uint64_t letters, bool is_stored)
{
    return pm_scan_estimate(((const pm_set_scan *)base)->direct, letters, is_stored);
}

static pm_status equip(pm_set_scan *scan, const pm_set *set, const pm_host *host)
{
    if ((set->standalone_count > 0 || set->way == PM_BY_REGIONS) &&
        !(scan->own = pm_allocate(host, set->count, sizeof *scan->own)))
        return PM_NO_MEMORY;
    if (set->way == PM_BY_REGIONS && (set->table_count > 0 || set->lanes)) {
        if (!(scan->finder = pm_allocate(host, 1, sizeof *scan->finder)))
            return PM_NO_MEMORY;
        scan->finder->set = set;
        scan->finder->subject.meter.host = scan->finder->regions.host = scan->finder->arena.host =
            host;
        scan->finder->latest = pm_allocate(host, set->count, sizeof *scan->finder->latest);
        if (!scan->finder->latest)
            return PM_NO_MEMORY;
    }
    if (pm_must_drop_overlaps(&set->options) &&
        !(scan->kept_ends = pm_allocate(host, 2 * set->count, sizeof *scan->kept_ends)))
        return PM_NO_MEMORY;
    return pm_scan_new(&set->direct, &scan->direct);
}

pm_status pm_set_scan_new(const pm_set *set, pm_set_scan **made)
{
    static const struct pm_scan_methods methods = {start,     move, next,   stop,
                                                   free_scan, rate, expect, estimate};
    const pm_host *host = set->arena.host;
    pm_set_scan *scan = *made = pm_allocate(host, 1, sizeof *scan);
    if (!scan)
        return PM_NO_MEMORY;
    scan->base = (pm_scan){&methods,
                           &set->options,
                           set->direct.context,
                           .reads_packed = set->direct.costs.recipe.count > 0,
                           .shares_work = pm_has_tables(set) || set->lanes,
                           .text = {.unit = set->unit, .excerpt.host = host}};
    scan->set = set;
    scan->fetched.host = scan->heap.host = scan->meter.host = host;
    pm_status status = equip(scan, set, host);
    pm_scan *outermost = status == PM_OK ? &scan->base : NULL;
    if (status == PM_OK)
        status = pm_layers_wrap(set->layers, &outermost);
    else
        free_scan(&scan->base);
    *made = (pm_set_scan *)outermost;
    return status;
}
