/* Merges the hits of a set in order. Each feed of hits is a scan: the direct matcher's, or a
 * member's own over the text or a region of it. A heap holds the next hit of each. */
#include "search/set_scan.h"
#include "search/compile.h"
#include "search/excerpt.h"
#include "search/scan.h"
#include "search/set_regions.h"
#include "simd/kernels.h"

/* Members that have regions are compiled when first needed, and kept up to this many bytes. */
enum { MOST_KEPT = 64 << 20 };

/* A sieve holds a megabyte while its scan waits in the heap. */
enum { MOST_OWN_SIEVES = 32 };

struct feed {
    pm_hit hit;
    size_t member;
    pm_scan *scan;
    size_t from, letters_before; /* where its text starts, in bytes and in letters */
};

struct pm_set_scan {
    const pm_set *set;
    struct pm_view view; /* of the whole text */
    bool has_begun, is_sifting;
    bool top_is_spent; /* the heap's first hit has been given out */
    struct pm_buffer heap;

    pm_scan *direct;
    uint64_t *kept_ends; /* for its nooverlap, by member and strand, plus `earlier_letters` */
    uint64_t earlier_letters;

    pm_scan **own; /* by member; NULL if none ever needs one */
    size_t own_bytes;
    struct pm_region_finder *finder;
    size_t opened_regions;
    size_t counted_offset, counted_letters;

    size_t letters_in_circle;
    struct pm_buffer letters;
    struct pm_meter meter;
    pm_memo memo;
    pm_error error;
};

static pm_status equip(pm_set_scan *scan, const pm_set *set, const pm_host *host)
{
    bool is_shared = pm_shares_work(set);
    if ((set->loner_count > 0 || set->needs_regions) &&
        !(scan->own = pm_allocate(host, set->count, sizeof(pm_scan *))))
        return PM_NO_MEMORY;
    if (is_shared && set->needs_regions) {
        if (!(scan->finder = pm_allocate(host, 1, sizeof *scan->finder)))
            return PM_NO_MEMORY;
        scan->finder->set = set;
        scan->finder->subject.meter.host = scan->finder->regions.host = host;
        scan->finder->latest = pm_allocate(host, set->count, sizeof *scan->finder->latest);
        if (!scan->finder->latest)
            return PM_NO_MEMORY;
    }
    if (set->direct.offer.recipe.count == 0 && (!is_shared || set->needs_regions))
        return PM_OK;
    if (pm_must_drop_overlaps(&set->options) &&
        !(scan->kept_ends = pm_allocate(host, 2 * set->count, sizeof *scan->kept_ends)))
        return PM_NO_MEMORY;
    PM_TRY(pm_scan_new(&set->direct, &scan->direct));
    scan->direct->drops_overlaps = false; /* that is per member */
    return PM_OK;
}

pm_status pm_set_scan_new(const pm_set *set, pm_set_scan **made)
{
    const pm_host *host = set->arena.host;
    pm_set_scan *scan = *made = pm_allocate(host, 1, sizeof *scan);
    if (!scan)
        return PM_NO_MEMORY;
    scan->set = set;
    scan->view.bytes.host = scan->heap.host = scan->letters.host = scan->meter.host = host;
    pm_status status = equip(scan, set, host);
    if (status != PM_OK) {
        pm_set_scan_free(scan);
        *made = NULL;
    }
    return status;
}

static void free_own(pm_set_scan *scan, size_t member)
{
    pm_pattern *pattern = (pm_pattern *)scan->own[member]->pattern;
    scan->own_bytes -= pm_pattern_footprint(pattern);
    pm_scan_free(scan->own[member]);
    pm_pattern_free(pattern);
    scan->own[member] = NULL;
}

void pm_set_scan_free(pm_set_scan *scan)
{
    if (!scan)
        return;
    const pm_host *host = scan->meter.host;
    for (size_t member = 0; scan->own && member < scan->set->count; member++)
        if (scan->own[member])
            free_own(scan, member);
    if (scan->finder) {
        pm_buffer_free(&scan->finder->regions);
        pm_free(host, scan->finder->latest);
    }
    pm_scan_free(scan->direct);
    pm_memo_clear(&scan->memo);
    pm_buffer_free(&scan->heap);
    pm_buffer_free(&scan->letters);
    pm_buffer_free(&scan->view.bytes);
    pm_free(host, scan->finder);
    pm_free(host, scan->kept_ends);
    pm_free(host, scan->own);
    pm_free(host, scan);
}

