/* The matcher for a search with gaps. It takes four steps:
 *
 *   1. A prefilter, or the bit-plane engine, finds the endpoints that may have a hit.
 *   2. distances.c computes the distance at each, an interval of them at a time.
 *   3. Each endpoint at distance 0 is kept, and one from every other local minimum.
 *   4. fit.c finds the other end of each hit.
 *
 * Hits are returned in order of start, so those found by their ends wait in a short queue. */
#include "engine/edit/internal.h"
#include "pattern/prefilter.h"

struct edits {
    struct pm_matcher matcher;
    struct pm_gapped search;
    struct pm_prefilter filter;
    size_t interval_memory;
};

struct endpoint {
    size_t at, distance;
};

struct edits_scan {
    struct pm_prefilter_scan prefilter;
    size_t from, until;               /* the endpoints of the present candidate */
    struct pm_edit_interval interval; /* all endpoints before its `until` are measured */
    size_t taken;                     /* of its `nearby` */
    struct endpoint last;             /* the endpoint last taken */
    struct endpoint minimum;
    /* The distance has fallen to `minimum`, and has since stayed level, or risen. */
    enum { NO_MINIMUM, LEVEL, RISEN } slope;
    struct pm_span *queue; /* sorted */
    size_t queued;
    uint8_t *far_letters; /* room for twice the span */
    uint64_t memory[];    /* for the prefilter, the queue, the interval and `far_letters` */
};

/* A hit waits only for those whose ends lie within twice the gaps of its own. */
static size_t queue_memory(const struct pm_gapped *search)
{
    return (2 * search->shape.budget.gaps + 2) * sizeof(struct pm_span);
}

static void edits_rewind(const struct pm_matcher *matcher, void *state)
{
    const struct edits *edits = (const struct edits *)matcher;
    struct edits_scan *scan = state;
    uint8_t *memory = (uint8_t *)scan->memory + pm_prefilter_scratch(&edits->filter);
    scan->queue = (struct pm_span *)memory;
    memory += queue_memory(&edits->search);
    pm_interval_rewind(&edits->search, &scan->interval, memory);
    scan->far_letters = memory + edits->interval_memory;
    pm_prefilter_rewind(&scan->prefilter);
    scan->from = scan->until = scan->taken = scan->queued = 0;
    scan->last = (struct endpoint){0, SIZE_MAX};
    scan->slope = NO_MINIMUM;
}

/* ---- Candidates ---- */

/* One past the last endpoint that a hit in the subject can have. */
static size_t endpoint_limit(const struct pm_gapped *search, const struct pm_subject *subject)
{
    size_t shortest = search->shape.length - search->shape.budget.gaps;
    return pm_sub_sat(subject->size + 1, search->by_starts ? shortest : 0);
}

static bool take_given(struct pm_endpoints *endpoints, struct edits_scan *scan, size_t measured,
                       size_t end)
{
    for (; scan->until <= measured && endpoints->next < endpoints->end; endpoints->next++) {
        scan->from = pm_sub_sat(endpoints->next->value, endpoints->origin);
        scan->until =
            pm_min(endpoints->next->value + endpoints->slack + 2 - endpoints->origin, end);
    }
    return scan->until > measured && scan->from < end;
}

/* Moves to a candidate with endpoints from `measured` on, unless the present one has some. Returns
 * false if none is left for this chunk. The prefilter's window w puts the pattern's start at
 * w - gaps, so both ends of the hit are known to within `gaps`. */
static bool reach_candidate(const struct edits *edits, struct edits_scan *scan,
                            const struct pm_subject *subject, size_t measured)
{
    const struct pm_gapped *search = &edits->search;
    size_t end = endpoint_limit(search, subject);
    if (subject->endpoints)
        return take_given(subject->endpoints, scan, measured, end);
    if (edits->filter.probes == 0)
        scan->until = end;
    if (scan->until > measured || measured >= end)
        return measured < end;

    size_t length = search->shape.length, slack = 2 * search->shape.budget.gaps, window;
    size_t limit =
        pm_min(subject->chunk_end + slack, pm_sub_sat(subject->size + slack + 1, length));
    while (pm_prefilter_next(&edits->filter, &scan->prefilter, (uint8_t *)scan->memory, subject,
                             limit, &window)) {
        /* One extra endpoint shows whether the candidate's last is a local minimum. */
        size_t last = window + (search->by_starts ? 0 : length);
        size_t from = pm_sub_sat(last, slack), until = pm_min(last + 2, end);
        if (until > measured) {
            scan->from = from;
            scan->until = until;
            return true;
        }
    }
    return false;
}

