/* The scan of one pattern: runs its matchers over a text, merges their hits, and drops those that
 * the options do not want.
 *
 * The text is searched a chunk at a time, so both strands read it while it is in the cache, and
 * between chunks the host may interrupt. */
#include "base/utf8.h"
#include "pattern/fast_paths.h"
#include "search/pattern.h"
#include "search/view.h"
#include "simd/kernels.h"

/* One strand's matcher at work. */
struct strand_scan {
    const struct pm_matcher *matcher; /* NULL for a second strand that is not searched */
    void *state;
    enum { UNASKED, HOLDS_HIT, CHUNK_DONE } stage;
    struct pm_span hit;
};

struct pattern_scan {
    pm_scan base;
    const pm_pattern *pattern;
    struct pm_subject subject;
    struct pm_view view;
    struct strand_scan strands[2];
    struct pm_bitplane_state planes;
    enum { BY_MATCHERS, BY_BITPLANES, UNDECIDED } way; /* of the present text */
    bool drops_overlaps;
    size_t kept_ends[2];  /* for that: of the last hit on the plus and on the minus strand */
    bool counts_in_bytes; /* check_hit needs neither a hit's letters nor their positions */
    bool counts_in_bulk;  /* it takes every hit, so a matcher may count them itself */
    struct {
        size_t offset, letter;
    } counted; /* a known position, from which the next hit's is counted */
    pm_memo own_memo;
    uint64_t states[]; /* the matchers' */
};

/* ---- Starting and stopping ---- */

static void set_subject(struct pattern_scan *scan, pm_bytes text)
{
    scan->subject.bytes = text.data;
    scan->subject.size = scan->view.length = text.size;
    scan->subject.chunk_end = pm_min(text.size, scan->pattern->chunk_size);
}

static void start(pm_scan *base, bool is_stored)
{
    struct pattern_scan *scan = (struct pattern_scan *)base;
    set_subject(scan, base->text.bytes);
    scan->subject.store = NULL;
    bool is_long = is_stored || base->text.bytes.size >= scan->pattern->costs.shortest_text;
    scan->way = is_long ? UNDECIDED : BY_MATCHERS;
    scan->view.kind = scan->pattern->needs_view || is_long ? PM_VIEW_UNOPENED : PM_VIEW_DIRECT;
    scan->counted.offset = scan->counted.letter = 0;
    scan->kept_ends[0] = scan->kept_ends[1] = 0;
    for (size_t i = 0; i < scan->pattern->strand_count; i++) {
        struct strand_scan *strand = &scan->strands[i];
        strand->stage = UNASKED;
        strand->matcher->method->rewind(strand->matcher, strand->state);
    }
}

static void move(pm_scan *base, const void *copy)
{
    struct pattern_scan *scan = (struct pattern_scan *)base;
    if (scan->subject.bytes == base->text.bytes.data)
        scan->subject.bytes = copy;
}

static void free_buffers(struct pattern_scan *scan)
{
    pm_buffer_free(&scan->view.bytes);
    pm_buffer_free(&scan->view.codes);
    pm_buffer_free(&scan->base.text.excerpt);
}

static void stop(pm_scan *base, bool more_texts_follow)
{
    struct pattern_scan *scan = (struct pattern_scan *)base;
    for (size_t i = 0; i < scan->pattern->strand_count; i++) {
        const struct strand_scan *strand = &scan->strands[i];
        if (strand->matcher->method->release)
            strand->matcher->method->release(strand->matcher, strand->state,
                                             scan->subject.meter.host);
    }
    if (scan->planes.engine)
        pm_bitplane_start(scan->planes.engine);
    if (scan->planes.engine && !more_texts_follow)
        pm_bitplane_stop(scan->planes.engine);
    if ((scan->view.bytes.capacity | base->text.excerpt.capacity) >= PM_LARGE_BUFFER)
        free_buffers(scan);
}

static void free_scan(pm_scan *base)
{
    struct pattern_scan *scan = (struct pattern_scan *)base;
    stop(base, false);
    for (size_t i = 0; i < scan->pattern->strand_count; i++) {
        const struct strand_scan *strand = &scan->strands[i];
        if (strand->matcher->method->discard)
            strand->matcher->method->discard(strand->matcher, strand->state);
    }
    free_buffers(scan);
    pm_memo_clear(&scan->own_memo);
    pm_bitplane_free(scan->planes.engine);
    pm_free(scan->subject.meter.host, scan);
}

