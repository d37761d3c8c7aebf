/* Runs a pattern's matchers over a text, and merges what they find into hits.
 *
 * The text is searched a chunk at a time, so both strands read it while it is in the cache, and
 * between chunks the host may interrupt. */
#include "search/scan.h"
#include "base/utf8.h"
#include "simd/kernels.h"

pm_status pm_scan_new(const pm_pattern *pattern, pm_scan **scan)
{
    const pm_host *host = pattern->arena.host;
    size_t words = 0;
    for (size_t i = 0; i < pattern->strand_count; i++)
        words += pm_words_of_state(pattern->strands[i].matcher);
    pm_scan *made = *scan = pm_allocate(host, sizeof *made + words * sizeof(uint64_t), 1);
    if (!made)
        return PM_NO_MEMORY;
    made->pattern = pattern;
    made->subject = (struct pm_subject){.longest_hit = SIZE_MAX,
                                        .meter = {.host = host},
                                        .error = &made->error,
                                        .memo = &made->own_memo};
    made->drops_overlaps = pm_must_drop_overlaps(&pattern->options);
    made->view.bytes.host = made->view.codes.host = made->letters.host = host;
    uint64_t *state = made->states;
    for (size_t i = 0; i < pattern->strand_count; i++) {
        made->strands[i] =
            (struct pm_strand_scan){.matcher = pattern->strands[i].matcher, .state = state};
        state += pm_words_of_state(pattern->strands[i].matcher);
    }
    made->counts_in_bulk = made->strands[0].matcher->method->count && !pattern->needs_view &&
                           !pattern->starts_mid_letter && !made->drops_overlaps;
    pm_scan_start(made, (pm_bytes){NULL, 0});
    return PM_OK;
}

static void free_buffers(pm_scan *scan)
{
    pm_buffer_free(&scan->view.bytes);
    pm_buffer_free(&scan->view.codes);
    pm_buffer_free(&scan->letters);
}

void pm_scan_leave_text(pm_scan *scan)
{
    const struct pm_strand_scan *only = scan->strands; /* no matcher that holds memory has a twin */
    if (only->matcher->method->release)
        only->matcher->method->release(only->matcher, only->state, scan->subject.meter.host);
    if (scan->choice.sieve)
        pm_bitplane_start(scan->choice.sieve);
    if ((scan->view.bytes.capacity | scan->letters.capacity) >= PM_LARGE_BUFFER)
        free_buffers(scan);
}

void pm_scan_stop(pm_scan *scan)
{
    pm_scan_leave_text(scan);
    if (scan->choice.sieve)
        pm_bitplane_stop(scan->choice.sieve);
}

void pm_scan_free(pm_scan *scan)
{
    if (!scan)
        return;
    const struct pm_strand_scan *only = scan->strands;
    pm_scan_stop(scan);
    if (only->matcher->method->discard)
        only->matcher->method->discard(only->matcher, only->state);
    free_buffers(scan);
    pm_memo_clear(&scan->own_memo);
    pm_bitplane_free(scan->choice.sieve);
    pm_free(scan->subject.meter.host, scan);
}

void pm_scan_share(pm_scan *scan, pm_memo *memo)
{
    scan->subject.memo = memo;
}

const pm_error *pm_scan_error(const pm_scan *scan)
{
    return &scan->error;
}

static void set_subject(pm_scan *scan, pm_bytes text)
{
    scan->subject.bytes = text.data;
    scan->subject.size = scan->view.length = text.size;
    scan->subject.chunk_end = pm_min(text.size, scan->pattern->chunk_size);
}

