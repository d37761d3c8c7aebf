/* The scan leaves out the chunks between the ends, so this is asked only a few times. */
#include "engine/edit/edit.h"

struct anchored {
    struct pm_matcher matcher;
    struct pm_shape shape;
    uint8_t anchors;
};

struct anchored_scan {
    enum { UNSOUGHT, FOUND, SPENT } stage;
    struct pm_span hit;
    int32_t room[];
};

static void anchored_rewind(const struct pm_matcher *matcher, void *state)
{
    (void)matcher;
    ((struct anchored_scan *)state)->stage = UNSOUGHT;
}

static pm_status anchored_next(const struct pm_matcher *matcher, void *state,
                               struct pm_subject *subject, struct pm_span *hit)
{
    const struct anchored *anchored = (const struct anchored *)matcher;
    const struct pm_shape *shape = &anchored->shape;
    struct anchored_scan *scan = state;
    if (scan->stage == UNSOUGHT && (anchored->anchors & PM_TEXT_START ||
                                    pm_end_is_near(subject, shape->length + shape->budget.gaps))) {
        scan->stage = SPENT;
        PM_TRY(pm_fit_anchored(shape, subject, anchored->anchors, scan->room, &scan->hit));
        scan->stage = FOUND;
    }
    if (scan->stage != FOUND || scan->hit.start >= subject->chunk_end)
        return PM_DONE;
    scan->stage = SPENT;
    *hit = scan->hit;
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