/* ---- The way of a text ---- */

static pm_status expect(pm_scan *base, uint64_t letters)
{
    struct pattern_scan *scan = (struct pattern_scan *)base;
    return pm_build_bitplanes_if_due(&scan->pattern->costs, scan->subject.meter.host, letters, true,
                                     &scan->planes);
}

/* The scan of a single pattern is cached, and a query's plan must not depend on what earlier ones
 * have built. So only a set's estimate goes by its bit planes. */
static struct pm_estimate estimate(const pm_scan *base, uint64_t letters, bool is_stored)
{
    const struct pattern_scan *scan = (const struct pattern_scan *)base;
    const struct pm_bitplane *built = scan->pattern->is_of_set ? scan->planes.engine : NULL;
    return pm_estimate(&scan->pattern->costs, built, letters, is_stored);
}

static pm_status decide(struct pattern_scan *scan)
{
    if (scan->way != UNDECIDED)
        return PM_OK;
    const struct pm_costs *costs = &scan->pattern->costs;
    const pm_host *host = scan->subject.meter.host;
    const struct pm_text *text = &scan->base.text;
    /* Only the bit-plane engine can keep the rows of a store apart. */
    bool is_stored = !text->bytes.data, has_rows = is_stored && text->store.row_ends;
    PM_ASSERT(!has_rows || scan->base.reads_packed);
    PM_TRY(pm_build_bitplanes_if_due(costs, host, text->bytes.size, is_stored, &scan->planes));
    if (has_rows && !scan->planes.engine)
        PM_TRY(pm_bitplane_new(host, &costs->recipe, &scan->planes.engine));
    scan->way = BY_MATCHERS;
    if (!scan->planes.engine)
        return PM_OK;
    if (has_rows ||
        pm_estimate(costs, scan->planes.engine, text->bytes.size, is_stored).by_bitplanes)
        scan->way = BY_BITPLANES;
    pm_bitplane_start(scan->planes.engine);
    return PM_OK;
}

/* ---- Spans: the matchers' hits, in bytes of the subject ---- */

/* Where the next chunk starts. With `at`, nothing between the ends is searched. */
static size_t next_start(const struct pattern_scan *scan)
{
    const pm_pattern *pattern = scan->pattern;
    size_t from = scan->subject.chunk_end, length = scan->view.length;
    if (!pattern->ends || (from == 0 && pattern->ends & PM_TEXT_START))
        return from;
    return pattern->ends & PM_TEXT_END ? pm_max(from, pm_sub_sat(length, pattern->span)) : length;
}

/* Opens the next chunk, or gives PM_DONE at the end of the text. */
static pm_status open_next_chunk(struct pattern_scan *scan)
{
    struct pm_subject *subject = &scan->subject;
    const pm_pattern *pattern = scan->pattern;
    size_t from = next_start(scan), step = pm_min(scan->view.length - from, pattern->chunk_size);
    if (step == 0)
        return PM_DONE;
    subject->chunk_end = from + step;
    scan->strands[0].stage = scan->strands[1].stage = UNASKED;
    if (scan->view.kind == PM_VIEW_BUFFERED)
        PM_TRY(pm_view_cover(&scan->view, pattern, subject, from));
    return pm_meter_spend(&subject->meter, from && !pattern->ends ? PM_WORK_PER_CHUNK : step);
}

PM_NOINLINE pm_status open_view(struct pattern_scan *scan)
{
    PM_TRY(decide(scan));
    PM_TRY(pm_view_open(&scan->view, scan->pattern, &scan->subject));
    scan->subject.chunk_end = 0;
    return scan->view.length < scan->pattern->shortest || scan->way == BY_BITPLANES
               ? PM_OK
               : open_next_chunk(scan);
}