void pm_scan_start(pm_scan *scan, pm_bytes text)
{
    set_subject(scan, text);
    scan->subject.store = NULL;
    scan->view.text = text;
    bool may_sift = text.size >= scan->pattern->offer.shortest_text;
    scan->way = may_sift ? PM_UNDECIDED : PM_BY_MATCHERS;
    scan->view.kind = scan->pattern->needs_view || may_sift ? PM_VIEW_UNOPENED : PM_VIEW_DIRECT;
    scan->counted.offset = scan->counted.letter = scan->letters_in_circle = 0;
    scan->kept_ends[0] = scan->kept_ends[1] = 0;
    for (size_t i = 0; i < scan->pattern->strand_count; i++) {
        struct pm_strand_scan *strand = &scan->strands[i];
        strand->stage = PM_UNASKED;
        strand->matcher->method->rewind(strand->matcher, strand->state);
    }
}

void pm_scan_start_stored(pm_scan *scan, struct pm_store store, size_t size)
{
    pm_scan_start(scan, (pm_bytes){NULL, size});
    scan->view.store = store;
    scan->view.kind = PM_VIEW_UNOPENED;
    scan->way = PM_UNDECIDED;
}

pm_status pm_scan_decide(pm_scan *scan)
{
    if (scan->way != PM_UNDECIDED)
        return PM_OK;
    const struct pm_bitplane_offer *offer = &scan->pattern->offer;
    const pm_host *host = scan->subject.meter.host;
    bool is_stored = !scan->view.text.data, must_sift = is_stored && scan->view.store.row_ends;
    PM_TRY(pm_bitplane_weigh(offer, host, scan->view.text.size, is_stored, &scan->choice));
    if (must_sift && !scan->choice.sieve)
        PM_TRY(pm_bitplane_new(host, &offer->recipe, &scan->choice.sieve));
    scan->way = scan->choice.sifts || must_sift ? PM_BY_SIEVE : PM_BY_MATCHERS;
    if (scan->choice.sieve)
        pm_bitplane_start(scan->choice.sieve);
    return PM_OK;
}

void pm_scan_move(pm_scan *scan, const void *copy)
{
    if (scan->subject.bytes == scan->view.text.data)
        scan->subject.bytes = copy;
    scan->view.text.data = copy;
}

/* Where the next chunk starts. With `at`, nothing between the ends is searched. */
static size_t next_start(const pm_scan *scan)
{
    const pm_pattern *pattern = scan->pattern;
    size_t from = scan->subject.chunk_end, length = scan->view.length;
    if (!pattern->ends || (from == 0 && pattern->ends & PM_TEXT_START))
        return from;
    return pattern->ends & PM_TEXT_END ? pm_max(from, pm_sub_sat(length, pattern->span)) : length;
}

/* Opens the next chunk, or gives PM_DONE at the end of the text. */
static pm_status open_next_chunk(pm_scan *scan)
{
    struct pm_subject *subject = &scan->subject;
    const pm_pattern *pattern = scan->pattern;
    size_t from = next_start(scan), step = pm_min(scan->view.length - from, pattern->chunk_size);
    if (step == 0)
        return PM_DONE;
    subject->chunk_end = from + step;
    scan->strands[0].stage = scan->strands[1].stage = PM_UNASKED;
    if (scan->view.kind == PM_VIEW_BUFFERED)
        PM_TRY(pm_view_cover(&scan->view, pattern, subject, from));
    return pm_meter_spend(&subject->meter, from && !pattern->ends ? PM_WORK_PER_CHUNK : step);
}

PM_NOINLINE pm_status open_view(pm_scan *scan)
{
    PM_TRY(pm_scan_decide(scan));
    PM_TRY(pm_view_open(&scan->view, scan->pattern, &scan->subject));
    scan->subject.chunk_end = 0;
    return scan->view.length < scan->pattern->shortest || scan->way == PM_BY_SIEVE
               ? PM_OK
               : open_next_chunk(scan);
}

/* Whether `nooverlap` lets a hit of the strand with this index through. */
static bool is_clear(pm_scan *scan, size_t index, const struct pm_span *hit)
{
    size_t *kept_end =
        &scan->kept_ends[scan->pattern->is_joint ? pm_joint_is_minus(hit->variant) : index];
    if (hit->start < *kept_end)
        return false;
    *kept_end = hit->end;
    return true;
}

