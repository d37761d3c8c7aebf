/* Motifs with ranges or ends of the text.
 *
 * The prefilter finds the motif's best factor. Around each, a frontier moving leftwards from all
 * possible ends judges a whole batch of starts at once, and tells each its greedy end. With `all`,
 * a second frontier then moves rightwards from each start that has a hit. */
#include "engine/motif/motif.h"
#include "pattern/prefilter.h"

#include <math.h>

struct ranged {
    struct pm_matcher matcher;
    struct pm_motif motif;
    struct pm_factor factor;
    struct pm_prefilter prefilter;
};

struct ranged_scan {
    struct pm_prefilter_scan prefilter;
    size_t start;           /* the first that is not dealt with */
    size_t judged_until;    /* the end of the batch in `starts` */
    size_t suspected_until; /* the end of the starts that the prefilter's last candidate allows */
    size_t kept_end;
    struct pm_frontier starts, ends;
    uint64_t room[]; /* the prefilter's scratch, then the frontiers' arrays */
};

/* Where suspects are dense, a batch has as many starts as the longest hit has letters. */
static size_t most_places(const struct ranged *ranged)
{
    return 2 * ranged->motif.longest;
}

static void ranged_rewind(const struct pm_matcher *matcher, void *state)
{
    struct ranged_scan *scan = state;
    (void)matcher;
    pm_prefilter_rewind(&scan->prefilter);
    scan->start = scan->judged_until = scan->suspected_until = scan->kept_end = 0;
    scan->ends.from = scan->ends.until = 0;
}

/* '>' ignores the '*' with which translators mark the stop codon. */
static size_t text_end(const struct pm_subject *subject, size_t read_until)
{
    bool is_near = read_until + 1 >= subject->size;
    return subject->size - (is_near && subject->bytes[subject->size - 1] == '*');
}

static pm_status judge_batch(const struct ranged *ranged, struct ranged_scan *scan,
                             struct pm_subject *subject)
{
    const struct pm_motif *motif = &ranged->motif;
    size_t longest = pm_min(motif->longest, subject->longest_hit), count = most_places(ranged);
    /* On a small circle, each start has its own bound on the end. */
    bool is_alone = motif->anchors & PM_TEXT_START || longest < motif->longest;
    size_t suspects = scan->suspected_until - scan->start;
    bool follows_batch = scan->judged_until > 0 && scan->start < scan->judged_until + longest;
    scan->judged_until = scan->start + (is_alone        ? 1
                                        : follows_batch ? longest
                                                        : pm_min(suspects, longest));
    size_t anchor = pm_min(scan->judged_until - 1 + longest, subject->size);
    size_t end = text_end(subject, anchor), farthest = anchor - scan->start;

    struct pm_place *places =
        (struct pm_place *)(scan->room + pm_prefilter_scratch(&ranged->prefilter) / 8);
    struct pm_frontier *starts = &scan->starts;
    *starts = (struct pm_frontier){.anchor = anchor,
                                   .leftwards = true,
                                   .farthest = farthest,
                                   .until = pm_sub_sat(farthest + 1, motif->shortest),
                                   .places = places,
                                   .spare = places + count,
                                   .queue = (struct pm_waiting *)(places + 3 * count)};
    if (motif->anchors & PM_TEXT_END) {
        starts->from = pm_min(pm_place_of(starts, end), starts->until);
        starts->until = pm_min(starts->from + 1, starts->until);
    }
    for (size_t place = starts->from; place < starts->until; place++)
        places[place] = (struct pm_place){0, (uint32_t)place};
    scan->ends = (struct pm_frontier){.places = places + 2 * count, .queue = starts->queue};
    PM_TRY(pm_frontier_cross(starts, motif, subject, end));
    scan->ends.spare = starts->spare;
    return PM_OK;
}

static pm_status find_ends(const struct ranged *ranged, struct ranged_scan *scan,
                           struct pm_subject *subject, size_t start)
{
    struct pm_frontier *ends = &scan->ends;
    ends->anchor = start;
    ends->farthest =
        pm_min(pm_min(ranged->motif.longest, subject->longest_hit), subject->size - start);
    ends->from = 0;
    ends->until = 1;
    ends->places[0] = (struct pm_place){0, 0};
    size_t end = text_end(subject, start + ends->farthest);
    PM_TRY(pm_frontier_cross(ends, &ranged->motif, subject, end));
    ends->from = pm_max(ends->from, 1); /* no hit is empty */
    if (ranged->motif.anchors & PM_TEXT_END) {
        ends->from = pm_max(ends->from, end - start);
        ends->until = pm_min(ends->until, end - start + 1);
    }
    return PM_OK;
}