/* Has the strand look for its next hit in the chunk, unless it has done so. */
PM_ALWAYS_INLINE pm_status ask(struct pattern_scan *scan, struct strand_scan *strand, bool counted)
{
    if (strand->stage != UNASKED)
        return PM_OK;
    const struct pm_method *method = strand->matcher->method;
    pm_status status = (counted ? method->next_counted : method->next)(
        strand->matcher, strand->state, &scan->subject, &strand->hit);
    if (status != PM_OK && status != PM_DONE)
        return status;
    strand->stage = status == PM_OK ? HOLDS_HIT : CHUNK_DONE;
    PM_ASSERT(status == PM_DONE ||
              (strand->hit.start < scan->subject.chunk_end && strand->hit.start < strand->hit.end &&
               (strand->hit.end <= scan->subject.size ||
                strand->hit.end - strand->hit.start <= scan->view.length)));
    return PM_OK;
}

static bool comes_before(const struct pm_span *a, const struct pm_span *b)
{
    return a->start != b->start ? a->start < b->start : a->end < b->end;
}

/* The bit-plane engine merges the strands itself. A set has one "strand" for all its variants. */
PM_NOINLINE pm_status next_from_bitplanes(struct pattern_scan *scan, size_t *index)
{
    struct pm_span hit;
    PM_TRY(pm_bitplane_next(scan->planes.engine, &scan->subject, &hit));
    *index = scan->pattern->strand_count > 1 ? hit.variant : 0;
    scan->strands[*index].hit = hit;
    return PM_OK;
}

/* Gives the index of the strand that holds the next span. `counted` is for pm_scan_profile. */
PM_ALWAYS_INLINE pm_status next_span(struct pattern_scan *scan, bool counted, size_t *index)
{
    struct strand_scan *first = &scan->strands[0], *second = &scan->strands[1];
    if (scan->view.kind == PM_VIEW_UNOPENED)
        PM_TRY(open_view(scan));
    if (scan->view.length < scan->pattern->shortest)
        return PM_DONE;
    if (scan->way == BY_BITPLANES)
        return next_from_bitplanes(scan, index);
    for (;;) {
        PM_TRY(ask(scan, first, counted));
        if (second->matcher)
            PM_TRY(ask(scan, second, counted));
        *index = second->stage == HOLDS_HIT &&
                 (first->stage != HOLDS_HIT || comes_before(&second->hit, &first->hit));
        if (scan->strands[*index].stage == HOLDS_HIT) {
            scan->strands[*index].stage = UNASKED;
            return PM_OK;
        }
        PM_TRY(open_next_chunk(scan));
    }
}

/* ---- Hits, in letters of the text ---- */

/* Turns a hit's positions from bytes of the subject into letters of the text. Hits come in order,
 * so the letters before each are counted only once. */
static void count_in_letters(struct pattern_scan *scan, pm_hit *hit)
{
    const pm_pattern *pattern = scan->pattern;
    const pm_host *host = scan->subject.meter.host;
    const uint8_t *text = scan->base.text.bytes.data;
    size_t length = hit->end - hit->start - pattern->continuations;
    if (pattern->unit == PM_BYTES || !text) {
        scan->counted.offset = scan->counted.letter = hit->start;
    } else if (scan->view.kind == PM_VIEW_NARROWED) {
        PM_ASSERT(hit->start >= scan->counted.letter);
        scan->counted.offset =
            pm_utf8_forward(text, scan->base.text.bytes.size, scan->counted.offset,
                            hit->start - scan->counted.letter);
        scan->counted.letter = hit->start;
    } else {
        PM_ASSERT(hit->start >= scan->counted.offset);
        scan->counted.letter +=
            pm_utf8_length(host, text + scan->counted.offset, hit->start - scan->counted.offset);
        scan->counted.offset = hit->start;
        size_t past_origin = pm_sub_sat(hit->end, scan->base.text.bytes.size);
        if (pattern->options.has[PM_OPTION_REGEX] && !pattern->narrowing)
            length = pm_utf8_length(host, text + hit->start, length - past_origin) +
                     pm_utf8_length(host, text, past_origin);
    }
    hit->start = scan->counted.letter;
    hit->end = hit->start + length;
    hit->offset = scan->counted.offset;
    if (pattern->options.has[PM_OPTION_MATRIX])
        hit->distance = 0; /* the span's is the score's deficit */
}

/* The one place where options drop hits. Gives PM_OK for a hit that stays, and PM_DONE for one that
 * goes. pm_scan_letters(&scan->base, ...) has its letters. */