/* ---- Distances ---- */

/* Endpoints below this have all their letters in the readable part of the subject. */
static size_t readable_endpoints(const struct pm_gapped *search, const struct pm_subject *subject)
{
    return subject->chunk_end + search->span + 1;
}

/* Measures the next interval of candidates. PM_DONE if none starts below `limit`. */
static pm_status measure_candidates(const struct edits *edits, struct edits_scan *scan,
                                    struct pm_subject *subject, size_t limit)
{
    const struct pm_gapped *search = &edits->search;
    size_t until = scan->interval.until;
    if (until >= limit || !reach_candidate(edits, scan, subject, until) || scan->from >= limit)
        return PM_DONE;
    size_t from = pm_max(scan->from, until);
    size_t most = pm_min(from + search->longest_interval, readable_endpoints(search, subject));
    /* For Myers' algorithm, reading on to a candidate within a span is cheaper than restarting. */
    size_t reach;
    do {
        until = pm_min(scan->until, most);
        reach = until - from <= search->longest_by_wavefronts ? PM_BATCH : search->span;
    } while (until < most && reach_candidate(edits, scan, subject, until) &&
             scan->from < pm_min(until + reach, most));
    scan->interval.from = from;
    scan->interval.until = until;
    scan->taken = 0;
    return pm_interval_measure(search, &scan->interval, subject);
}

/* Measures the next interval while the distance stays level. By starts, a plateau's first endpoint
 * gives the hit, but only if the plateau is a minimum. So it must be followed to its end, however
 * far beyond the chunk a repeat takes it. */
static pm_status measure_plateau(const struct edits *edits, struct edits_scan *scan,
                                 struct pm_subject *subject)
{
    const struct pm_gapped *search = &edits->search;
    struct pm_edit_interval *interval = &scan->interval;
    interval->from = interval->until;
    interval->until = pm_min(interval->from + search->span, endpoint_limit(search, subject));
    scan->taken = 0;
    if (!search->by_starts)
        interval->until = pm_min(interval->until, readable_endpoints(search, subject));
    if (!subject->store || interval->until <= readable_endpoints(search, subject))
        return pm_interval_measure(search, interval, subject);

    size_t size = pm_min(2 * search->span, subject->size - interval->from);
    if (!subject->store->read(subject->store->context, interval->from, size, scan->far_letters))
        return PM_READ_FAILED;
    const uint8_t *bytes = subject->bytes;
    subject->bytes = (const uint8_t *)((uintptr_t)scan->far_letters - interval->from);
    pm_status status = pm_interval_measure(search, interval, subject);
    subject->bytes = bytes;
    return status;
}

/* ---- Local minima ---- */

/* Takes the next endpoint within the budget, unless it shows that a plateau has ended. If the
 * pattern has an exact end, every such endpoint is kept. */
static void take_endpoint(const struct pm_gapped *search, struct edits_scan *scan)
{
    struct pm_near_endpoint found = scan->interval.nearby[scan->taken];
    struct endpoint next = {scan->interval.from + found.offset, found.distance};
    size_t before = next.at == scan->last.at + 1 ? scan->last.distance : SIZE_MAX;
    if (scan->slope == LEVEL && (before == SIZE_MAX || next.distance > before)) {
        scan->slope = RISEN;
        return;
    }
    if (next.distance == 0 || pm_has_exact_end(&search->shape)) {
        scan->slope = RISEN;
        scan->minimum = next;
    } else if (next.distance < before || (scan->slope == LEVEL && !search->by_starts)) {
        scan->slope = LEVEL;
        scan->minimum = next;
    }
    scan->last = next;
    scan->taken++;
}

/* Gives the next endpoint to keep, if it is below `limit`. */
static pm_status next_minimum(const struct edits *edits, struct edits_scan *scan,
                              struct pm_subject *subject, size_t limit, struct endpoint *kept)
{
    const struct pm_edit_interval *interval = &scan->interval;
    while (scan->slope != RISEN) {
        if (scan->slope == LEVEL && scan->minimum.at >= limit)
            return PM_DONE;
        if (scan->taken < interval->count)
            take_endpoint(&edits->search, scan);
        else if (scan->slope == NO_MINIMUM)
            PM_TRY(measure_candidates(edits, scan, subject, limit));
        else if (scan->last.at + 1 < interval->until ||
                 interval->until == endpoint_limit(&edits->search, subject))
            scan->slope = RISEN;
        else
            PM_TRY(measure_plateau(edits, scan, subject));
    }
    if (scan->minimum.at >= limit)
        return PM_DONE;
    *kept = scan->minimum;
    scan->slope = NO_MINIMUM;
    return PM_OK;
}

