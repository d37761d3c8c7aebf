/* Search with gaps, in four steps:
 *
 *   candidates.c   the pivots that may have a hit
 *   distances.c    the distance at each, for a stretch of them at a time
 *   here           the sites: the pivots at distance 0, and one at the bottom of each other dip
 *   engine/edit/fit.c    the other end of each site
 *
 * Hits are wanted by their starts, so those found by their ends wait in a short queue. */
#include "engine/edit/edit.h"
#include "engine/edit/internal.h"

struct edits {
    struct pm_matcher matcher;
    struct pm_gapped search;
    struct pm_prefilter filter;
};

struct site {
    size_t pivot, distance;
};

struct edits_scan {
    struct pm_pivot_scan candidates;
    struct pm_stretch stretch; /* all pivots before its `until` are judged */
    size_t taken;              /* of its near pivots */
    struct site last;          /* the near pivot last taken */
    struct site bottom;
    /* The distance has fallen to the bottom, and then stayed level or been seen to rise. */
    enum { NO_DIP, LEVEL, RISEN } dip;
    struct pm_span *queue; /* sorted */
    size_t queued;
    uint8_t *far_letters; /* room for twice the span */
    uint64_t memory[];    /* for the prefilter, the stretch and those two */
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
    uint8_t *memory = (uint8_t *)scan->memory;
    pm_pivot_scan_rewind(&scan->candidates, memory);
    memory += pm_prefilter_scratch(&edits->filter);
    scan->queue = (struct pm_span *)memory;
    memory += queue_memory(&edits->search);
    pm_stretch_rewind(&edits->search, &scan->stretch, memory);
    scan->far_letters = memory + pm_stretch_memory(&edits->search);
    scan->taken = scan->queued = 0;
    scan->last = (struct site){0, SIZE_MAX};
    scan->dip = NO_DIP;
}

/* ---- Stretches ---- */

/* Below this, all pivots have their letters within the readable part of the subject. */
static size_t readable_pivots(const struct pm_gapped *search, const struct pm_subject *subject)
{
    return subject->chunk_end + search->span + 1;
}

/* Judges the pivots of the next candidates, if the first is below `limit`. PM_DONE if not. */
static pm_status judge_candidates(const struct edits *edits, struct edits_scan *scan,
                                  struct pm_subject *subject, size_t limit)
{
    const struct pm_gapped *search = &edits->search;
    struct pm_pivot_scan *candidates = &scan->candidates;
    size_t until = scan->stretch.until;
    if (until >= limit ||
        !pm_pivot_scan_reach(&edits->filter, search, candidates, subject, until) ||
        candidates->from >= limit)
        return PM_DONE;
    size_t from = pm_max(candidates->from, until);
    size_t most = pm_min(from + search->longest_stretch, readable_pivots(search, subject));
    /* For Myers' algorithm, to read on to a candidate within a span is cheaper than to start again.
     */
    size_t reach;
    do {
        until = pm_min(candidates->until, most);
        reach = until - from <= search->longest_by_waves ? PM_BATCH : search->span;
    } while (until < most &&
             pm_pivot_scan_reach(&edits->filter, search, candidates, subject, until) &&
             candidates->from < pm_min(until + reach, most));
    scan->stretch.from = from;
    scan->stretch.until = until;
    scan->taken = 0;
    return pm_stretch_judge(search, &scan->stretch, subject);
}

/* Judges the pivots after a level. One that is read by its starts gives its first as the site, so
 * it must be followed to its end, however far beyond the chunk a repeat may take that. */
static pm_status judge_level(const struct edits *edits, struct edits_scan *scan,
                             struct pm_subject *subject)
{
    const struct pm_gapped *search = &edits->search;
    struct pm_stretch *stretch = &scan->stretch;
    stretch->from = stretch->until;
    stretch->until = pm_min(stretch->from + search->span, pm_pivots_end(search, subject));
    scan->taken = 0;
    if (!search->by_starts)
        stretch->until = pm_min(stretch->until, readable_pivots(search, subject));
    if (!subject->store || stretch->until <= readable_pivots(search, subject))
        return pm_stretch_judge(search, stretch, subject);