static struct feed *feeds(const pm_set_scan *scan, size_t *count)
{
    *count = scan->heap.size / sizeof(struct feed);
    return (struct feed *)scan->heap.bytes;
}

void pm_set_scan_start(pm_set_scan *scan, pm_bytes text)
{
    scan->earlier_letters += 2 * (uint64_t)scan->view.text.size; /* twice, for circles */
    scan->view.text = text;
    scan->has_begun = scan->top_is_spent = false;
    scan->heap.size = scan->opened_regions = scan->letters_in_circle = 0;
    scan->counted_offset = scan->counted_letters = 0;
}

void pm_set_scan_start_stored(pm_set_scan *scan, struct pm_store store, size_t size)
{
    pm_set_scan_start(scan, (pm_bytes){NULL, size});
    scan->view.store = store;
}

pm_status pm_set_scan_weigh(pm_set_scan *scan, uint64_t size, struct pm_bitplane_choice *verdict)
{
    *verdict = (struct pm_bitplane_choice){0};
    struct pm_bitplane_choice *choice = scan->direct ? &scan->direct->choice : verdict;
    PM_TRY(pm_bitplane_weigh(&scan->set->direct.offer, scan->meter.host, size, true, choice));
    *verdict = *choice;
    return PM_OK;
}

void pm_set_scan_stop(pm_set_scan *scan)
{
    size_t count;
    const struct feed *heap = feeds(scan, &count);
    for (size_t i = 0; i < count; i++)
        pm_scan_stop(heap[i].scan);
    if (scan->direct)
        pm_scan_stop(scan->direct);
    scan->heap.size = 0;
    pm_memo_clear(&scan->memo);
    pm_buffer_free(&scan->letters);
    pm_buffer_free(&scan->view.bytes);
}

void pm_set_scan_move(pm_set_scan *scan, const void *copy)
{
    size_t count;
    const struct feed *heap = feeds(scan, &count);
    for (size_t i = 0; i < count; i++)
        pm_scan_move(heap[i].scan, (const uint8_t *)copy + heap[i].from);
    scan->view.text.data = copy;
}

