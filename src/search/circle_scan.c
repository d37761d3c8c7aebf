/* The layer for `circular` with gaps or `translate`. It unrolls the circle into a line with a
 * margin before and after it, and keeps the hits that start in between.
 *
 * A margin covers the hits' context. Where hits depend on each other in a chain, it reaches on to a
 * place without any, or a whole round. So no hit depends on where the origin lies. */
#include "base/utf8.h"
#include "search/layers.h"
#include "simd/kernels.h"

struct circle_scan {
    pm_scan base;
    struct pm_buffer line;
    bool is_unrolled;
    size_t lead_bytes, lead_letters; /* of the first margin */
    size_t length;                   /* of the circle, in letters */
};

/* Fills `line` from byte `from` on, which counts from some earlier round's start. */
static pm_status unroll(struct circle_scan *scan, size_t from, size_t size)
{
    const struct pm_text *text = &scan->base.text;
    size_t round = text->bytes.size;
    from %= round;
    PM_TRY(pm_buffer_reset(&scan->line, size));
    PM_TRY(pm_text_copy(text, from, from + size, &scan->line));
    /* A stray continuation byte is a letter only while it stands first. */
    for (size_t at = (round - from) % round; at < size && text->unit == PM_UTF8; at += round)
        if (pm_is_continuation(scan->line.bytes[at]))
            scan->line.bytes[at] = 0xff;
    return PM_OK;
}

/* The position, as for `unroll`, that lies so many bytes before the origin. */
static size_t before_origin(const struct circle_scan *scan, size_t bytes)
{
    return pm_round_up(bytes, scan->base.text.bytes.size) - bytes;
}

/* Doubles a margin until no hit lies near its far end. `width` is the most bytes of a letter. */
static pm_status pass_chains(struct circle_scan *scan, bool is_lead, size_t width, size_t *margin)
{
    size_t edge = 2 * width * scan->base.context.span, most = *margin + scan->base.text.bytes.size;
    for (; *margin < most; *margin = pm_min(2 * *margin, most)) {
        pm_hit hit;
        PM_TRY(
            unroll(scan, is_lead ? before_origin(scan, *margin + edge) : *margin - edge, 2 * edge));
        pm_scan_start(scan->base.inner, pm_buffer_contents(&scan->line));
        pm_status status = pm_next_from_inner(&scan->base, &hit);
        pm_scan_leave_text(scan->base.inner);
        if (status != PM_OK)
            return status == PM_DONE ? PM_OK : status;
    }
    return PM_OK;
}

static pm_status begin(struct circle_scan *scan)
{
    struct pm_text *text = &scan->base.text;
    const struct pm_context *context = &scan->base.context;
    scan->length = pm_text_length(text);
    size_t width = scan->length < text->bytes.size ? PM_LONGEST_CHARACTER : 1;
    size_t lead = width * context->reach, tail = lead;
    if (context->chains_back)
        PM_TRY(pass_chains(scan, true, width, &lead));
    if (context->chains_ahead)
        PM_TRY(pass_chains(scan, false, width, &tail));
    PM_TRY(unroll(scan, before_origin(scan, lead), lead + text->bytes.size + tail));
    scan->lead_bytes = lead;
    scan->lead_letters = width > 1 ? pm_utf8_length(scan->line.host, scan->line.bytes, lead) : lead;
    pm_scan_start(scan->base.inner, pm_buffer_contents(&scan->line));
    scan->is_unrolled = true;
    return PM_OK;
}

static void start(pm_scan *base, bool is_stored)
{
    (void)is_stored;
    ((struct circle_scan *)base)->is_unrolled = false;
}

static void move(pm_scan *base, const void *copy)
{
    (void)base, (void)copy;
}

static pm_status next(pm_scan *base, pm_hit *hit)
{
    struct circle_scan *scan = (struct circle_scan *)base;
    if (base->text.bytes.size == 0)
        return PM_DONE;
    if (!scan->is_unrolled)
        PM_TRY(begin(scan));
    do {
        PM_TRY(pm_next_from_inner(base, hit));
        if (hit->start >= scan->lead_letters + scan->length)
            return PM_DONE;
    } while (hit->start < scan->lead_letters || hit->end - hit->start > scan->length);
    hit->start -= scan->lead_letters;
    hit->end -= scan->lead_letters;
    hit->offset -= scan->lead_bytes;
    return PM_OK;
}

static void stop(pm_scan *base, bool more_texts_follow)
{
    pm_layer_stop(base, more_texts_follow);
    pm_buffer_free_if_large(&((struct circle_scan *)base)->line);
}

static void free_scan(pm_scan *base)
{
    struct circle_scan *scan = (struct circle_scan *)base;
    pm_layer_release(base);
    pm_buffer_free(&scan->line);
    pm_free(scan->line.host, scan);
}

pm_scan *pm_circle_scan_new(const struct pm_layers *layers, pm_scan *inner)
{
    static const struct pm_scan_methods methods = {start, move, next, stop, .free = free_scan};
    const pm_host *host = inner->text.excerpt.host;
    struct circle_scan *scan = pm_allocate(host, 1, sizeof *scan);
    if (scan)
        *scan = (struct circle_scan){pm_scan_around(inner, layers, &methods), .line.host = host};
    return (pm_scan *)scan;
}
