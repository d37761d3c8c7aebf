/* The matchers for hits at the ends of a text. */
#include "engine/edit/internal.h"

/* A hit that is looked for once, and given at most once. */
struct held {
    enum { UNSOUGHT, FOUND, SPENT } stage;
    struct pm_span hit;
};

/* ---- `at=`: one alignment at an end. The scan skips the chunks between the ends. ---- */

struct anchored {
    struct pm_matcher matcher;
    struct pm_shape shape;
    uint8_t anchors;
};

struct anchored_scan {
    struct held best;
    int32_t room[];
};

static void anchored_rewind(const struct pm_matcher *matcher, void *state)
{
    (void)matcher;
    ((struct anchored_scan *)state)->best.stage = UNSOUGHT;
}

static pm_status anchored_next(const struct pm_matcher *matcher, void *state,
                               struct pm_subject *subject, struct pm_span *hit)
{
    const struct anchored *anchored = (const struct anchored *)matcher;
    const struct pm_shape *shape = &anchored->shape;
    struct anchored_scan *scan = state;
    if (scan->best.stage == UNSOUGHT &&
        (anchored->anchors & PM_TEXT_START ||
         pm_end_is_near(subject, shape->length + shape->budget.gaps))) {
        scan->best.stage = SPENT;
        PM_TRY(pm_fit_anchored(shape, subject, anchored->anchors, scan->room, &scan->best.hit));
        scan->best.stage = FOUND;
    }
    if (scan->best.stage != FOUND || scan->best.hit.start >= subject->chunk_end)
        return PM_DONE;
    scan->best.stage = SPENT;
    *hit = scan->best.hit;
    return PM_OK;
}

static void anchored_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    (void)matcher;
    pm_line_add(line, "one alignment at the end, by diagonals");
}

pm_status pm_anchored_compile(struct pm_arena *arena, const struct pm_motif *motif,
                              const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = anchored_rewind, .next = anchored_next, .explain = anchored_explain};
    struct anchored *anchored = PM_NEW(arena, struct anchored, 1);
    if (!anchored)
        return PM_NO_MEMORY;
    anchored->matcher = (struct pm_matcher){
        &method, sizeof(struct anchored_scan) + pm_fit_room(motif->budget) * sizeof(int32_t),
        PM_LETTERS_AT_AN_END, PM_COST_AT_AN_END};
    anchored->anchors = motif->anchors;
    *matcher = &anchored->matcher;
    return pm_shape_of(arena, motif, &anchored->shape);
}

/* ---- `partial5` and `partial3` ----
 *
 * Adds partial hits to the whole hits of another matcher. A partial hit that overlaps a whole one
 * is dropped, so one that is kept comes before or after all whole hits of its strand. */

struct with_partial {
    struct pm_matcher matcher;
    const struct pm_matcher *whole;
    struct pm_shape shape;
    size_t span;
    struct pm_edge_filter start, end; /* cleared if no hit may run off there */
    size_t room_offset;               /* in the scan's `memory` */
};

struct with_partial_scan {
    struct held at_start, whole, at_end;
    size_t whole_until; /* the farthest end of a whole hit */
    uint64_t memory[];  /* the state of the whole hits' matcher, then room for wavefronts */
};

static void partial_rewind(const struct pm_matcher *matcher, void *state)
{
    const struct with_partial *partial = (const struct with_partial *)matcher;
    struct with_partial_scan *scan = state;
    scan->at_start.stage = partial->start.edge ? UNSOUGHT : SPENT;
    scan->at_end.stage = partial->end.edge ? UNSOUGHT : SPENT;
    scan->whole.stage = UNSOUGHT;
    scan->whole_until = 0;
    partial->whole->method->rewind(partial->whole, scan->memory);
}

static pm_status seek_partial(const struct with_partial *partial, struct with_partial_scan *scan,
                              struct pm_subject *subject, const struct pm_edge_filter *filter,
                              struct held *held)
{
    held->stage = SPENT;
    struct pm_lengths overlaps;
    if (!pm_edge_filter_run(filter, subject, &overlaps))
        return PM_OK;
    struct pm_partial_hit found;
    pm_status status = pm_fit_partial(&partial->shape, subject, filter->edge, overlaps,
                                      (int32_t *)(scan->memory + partial->room_offset), &found);
    if (status == PM_OK)
        *held = (struct held){FOUND, found.span};
    return status == PM_DONE ? PM_OK : status;
}