PM_ALWAYS_INLINE pm_status check_hit(struct pattern_scan *scan, const pm_hit *hit)
{
    if (scan->pattern->starts_mid_letter && hit->offset > 0)
        return PM_DONE;
    /* This comes last, so that a hit that is dropped above does not hide one that overlaps it. */
    if (scan->drops_overlaps) {
        size_t *kept_end = &scan->kept_ends[hit->strand == '-'];
        if (hit->start < *kept_end)
            return PM_DONE;
        *kept_end = hit->end;
    }
    return PM_OK;
}

/* `in_bytes` leaves a hit's positions as the matcher gave them, which is enough for counting. */
PM_ALWAYS_INLINE pm_status next_hit(struct pattern_scan *scan, bool counted, bool in_bytes,
                                    pm_hit *hit)
{
    const pm_pattern *pattern = scan->pattern;
    pm_status status;
    do {
        size_t index;
        PM_TRY(next_span(scan, counted, &index));
        const struct pm_span *span = &scan->strands[index].hit;
        *hit = (pm_hit){span->start, span->end, span->start, span->distance,
                        pattern->strands[index].sign};
        if (pattern->is_joint)
            hit->strand = pm_joint_is_minus(span->variant) ? '-' : '+';
        if (pattern->is_of_set)
            scan->base.member = span->variant;
        scan->base.deficit = span->distance;
        if (!in_bytes)
            count_in_letters(scan, hit);
    } while ((status = check_hit(scan, hit)) == PM_DONE);
    return status;
}

static pm_status next(pm_scan *base, pm_hit *hit)
{
    return next_hit((struct pattern_scan *)base, false, false, hit);
}

static pm_status rate(pm_scan *base, size_t member, size_t deficit, pm_rating rating, double *value)
{
    const struct strand_scan *joint = ((struct pattern_scan *)base)->strands;
    struct pm_span hit = {.distance = deficit, .variant = pm_joint_variant(member, false)};
    return joint->matcher->method->rate(joint->matcher, joint->state, hit, rating, value);
}

static const struct pm_scan_methods methods = {start,     move, next,   stop,
                                               free_scan, rate, expect, estimate};

/* ---- What only the scan of a pattern can do ---- */

static struct pattern_scan *of_pattern(pm_scan *base)
{
    PM_ASSERT(base->methods == &methods);
    return (struct pattern_scan *)base;
}

pm_status pm_scan_new(const pm_pattern *pattern, pm_scan **made)
{
    const pm_host *host = pattern->arena.host;
    const struct pm_options *options = &pattern->options;
    PM_ASSERT(pattern->strand_count == 1 || (pattern->strand_count == 2 && !pattern->is_joint));
    size_t words = 0;
    for (size_t i = 0; i < pattern->strand_count; i++)
        words += pm_words_of_state(pattern->strands[i].matcher);
    struct pattern_scan *scan = pm_allocate(host, sizeof *scan + words * sizeof(uint64_t), 1);
    pm_scan *base = *made = (pm_scan *)scan;
    if (!scan)
        return PM_NO_MEMORY;
    *base = (pm_scan){&methods, options, pattern->context,
                      .reads_packed = pattern->costs.recipe.count > 0,
                      .text = {.unit = pattern->unit, .excerpt.host = host}};
    scan->pattern = pattern;
    scan->subject = (struct pm_subject){.longest_hit = SIZE_MAX,
                                        .meter = {.host = host},
                                        .error = &base->error,
                                        .memo = &scan->own_memo};
    scan->view = (struct pm_view){&base->text, .bytes.host = host, .codes.host = host};
    uint64_t *state = scan->states;
    for (size_t i = 0; i < pattern->strand_count; i++) {
        scan->strands[i] = (struct strand_scan){pattern->strands[i].matcher, .state = state};
        state += pm_words_of_state(pattern->strands[i].matcher);
    }
    /* In a set only the hits of one member can overlap, which the set's scan sees to. */
    scan->drops_overlaps = pm_must_drop_overlaps(options) && !pattern->is_of_set;
    scan->counts_in_bytes = pm_may_take(host, PM_PATH_BULK_COUNT, options);
    const struct pm_method *method = scan->strands[0].matcher->method;
    scan->counts_in_bulk = scan->counts_in_bytes && !scan->drops_overlaps &&
                           !pattern->starts_mid_letter &&
                           (method->count_whole || (method->count && !pattern->needs_view));
    start(base, false);
    return pm_layers_wrap(pattern->layers, made);
}