    size_t size = pm_min(2 * search->span, subject->size - stretch->from);
    if (!subject->store->read(subject->store->context, stretch->from, size, scan->far_letters))
        return PM_READ_FAILED;
    const uint8_t *bytes = subject->bytes;
    subject->bytes = (const uint8_t *)((uintptr_t)scan->far_letters - stretch->from);
    pm_status status = pm_stretch_judge(search, stretch, subject);
    subject->bytes = bytes;
    return status;
}

/* ---- Sites ---- */

/* Takes the next near pivot, unless that ends a level. Beside an exact end, each is a site. */
static void take_pivot(const struct pm_gapped *search, struct edits_scan *scan)
{
    struct pm_near_pivot found = scan->stretch.nearby[scan->taken];
    struct site next = {scan->stretch.from + found.offset, found.distance};
    size_t before = next.pivot == scan->last.pivot + 1 ? scan->last.distance : SIZE_MAX;
    if (scan->dip == LEVEL && (before == SIZE_MAX || next.distance > before)) {
        scan->dip = RISEN;
        return;
    }
    if (next.distance == 0 || pm_has_exact_end(&search->shape)) {
        scan->dip = RISEN;
        scan->bottom = next;
    } else if (next.distance < before || (scan->dip == LEVEL && !search->by_starts)) {
        scan->dip = LEVEL;
        scan->bottom = next;
    }
    scan->last = next;
    scan->taken++;
}

/* Gives the next site, if its pivot is below `limit`. */
static pm_status next_site(const struct edits *edits, struct edits_scan *scan,
                           struct pm_subject *subject, size_t limit, struct site *site)
{
    const struct pm_stretch *stretch = &scan->stretch;
    while (scan->dip != RISEN) {
        if (scan->dip == LEVEL && scan->bottom.pivot >= limit)
            return PM_DONE;
        if (scan->taken < stretch->count)
            take_pivot(&edits->search, scan);
        else if (scan->dip == NO_DIP)
            PM_TRY(judge_candidates(edits, scan, subject, limit));
        else if (scan->last.pivot + 1 < stretch->until ||
                 stretch->until == pm_pivots_end(&edits->search, subject))
            scan->dip = RISEN;
        else
            PM_TRY(judge_level(edits, scan, subject));
    }
    if (scan->bottom.pivot >= limit)
        return PM_DONE;
    *site = scan->bottom;
    scan->dip = NO_DIP;
    return PM_OK;
}

/* ---- Hits ---- */

/* A site that lacks an exact end of the pattern gives none. */
static pm_status enqueue(const struct pm_gapped *search, struct edits_scan *scan,
                         struct pm_subject *subject, struct site site)
{
    struct pm_shape shape = search->shape;
    size_t start = search->by_starts ? site.pivot : site.pivot - shape.length;
    struct pm_span hit = {.start = start, .end = start + shape.length};
    if (site.distance > 0) {
        if (!pm_has_exact_end(&shape))
            shape.budget = pm_budget_capped(shape.budget, site.distance);
        pm_status status =
            pm_fit(&shape, subject, site.pivot, !search->by_starts, scan->stretch.room, &hit);
        if (status != PM_OK)
            return status == PM_DONE ? PM_OK : status;
    }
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
        struct site site;
        pm_status status = next_site(edits, scan, subject, first_start + lag, &site);
        if (status == PM_DONE)
            break;
        PM_TRY(status == PM_OK ? enqueue(&edits->search, scan, subject, site) : status);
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
    if (!pm_is_pooled(edits->search.shape.budget) || edits->search.longest_by_waves)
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
    const struct pm_prefilter *prefilter = &edits->filter;
    PM_TRY(pm_gapped_build(arena, motif, &edits->search));
    if (has_filter)
        PM_TRY(pm_pivot_filter_build(arena, motif, search, &edits->filter));
    size_t memory = pm_prefilter_scratch(prefilter) + queue_memory(search) +
                    pm_stretch_memory(search) + 2 * search->span;
    edits->matcher = (struct pm_matcher){&method, sizeof(struct edits_scan) + memory,
                                         pm_prefilter_chunk_size(prefilter), prefilter->cost};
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