/* Has the strand look for its next hit in the chunk, unless it has done so. */
PM_ALWAYS_INLINE pm_status ask(pm_scan *scan, struct pm_strand_scan *strand, bool counted)
{
    const struct pm_method *method = strand->matcher->method;
    const pm_pattern *pattern = scan->pattern;
    while (strand->stage == PM_UNASKED) {
        pm_status status = (counted ? method->next_counted : method->next)(
            strand->matcher, strand->state, &scan->subject, &strand->hit);
        if (status == PM_DONE) {
            strand->stage = PM_CHUNK_DONE;
        } else if (status != PM_OK) {
            return status;
        } else if (!(pattern->starts_mid_letter && strand->hit.start > 0) &&
                   (!scan->drops_overlaps ||
                    is_clear(scan, strand != scan->strands, &strand->hit))) {
            strand->stage = PM_HOLDS_HIT;
        }
    }
    return PM_OK;
}

static bool comes_before(const struct pm_span *a, const struct pm_span *b)
{
    return a->start != b->start ? a->start < b->start : a->end < b->end;
}

/* The sieve merges the strands itself. A set has one "strand" for all its variants. */
PM_NOINLINE pm_status next_sifted(pm_scan *scan, size_t *index)
{
    const pm_pattern *pattern = scan->pattern;
    for (;;) {
        struct pm_span hit;
        PM_TRY(pm_bitplane_next(scan->choice.sieve, &scan->subject, &hit));
        *index = pattern->strand_count > 1 ? hit.variant : 0;
        if (!scan->drops_overlaps || is_clear(scan, *index, &hit)) {
            scan->strands[*index].hit = hit;
            return PM_OK;
        }
    }
}

/* Gives the index of the strand that holds the next hit. */
PM_ALWAYS_INLINE pm_status next_strand(pm_scan *scan, bool counted, size_t *index)
{
    struct pm_strand_scan *first = &scan->strands[0], *second = &scan->strands[1];
    if (scan->view.kind == PM_VIEW_UNOPENED)
        PM_TRY(open_view(scan));
    if (scan->view.length < scan->pattern->shortest)
        return PM_DONE;
    if (scan->way == PM_BY_SIEVE)
        return next_sifted(scan, index);
    for (;;) {
        PM_TRY(ask(scan, first, counted));
        if (second->matcher)
            PM_TRY(ask(scan, second, counted));
        *index = second->stage == PM_HOLDS_HIT &&
                 (first->stage != PM_HOLDS_HIT || comes_before(&second->hit, &first->hit));
        if (scan->strands[*index].stage == PM_HOLDS_HIT) {
            scan->strands[*index].stage = PM_UNASKED;
            return PM_OK;
        }
        PM_TRY(open_next_chunk(scan));
    }
}

/* Hits come in order, so the letters before each are counted only once. */
static void count_letters_to(pm_scan *scan, size_t start)
{
    const uint8_t *text = scan->view.text.data;
    if (scan->pattern->unit == PM_BYTES || !text) {
        scan->counted.offset = scan->counted.letter = start;
    } else if (scan->view.kind == PM_VIEW_NARROWED) {
        scan->counted.offset = pm_utf8_forward(text, scan->view.text.size, scan->counted.offset,
                                               start - scan->counted.letter);
        scan->counted.letter = start;
    } else {
        scan->counted.letter += pm_utf8_length(
            scan->subject.meter.host, text + scan->counted.offset, start - scan->counted.offset);
        scan->counted.offset = start;
    }
}

PM_NOINLINE void complete_joint_hit(const pm_scan *scan, const struct pm_span *span, pm_hit *hit)
{
    const pm_pattern *pattern = scan->pattern;
    const uint8_t *text = scan->view.text.data;
    hit->strand = pm_joint_is_minus(span->variant) ? '-' : '+';
    if (pattern->options.has[PM_OPTION_MATRIX])
        hit->distance = 0;
    else if (pattern->unit == PM_UTF8 && !pattern->narrowing && text)
        hit->end = hit->start +
                   pm_utf8_length(pattern->arena.host, text + span->start, span->end - span->start);
}