const pm_error *pm_set_scan_error(const pm_set_scan *scan)
{
    return &scan->error;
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

/* Completes a hit of the direct matcher. Returns false if nooverlap drops it. */
static bool adopt_direct_hit(pm_set_scan *scan, struct feed *feed)
{
    const pm_hit *hit = &feed->hit;
    size_t variant = feed->scan->strands[0].hit.variant;
    if (scan->set->direct.is_joint)
        feed->member = pm_joint_member(variant);
    else
        complete_from_variant(scan, pm_variant_at(scan->set, variant), feed);
    if (!scan->kept_ends)
        return true;
    uint64_t *kept_end = &scan->kept_ends[2 * feed->member + (hit->strand == '-')];
    if (scan->earlier_letters + hit->start < *kept_end)
        return false;
    *kept_end = scan->earlier_letters + hit->end;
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
        scan->error = *pm_scan_error(feed->scan);
    if (status == PM_TOO_BIG && scan->set->options.has[PM_OPTION_REGEX]) {
        const struct pm_variant *culprit = pm_first_variant(scan->set, feed->member);
        (void)pm_blame(status, &scan->error, "pattern '%s'",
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
    if (scan->finder && feed->scan != scan->direct && scan->own_bytes > MOST_KEPT)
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
    pm_pattern *pattern;
    PM_TRY(pm_compile_parsed(scan->meter.host, (pm_bytes){variant->letters, variant->length},
                             &set->options, set->unit, &pattern, &scan->error));
    if (scan->finder || set->loner_count > MOST_OWN_SIEVES)
        pattern->offer.shortest_text = SIZE_MAX;
    if (pm_scan_new(pattern, &scan->own[member]) != PM_OK) {
        pm_pattern_free(pattern);
        return PM_NO_MEMORY;
    }
    pm_scan_share(scan->own[member], &scan->memo);
    scan->own_bytes += pm_pattern_footprint(pattern);
    return pm_meter_spend(&scan->meter, pm_pattern_footprint(pattern));
}

static pm_status open_region(pm_set_scan *scan, struct pm_region region, size_t letters_before)
{
    if (!scan->own[region.member])
        PM_TRY(compile_own(scan, region.member));
    struct feed feed = {.member = region.member,
                        .scan = scan->own[region.member],
                        .from = region.from,
                        .letters_before = letters_before};
    size_t size = region.until - region.from;
    pm_scan_start(feed.scan, (pm_bytes){(const uint8_t *)scan->view.text.data + region.from, size});
    pm_status status = enlist(scan, feed);
    if (status == PM_DONE)
        retire(scan, &feed);
    return status == PM_OK || status == PM_DONE ? pm_meter_spend(&scan->meter, size + 256) : status;
}

static void start_direct(pm_set_scan *scan)
{
    if (scan->view.text.data)
        pm_scan_start(scan->direct, scan->view.text);
    else
        pm_scan_start_stored(scan->direct, scan->view.store, scan->view.text.size);
}

/* Loners and regions need all of a text in memory. */
static pm_status fetch_text(pm_set_scan *scan)
{
    struct pm_view *view = &scan->view;
    PM_TRY(pm_buffer_reset(&view->bytes, view->text.size));
    for (size_t from = 0; from < view->text.size; from = view->bytes.size) {
        PM_TRY(pm_view_copy(view, from, pm_min(from + PM_WORK_PER_CHUNK, view->text.size),
                            &view->bytes));
        PM_TRY(pm_meter_spend(&scan->meter, view->bytes.size - from));
    }
    view->text.data = view->bytes.bytes;
    return PM_OK;
}

static pm_status begin(pm_set_scan *scan)
{
    const pm_set *set = scan->set;
    scan->has_begun = true;
    bool may_sift =
        !scan->view.text.data || scan->view.text.size >= set->direct.offer.shortest_text;
    scan->is_sifting = false;
    if (scan->direct && (may_sift || (pm_shares_work(set) && !scan->finder)))
        start_direct(scan);
    if (scan->direct && may_sift) {
        PM_TRY(pm_scan_decide(scan->direct));
        scan->is_sifting = scan->direct->way == PM_BY_SIEVE;
    }
    if (!scan->is_sifting) {
        if (!scan->view.text.data && (set->loner_count > 0 || set->needs_regions))
            PM_TRY(fetch_text(scan));
        for (size_t i = 0; i < set->loner_count; i++)
            PM_TRY(
                open_region(scan, (struct pm_region){0, scan->view.text.size, set->loners[i]}, 0));
        if (scan->finder)
            return pm_regions_find(scan->finder, scan->view.text);
        if (!scan->direct || !pm_shares_work(set))
            return PM_OK;
    }
    pm_status status = enlist(scan, (struct feed){.scan = scan->direct});
    return status == PM_DONE ? PM_OK : status;
}

/* A member's earlier region is spent by the time that its next is due, so one scan serves them all.
 */
static pm_status open_due_regions(pm_set_scan *scan)
{
    const struct pm_region *regions = (const struct pm_region *)scan->finder->regions.bytes;
    for (; scan->opened_regions * sizeof *regions < scan->finder->regions.size;
         scan->opened_regions++) {
        struct pm_region region = regions[scan->opened_regions];
        if (scan->heap.size && ((const struct feed *)scan->heap.bytes)->hit.offset < region.from)
            break;
        size_t passed = region.from - scan->counted_offset;
        const uint8_t *text = (const uint8_t *)scan->view.text.data + scan->counted_offset;
        scan->counted_letters +=
            scan->finder->counts_bytes ? passed : pm_utf8_length(scan->meter.host, text, passed);
        scan->counted_offset = region.from;
        PM_TRY(open_region(scan, region, scan->counted_letters));
    }
    return PM_OK;
}

pm_status pm_set_scan_next(pm_set_scan *scan, pm_hit *hit, size_t *member)
{
    if (scan->view.text.size == 0)
        return PM_DONE;
    if (!scan->has_begun)
        PM_TRY(begin(scan));
    else if (scan->top_is_spent)
        PM_TRY(advance_top(scan));
    if (scan->finder && !scan->is_sifting)
        PM_TRY(open_due_regions(scan));
    scan->top_is_spent = scan->heap.size > 0;
    if (!scan->top_is_spent)
        return PM_DONE;
    const struct feed *top = (const struct feed *)scan->heap.bytes;
    *hit = top->hit;
    *member = top->member;
    return PM_OK;
}

/* Matrices are never loners. */
pm_status pm_set_scan_rate(pm_set_scan *scan, pm_rating rating, double *value)
{
    return scan->direct ? pm_scan_rate(scan->direct, rating, value) : PM_DONE;
}

pm_status pm_set_scan_letters(pm_set_scan *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    struct pm_excerpt excerpt = {&scan->view, &scan->set->options, scan->set->unit,
                                 &scan->letters_in_circle, &scan->letters};
    return pm_excerpt_letters(&excerpt, hit, part, letters);
}
