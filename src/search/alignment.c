/* Works out a hit's alignment, by aligning the pattern with the hit's letters alone. Those are in
 * the pattern's direction, so both strands are handled alike. */
#include "search/alignment.h"
#include "base/utf8.h"
#include "engine/edit/edit.h"
#include "pattern/motif.h"

static pm_status add_steps(struct pm_buffer *steps, enum pm_step step, size_t count)
{
    PM_TRY(pm_buffer_reserve(steps, count));
    pm_add_steps(steps, step, count);
    return PM_OK;
}

/* Gives the subject one byte for each letter of the hit. */
static pm_status make_subject(struct pm_arena *arena, const struct pm_aligned *aligned,
                              const struct pm_narrowing *narrowing, struct pm_subject *subject)
{
    const uint8_t *matched = aligned->matched.data;
    size_t size = aligned->matched.size, length = aligned->hit->end - aligned->hit->start;
    *subject = (struct pm_subject){.bytes = matched, .size = size, .meter = {.host = arena->host}};
    if (aligned->unit == PM_BYTES)
        return PM_OK;
    uint8_t *bytes = PM_NEW(arena, uint8_t, length);
    uint16_t *codes = PM_NEW(arena, uint16_t, length);
    if (!bytes || !codes)
        return PM_NO_MEMORY;
    subject->size = 0;
    for (size_t at = 0, next; at < size && subject->size < length; at = next) {
        next = pm_utf8_forward(matched, size, at, 1);
        struct pm_narrowed letter = narrowing ? pm_narrow_letter(narrowing, matched + at, next - at)
                                              : (struct pm_narrowed){matched[at], 0};
        bytes[subject->size] = letter.byte;
        codes[subject->size++] = letter.code;
    }
    subject->bytes = bytes;
    subject->codes = codes;
    return PM_OK;
}

/* The ends of the text that the hit touches, as its own strand reads. */
static uint8_t ends_touched(const struct pm_aligned *aligned)
{
    size_t offset = aligned->hit->offset;
    uint8_t ends = (offset == 0 ? PM_TEXT_START : 0) |
                   (offset + aligned->matched.size == aligned->text_size ? PM_TEXT_END : 0);
    return aligned->hit->strand == '-' ? pm_mirror_ends(ends) : ends;
}

/* Aligns a partial hit. The prefix or suffix of the pattern that fitted this edge of the text best
 * also fits the hit's letters best. Gives PM_DONE if that is another hit. */
static pm_status trace_partial(struct pm_arena *arena, const struct pm_shape *shape,
                               struct pm_subject *subject, uint8_t edge, size_t fewest,
                               size_t distance, struct pm_buffer *steps)
{
    if (fewest == 0)
        return PM_DONE;
    int32_t *room = pm_arena_reserve(arena, pm_band_room(shape->budget), sizeof *room);
    struct pm_lengths parts = {fewest, shape->length - 1};
    struct pm_partial_hit found;
    PM_TRY(room ? pm_fit_partial(shape, subject, edge, parts, room, &found) : PM_NO_MEMORY);
    if (found.span.end - found.span.start != subject->size || found.span.distance != distance)
        return PM_DONE;
    size_t clipped = shape->length - found.part.length;
    PM_TRY(add_steps(steps, PM_STEP_CLIP, edge == PM_TEXT_START ? clipped : 0));
    PM_TRY(pm_trace(&found.part, subject, distance, steps));
    return add_steps(steps, PM_STEP_CLIP, edge == PM_TEXT_END ? clipped : 0);
}

static pm_status trace_hit(struct pm_arena *arena, const struct pm_aligned *aligned,
                           struct pm_buffer *steps)
{
    struct pm_motif motif;
    struct pm_shape shape;
    struct pm_subject subject;
    pm_error unused; /* the pattern has compiled before */
    PM_TRY(
        pm_motif_read(arena, aligned->pattern, aligned->options, aligned->unit, &motif, &unused));
    PM_TRY(pm_shape_of(arena, &motif, &shape));
    PM_TRY(make_subject(arena, aligned, motif.narrowing, &subject));

    size_t distance = aligned->hit->distance;
    uint8_t ends = ends_touched(aligned);
    pm_status status = pm_trace(&shape, &subject, distance, steps);
    if (status == PM_DONE && ends & PM_TEXT_END)
        status = trace_partial(arena, &shape, &subject, PM_TEXT_END, motif.fewest_at_end, distance,
                               steps);
    if (status == PM_DONE && ends & PM_TEXT_START)
        status = trace_partial(arena, &shape, &subject, PM_TEXT_START, motif.fewest_at_start,
                               distance, steps);
    return status;
}

pm_status pm_alignment_steps(const struct pm_aligned *aligned, struct pm_buffer *steps)
{
    const struct pm_options *options = aligned->options;
    if (!pm_has_alignments(options))
        return PM_DONE;
    /* An exact hit needs no motif, and a long literal could not be read as one. */
    if (aligned->hit->distance == 0 && !pm_wants_partial_hits(options))
        return add_steps(steps, PM_STEP_MATCH, aligned->hit->end - aligned->hit->start);
    struct pm_arena arena = {.host = steps->host};
    pm_status status = trace_hit(&arena, aligned, steps);
    pm_arena_free(&arena);
    return status;
}