pm_status pm_scan_next(pm_scan *scan, pm_hit *hit)
{
    size_t index;
    PM_TRY(next_strand(scan, false, &index));
    const struct pm_span *span = &scan->strands[index].hit;
    count_letters_to(scan, span->start);
    *hit = (pm_hit){.start = scan->counted.letter,
                    .end = scan->counted.letter + (span->end - span->start) -
                           scan->pattern->continuations,
                    .offset = scan->counted.offset,
                    .distance = span->distance,
                    .strand = scan->pattern->strands[index].sign};
    if (scan->pattern->is_joint)
        complete_joint_hit(scan, span, hit);
    return PM_OK;
}

pm_status pm_scan_rate(pm_scan *scan, pm_rating rating, double *value)
{
    const struct pm_strand_scan *only = scan->strands;
    const struct pm_method *method = only->matcher->method;
    return method->rate ? method->rate(only->matcher, only->state, only->hit, rating, value)
                        : PM_DONE;
}

PM_NOINLINE pm_status count_one_by_one(pm_scan *scan, bool counted, pm_bytes text, uint64_t *count)
{
    pm_status status;
    size_t index;
    pm_scan_start(scan, text);
    for (*count = 0; (status = next_strand(scan, counted, &index)) == PM_OK;)
        ++*count;
    pm_scan_leave_text(scan);
    return status == PM_DONE ? PM_OK : status;
}

PM_NOINLINE pm_status count_whole(pm_scan *scan, pm_bytes text, uint64_t *count)
{
    const struct pm_strand_scan *only = scan->strands;
    *count = 0;
    pm_scan_start(scan, text);
    pm_status status = pm_view_open(&scan->view, scan->pattern, &scan->subject);
    if (status == PM_OK)
        status =
            only->matcher->method->count_whole(only->matcher, only->state, &scan->subject, count);
    pm_scan_leave_text(scan);
    return status;
}

PM_ALWAYS_INLINE size_t count_strand(const pm_scan *scan, size_t index, size_t from)
{
    const struct pm_strand_scan *strand = &scan->strands[index];
    return strand->matcher ? strand->matcher->method->count(strand->matcher, strand->state,
                                                            &scan->subject, from)
                           : 0;
}

PM_NOINLINE pm_status count_later_chunks(pm_scan *scan, uint64_t *count)
{
    scan->view.kind = PM_VIEW_DIRECT;
    for (size_t from; (from = scan->subject.chunk_end) < scan->subject.size;) {
        PM_TRY(open_next_chunk(scan));
        *count += count_strand(scan, 0, from) + count_strand(scan, 1, from);
    }
    return PM_OK;
}

pm_status pm_scan_count(pm_scan *scan, pm_bytes text, uint64_t *count)
{
    if (!scan->counts_in_bulk)
        return scan->strands[0].matcher->method->count_whole && !scan->drops_overlaps &&
                       text.size > 0
                   ? count_whole(scan, text, count)
                   : count_one_by_one(scan, false, text, count);
    set_subject(scan, text);
    *count = count_strand(scan, 0, 0) + count_strand(scan, 1, 0);
    return scan->subject.chunk_end == scan->subject.size ? PM_OK : count_later_chunks(scan, count);
}

pm_status pm_scan_profile(pm_scan *scan, pm_bytes text, pm_counts *counts)
{
    if (!scan->strands[0].matcher->method->next_counted)
        return PM_FAIL(&scan->error, "only published algorithms are counted; give a name from "
                                     "pm_algorithms, such as 'ssabs', or an 'order='");
    scan->subject.counts = (pm_counts){0};
    PM_TRY(count_one_by_one(scan, true, text, &scan->subject.counts.matches));
    *counts = scan->subject.counts;
    return PM_OK;
}