static bool take_end(struct pm_frontier *ends, struct pm_span *hit)
{
    while (ends->from < ends->until) {
        uint32_t mismatches = ends->places[ends->from].mismatches;
        *hit = (struct pm_span){ends->anchor, ends->anchor + ends->from++, .distance = mismatches};
        if (mismatches != PM_UNREACHED)
            return true;
    }
    return false;
}

/* Moves `start` to one that may have a hit, if there is any below `limit`. */
static bool find_suspect(const struct ranged *ranged, struct ranged_scan *scan,
                         const struct pm_subject *subject, size_t limit)
{
    const struct pm_factor *factor = &ranged->factor;
    if (ranged->motif.anchors & PM_TEXT_END)
        scan->start = pm_max(scan->start, pm_sub_sat(subject->size, ranged->motif.longest + 1));
    if (scan->start >= limit || scan->start < scan->suspected_until)
        return scan->start < limit;
    size_t found;
    pm_prefilter_skip(&scan->prefilter, scan->start + factor->earliest);
    do {
        if (!pm_prefilter_next(&ranged->prefilter, &scan->prefilter, (uint8_t *)scan->room, subject,
                               limit + factor->latest, &found))
            return false;
    } while (found < scan->start + factor->earliest);
    scan->start = pm_max(scan->start, pm_sub_sat(found, factor->latest));
    scan->suspected_until = found - factor->earliest + 1;
    return true;
}

static pm_status ranged_next(const struct pm_matcher *matcher, void *state,
                             struct pm_subject *subject, struct pm_span *hit)
{
    const struct ranged *ranged = (const struct ranged *)matcher;
    const struct pm_motif *motif = &ranged->motif;
    struct ranged_scan *scan = state;
    size_t limit = pm_start_limit(subject, pm_max(motif->shortest, 1));
    if (motif->anchors & PM_TEXT_START)
        limit = pm_min(limit, 1);
    while (!take_end(&scan->ends, hit)) {
        if (scan->start >= scan->judged_until && find_suspect(ranged, scan, subject, limit))
            PM_TRY(judge_batch(ranged, scan, subject));
        if (scan->start >= pm_min(scan->judged_until, limit))
            return PM_DONE;

        size_t start = scan->start++;
        struct pm_place best = pm_frontier_at(&scan->starts, pm_place_of(&scan->starts, start));
        if (best.mismatches == PM_UNREACHED)
            continue;
        size_t end = scan->starts.anchor - best.origin;
        if (motif->wants_all) {
            PM_TRY(find_ends(ranged, scan, subject, start));
        } else if (end > start && (motif->wants_enclosed || end > scan->kept_end)) {
            *hit = (struct pm_span){start, scan->kept_end = end, .distance = 0};
            break;
        }
    }
    return PM_OK;
}

static void ranged_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    pm_prefilter_explain(&((const struct ranged *)matcher)->prefilter, line);
    pm_line_add(line, "dynamic programming over the ranges");
}

pm_status pm_ranged_compile(struct pm_arena *arena, const struct pm_motif *motif,
                            const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = ranged_rewind, .next = ranged_next, .explain = ranged_explain};
    struct ranged *ranged = PM_NEW(arena, struct ranged, 1);
    if (!ranged)
        return PM_NO_MEMORY;
    ranged->motif = *motif;
    PM_TRY(pm_motif_factor(arena, motif, &ranged->factor));
    double batch_cost = 8 * (double)most_places(ranged) * (double)motif->count;
    PM_TRY(
        pm_prefilter_for_mismatches(arena, motif, &ranged->factor, batch_cost, &ranged->prefilter));
    size_t arrays = most_places(ranged) * (3 * sizeof(struct pm_place) + sizeof(struct pm_waiting));
    ranged->matcher = (struct pm_matcher){
        &method, sizeof(struct ranged_scan) + pm_prefilter_scratch(&ranged->prefilter) + arrays,
        pm_prefilter_chunk_size(&ranged->prefilter),
        fmin(ranged->prefilter.cost, 8 * (double)motif->count)};
    *matcher = &ranged->matcher;
    return PM_OK;
}