/* ---- Hits ---- */

/* Queues the hit at an endpoint. There is none if an exact end of the pattern does not match. */
static pm_status enqueue(const struct pm_gapped *search, struct edits_scan *scan,
                         struct pm_subject *subject, struct endpoint kept)
{
    struct pm_shape shape = search->shape;
    size_t start = search->by_starts ? kept.at : kept.at - shape.length;
    struct pm_span hit = {.start = start, .end = start + shape.length};
    if (kept.distance > 0) {
        if (!pm_has_exact_end(&shape))
            shape.budget = pm_budget_capped(shape.budget, kept.distance);
        pm_status status =
            pm_fit(&shape, subject, kept.at, !search->by_starts, false, scan->interval.room, &hit);
        if (status != PM_OK)
            return status == PM_DONE ? PM_OK : status;
    }
    PM_ASSERT(scan->queued * sizeof hit < queue_memory(search));
    size_t place = scan->queued++;
    for (; place > 0 && scan->queue[place - 1].start > hit.start; place--)
        scan->queue[place] = scan->queue[place - 1];
    scan->queue[place] = hit;
    return PM_OK;
}

static pm_status edits_next(const struct pm_matcher *matcher, void *state,
                            struct pm_subject *subject, struct pm_span *hit)
{
    const struct edits *edits = (const struct edits *)matcher;
    struct edits_scan *scan = state;
    size_t lag = edits->search.by_starts ? 0 : edits->search.span;
    for (;;) {
        size_t first_start =
            pm_min(scan->queued ? scan->queue[0].start : SIZE_MAX, subject->chunk_end);
        struct endpoint kept;
        pm_status status = next_minimum(edits, scan, subject, first_start + lag, &kept);
        if (status == PM_DONE)
            break;
        PM_TRY(status == PM_OK ? enqueue(&edits->search, scan, subject, kept) : status);
    }
    if (scan->queued == 0 || scan->queue[0].start >= subject->chunk_end)
        return PM_DONE;
    *hit = scan->queue[0];
    memmove(scan->queue, scan->queue + 1, --scan->queued * sizeof *hit);
    return PM_OK;
}

static void edits_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const struct edits *edits = (const struct edits *)matcher;
    pm_prefilter_explain(&edits->filter, line);
    pm_line_add(line, "Myers' bit vectors");
    if (!pm_is_pooled(edits->search.shape.budget) || edits->search.longest_by_wavefronts)
        pm_line_add(line, " and wavefronts");
}

static pm_status compile(struct pm_arena *arena, const struct pm_motif *motif, bool has_filter,
                         const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = edits_rewind, .next = edits_next, .explain = edits_explain};
    struct edits *edits = PM_NEW(arena, struct edits, 1);
    if (!edits)
        return PM_NO_MEMORY;
    const struct pm_gapped *search = &edits->search;
    PM_TRY(pm_gapped_build(arena, motif, &edits->search));
    struct pm_factor whole = {.at = search->shape.at, .length = search->shape.length};
    double cost_per_letter = search->table.words == 1 ? 2 : 6 + (double)motif->budget.total / 8;
    if (has_filter)
        PM_TRY(pm_prefilter_for_edits(arena, motif, &whole, cost_per_letter, &edits->filter));
    edits->interval_memory = pm_interval_memory(search);
    size_t memory = pm_prefilter_scratch(&edits->filter) + queue_memory(search) +
                    edits->interval_memory + 2 * search->span;
    edits->matcher =
        (struct pm_matcher){&method, sizeof(struct edits_scan) + memory,
                            pm_prefilter_chunk_size(&edits->filter), edits->filter.cost};
    *matcher = &edits->matcher;
    return PM_OK;
}

pm_status pm_edits_compile(struct pm_arena *arena, const struct pm_motif *motif,
                           const struct pm_matcher **matcher)
{
    return compile(arena, motif, true, matcher);
}

pm_status pm_edits_compile_verifier(struct pm_arena *arena, const struct pm_motif *motif,
                                    const struct pm_matcher **matcher)
{
    return compile(arena, motif, false, matcher);
}