/* Looks far enough to see any whole hit that overlaps a partial one of this chunk. */
static pm_status seek_whole(const struct with_partial *partial, struct with_partial_scan *scan,
                            struct pm_subject *subject)
{
    size_t chunk_end = subject->chunk_end;
    pm_status status = PM_DONE;
    subject->chunk_end = pm_min(chunk_end + partial->span, subject->size);
    if (subject->size >= partial->shape.length - partial->shape.budget.gaps)
        status =
            partial->whole->method->next(partial->whole, scan->memory, subject, &scan->whole.hit);
    if (status == PM_OK) {
        scan->whole.stage = FOUND;
        scan->whole_until = pm_max(scan->whole_until, scan->whole.hit.end);
    } else if (subject->chunk_end == subject->size) {
        scan->whole.stage = SPENT;
    }
    subject->chunk_end = chunk_end;
    return status == PM_DONE ? PM_OK : status;
}

/* If both partial hits cover the whole text, keeps only the better. */
static void drop_duplicate(struct with_partial_scan *scan)
{
    const struct pm_span *first = &scan->at_start.hit, *last = &scan->at_end.hit;
    if (scan->at_start.stage == FOUND && scan->at_end.stage == FOUND &&
        first->start == last->start && first->end == last->end)
        (first->distance < last->distance ? &scan->at_end : &scan->at_start)->stage = SPENT;
}

static pm_status partial_next(const struct pm_matcher *matcher, void *state,
                              struct pm_subject *subject, struct pm_span *hit)
{
    const struct with_partial *partial = (const struct with_partial *)matcher;
    struct with_partial_scan *scan = state;
    if (scan->whole.stage == UNSOUGHT)
        PM_TRY(seek_whole(partial, scan, subject));
    if (scan->at_start.stage == UNSOUGHT) {
        PM_TRY(seek_partial(partial, scan, subject, &partial->start, &scan->at_start));
        if (scan->at_start.stage == FOUND && scan->whole.stage == FOUND &&
            scan->whole.hit.start < scan->at_start.hit.end)
            scan->at_start.stage = SPENT;
    }
    if (scan->at_end.stage == UNSOUGHT && scan->whole.stage == SPENT) {
        PM_TRY(seek_partial(partial, scan, subject, &partial->end, &scan->at_end));
        if (scan->at_end.stage == FOUND && scan->at_end.hit.start < scan->whole_until)
            scan->at_end.stage = SPENT;
        drop_duplicate(scan);
    }

    struct held *next = scan->at_start.stage == FOUND ? &scan->at_start
                        : scan->whole.stage == FOUND  ? &scan->whole
                                                      : &scan->at_end;
    if (next->stage != FOUND || next->hit.start >= subject->chunk_end)
        return PM_DONE;
    next->stage = next == &scan->whole ? UNSOUGHT : SPENT;
    *hit = next->hit;
    return PM_OK;
}

static void partial_explain(const struct pm_matcher *matcher, struct pm_line *line)
{
    const struct pm_matcher *whole = ((const struct with_partial *)matcher)->whole;
    whole->method->explain(whole, line);
    pm_line_add(line, ", and diagonals at the ends");
}

pm_status pm_add_partial_hits(struct pm_arena *arena, const struct pm_motif *motif,
                              const struct pm_matcher **matcher)
{
    static const struct pm_method method = {
        .rewind = partial_rewind, .next = partial_next, .explain = partial_explain};
    struct with_partial *partial = PM_NEW(arena, struct with_partial, 1);
    if (!partial)
        return PM_NO_MEMORY;
    const struct pm_shape *shape = &partial->shape;
    PM_TRY(pm_shape_of(arena, motif, &partial->shape));
    if (motif->fewest_at_start)
        PM_TRY(pm_edge_filter_build(arena, shape, PM_TEXT_START, motif->fewest_at_start,
                                    &partial->start));
    if (motif->fewest_at_end)
        PM_TRY(
            pm_edge_filter_build(arena, shape, PM_TEXT_END, motif->fewest_at_end, &partial->end));
    partial->whole = *matcher;
    partial->span = shape->length + shape->budget.gaps;
    partial->room_offset = pm_words_of_state(partial->whole);
    size_t memory = 8 * partial->room_offset + pm_band_room(shape->budget) * sizeof(int32_t);
    partial->matcher = (struct pm_matcher){&method, sizeof(struct with_partial_scan) + memory,
                                           partial->whole->chunk_size, partial->whole->cost};
    *matcher = &partial->matcher;
    return PM_OK;
}
