/* The matcher for motifs of fixed length: the prefilter finds candidates, and each candidate's
 * mismatches are counted letter by letter. */
#include "engine/motif/motif.h"
#include "pattern/prefilter.h"

struct fixed {
    struct pm_matcher matcher;
    struct pm_motif motif;
    struct pm_factor whole;
    struct pm_prefilter prefilter;
};

struct fixed_scan {
    struct pm_prefilter_scan prefilter;
    uint8_t scratch[];
};

static void fixed_rewind(const struct pm_matcher *matcher, void *state)
{
    (void)matcher;
    pm_prefilter_rewind(&((struct fixed_scan *)state)->prefilter);
}

/* Gives the length if the window is a hit, and otherwise the position at which it failed. */
static size_t verify(const struct fixed *fixed, const struct pm_subject *subject, size_t start,
                     size_t *mismatches)
{
    const struct pm_motif *motif = &fixed->motif;
    size_t length = fixed->whole.length, position = 0, count = 0;
    for (; position < length; position++) {
        if (pm_accepts(fixed->whole.at[position], subject, start + position))
            continue;
        if (++count > motif->budget.total || position < motif->exact_head ||
            position >= length - motif->exact_tail)
            break;
    }
    *mismatches = count;
    return position;
}

static pm_status fixed_next(const struct pm_matcher *matcher, void *state,
                            struct pm_subject *subject, struct pm_span *hit)
{
    const struct fixed *fixed = (const struct fixed *)matcher;
    struct fixed_scan *scan = state;
    size_t length = fixed->whole.length, limit = pm_start_limit(subject, length);
    while (pm_prefilter_next(&fixed->prefilter, &scan->prefilter, scan->scratch, subject, limit,
                             &hit->start)) {
        size_t reached = verify(fixed, subject, hit->start, &hit->distance);
        PM_TRY(pm_meter_spend(&subject->meter, 2 * reached));
        hit->end = hit->start + length;
        if (reached == length)
            return PM_OK;
    }
    return PM_DONE;
}

static void fixed_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    pm_prefilter_explain(&((const struct fixed *)matcher)->prefilter, line);
    pm_line_add(line, "letter by letter");
}

pm_status pm_fixed_compile(struct pm_arena *arena, const struct pm_motif *motif,
                           const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = fixed_rewind, .next = fixed_next, .explain = fixed_explain};
    struct fixed *fixed = PM_NEW(arena, struct fixed, 1);
    if (!fixed)
        return PM_NO_MEMORY;
    fixed->motif = *motif;
    PM_TRY(pm_motif_factor(arena, motif, &fixed->whole));
    double candidate_cost = 50 + 10 * (double)motif->budget.total;
    PM_TRY(pm_prefilter_for_mismatches(arena, motif, &fixed->whole, candidate_cost,
                                       &fixed->prefilter));
    fixed->matcher = (struct pm_matcher){
        &method, sizeof(struct fixed_scan) + pm_prefilter_scratch(&fixed->prefilter),
        pm_prefilter_chunk_size(&fixed->prefilter), fixed->prefilter.cost};
    *matcher = &fixed->matcher;
    return PM_OK;
}