void pm_scan_share(pm_scan *scan, pm_memo *memo)
{
    of_pattern(pm_innermost(scan))->subject.memo = memo;
}

void *pm_scan_state(pm_scan *scan)
{
    return of_pattern(scan)->strands[0].state;
}

pm_status pm_scan_decide(pm_scan *scan, bool *by_bitplanes)
{
    PM_TRY(decide(of_pattern(scan)));
    *by_bitplanes = of_pattern(scan)->way == BY_BITPLANES;
    return PM_OK;
}

PM_NOINLINE pm_status count_one_by_one(struct pattern_scan *scan, bool counted, pm_bytes text,
                                       uint64_t *count)
{
    pm_status status;
    pm_hit hit;
    pm_text_set(&scan->base.text, text);
    start(&scan->base, false);
    for (*count = 0; (status = next_hit(scan, counted, scan->counts_in_bytes, &hit)) == PM_OK;)
        ++*count;
    stop(&scan->base, true);
    return status == PM_DONE ? PM_OK : status;
}

PM_NOINLINE pm_status count_whole(struct pattern_scan *scan, pm_bytes text, uint64_t *count)
{
    const struct strand_scan *joint = scan->strands;
    PM_ASSERT(scan->pattern->is_joint);
    *count = 0;
    pm_scan_start(&scan->base, text);
    pm_status status = pm_view_open(&scan->view, scan->pattern, &scan->subject);
    if (status == PM_OK)
        status = joint->matcher->method->count_whole(joint->matcher, joint->state, &scan->subject,
                                                     count);
    stop(&scan->base, true);
    return status;
}

PM_ALWAYS_INLINE size_t count_strand(const struct pattern_scan *scan, size_t index, size_t from)
{
    const struct strand_scan *strand = &scan->strands[index];
    return strand->matcher ? strand->matcher->method->count(strand->matcher, strand->state,
                                                            &scan->subject, from)
                           : 0;
}

PM_NOINLINE pm_status count_later_chunks(struct pattern_scan *scan, uint64_t *count)
{
    scan->view.kind = PM_VIEW_DIRECT;
    for (size_t from; (from = scan->subject.chunk_end) < scan->subject.size;) {
        PM_TRY(open_next_chunk(scan));
        *count += count_strand(scan, 0, from) + count_strand(scan, 1, from);
    }
    return PM_OK;
}

PM_NOINLINE pm_status count_through_layers(pm_scan *scan, pm_bytes text, uint64_t *count)
{
    pm_status status;
    pm_hit hit;
    pm_scan_start(scan, text);
    for (*count = 0; (status = pm_scan_next(scan, &hit)) == PM_OK;)
        ++*count;
    pm_scan_leave_text(scan);
    return status == PM_DONE ? PM_OK : status;
}

pm_status pm_scan_count(pm_scan *base, pm_bytes text, uint64_t *count)
{
    if (base->inner)
        return count_through_layers(base, text, count);
    struct pattern_scan *scan = of_pattern(base);
    if (!scan->counts_in_bulk || text.size == 0)
        return count_one_by_one(scan, false, text, count);
    if (scan->strands[0].matcher->method->count_whole)
        return count_whole(scan, text, count);
    set_subject(scan, text);
    *count = count_strand(scan, 0, 0) + count_strand(scan, 1, 0);
    return scan->subject.chunk_end == scan->subject.size ? PM_OK : count_later_chunks(scan, count);
}

pm_status pm_scan_profile(pm_scan *base, pm_bytes text, pm_counts *counts)
{
    struct pattern_scan *scan = of_pattern(pm_innermost(base));
    if (!scan->strands[0].matcher->method->next_counted)
        return PM_FAIL(&base->error, "only published algorithms are counted; give a name from "
                                     "pm_algorithms, such as 'ssabs', or an 'order='");
    scan->subject.counts = (pm_counts){0};
    PM_TRY(count_one_by_one(scan, true, text, &scan->subject.counts.matches));
    *counts = scan->subject.counts;
    return PM_OK;
}
