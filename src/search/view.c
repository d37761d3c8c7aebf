/* Turns a text into the matchers' subject. They count positions from the start of the text,
 * whatever part of it is in memory. */
#include "search/view.h"
#include "base/utf8.h"
#include "simd/kernels.h"

enum {
    VECTOR_MARGIN = 4 * PM_BATCH, /* by which a filter may read beyond the windows that it judges */
    SHORTEST_BUFFER = 1 << 15,
    ASCII_AT_A_TIME = 1 << 20,
};

/* How many letters of a circle's start are repeated after its end. */
static size_t overhang(const pm_pattern *pattern, size_t length)
{
    return pattern->options.has[PM_OPTION_CIRCULAR] ? pm_sub_sat(pm_min(pattern->span, length), 1)
                                                    : 0;
}

static pm_status find_ascii(const struct pm_view *view, struct pm_subject *subject, bool *ascii)
{
    const uint8_t *text = view->text->bytes.data;
    *ascii = true;
    for (size_t at = 0; at < view->text->bytes.size && *ascii; at += ASCII_AT_A_TIME) {
        size_t size = pm_min(view->text->bytes.size - at, ASCII_AT_A_TIME);
        *ascii = subject->meter.host->kernels->is_ascii(text + at, size);
        PM_TRY(pm_meter_spend(&subject->meter, size / 8));
    }
    return PM_OK;
}

/* Whether the ends of the text are ASCII as far as an anchored hit can reach. One byte more is
 * checked, as a continuation byte there would belong to the last letter. */
static bool ends_are_ascii(const struct pm_view *view, const pm_pattern *pattern)
{
    bool (*is_ascii)(const uint8_t *, size_t) = pattern->arena.host->kernels->is_ascii;
    const uint8_t *text = view->text->bytes.data;
    size_t size = pm_min(pattern->span + 1, view->text->bytes.size);
    return (!(pattern->ends & PM_TEXT_START) || is_ascii(text, size)) &&
           (!(pattern->ends & PM_TEXT_END) || is_ascii(text + view->text->bytes.size - size, size));
}

static pm_status narrow(struct pm_view *view, const pm_pattern *pattern, struct pm_subject *subject)
{
    const uint8_t *text = view->text->bytes.data;
    size_t size = view->text->bytes.size;
    /* One letter more than a hit can have shows that it does not end the text. */
    if (pattern->ends == PM_TEXT_START)
        size = pm_utf8_forward(text, size, 0, pattern->span + 1);
    view->length = pm_utf8_length(subject->meter.host, text, size);
    size_t total = view->length + overhang(pattern, view->length);
    bool has_codes = pm_narrowing_has_codes(pattern->narrowing);
    PM_TRY(pm_buffer_reset(&view->bytes, total));
    PM_TRY(pm_buffer_reset(&view->codes, has_codes ? total * sizeof *subject->codes : 0));
    uint16_t *codes = has_codes ? (uint16_t *)view->codes.bytes : NULL;
    for (size_t i = 0, at = 0; i < total; i++) {
        size_t next = pm_utf8_forward(text, size, at, 1);
        struct pm_narrowed letter = pm_narrow_letter(pattern->narrowing, text + at, next - at);
        view->bytes.bytes[i] = letter.byte;
        if (codes)
            codes[i] = letter.code;
        at = next < size ? next : 0;
        PM_TRY(pm_meter_spend(&subject->meter, 8));
    }
    subject->bytes = view->bytes.bytes;
    subject->codes = codes;
    return PM_OK;
}

pm_status pm_view_open(struct pm_view *view, const pm_pattern *pattern, struct pm_subject *subject)
{
    bool circular = pattern->options.has[PM_OPTION_CIRCULAR], ascii = true;
    if (pattern->narrowing && view->text->bytes.data && pattern->ends)
        ascii = ends_are_ascii(view, pattern);
    else if (pattern->narrowing && view->text->bytes.data)
        PM_TRY(find_ascii(view, subject, &ascii));
    subject->store = view->text->bytes.data ? NULL : &view->text->store;
    subject->codes = NULL;
    view->bytes.size = view->buffer_from = 0;
    if (!ascii)
        PM_TRY(narrow(view, pattern, subject));
    bool needs_fetching = !view->text->bytes.data && pattern->chunk_size != PM_WHOLE_TEXT;
    view->kind = !ascii                                              ? PM_VIEW_NARROWED
                 : overhang(pattern, SIZE_MAX) > 0 || needs_fetching ? PM_VIEW_BUFFERED
                                                                     : PM_VIEW_DIRECT;
    subject->size = view->length + overhang(pattern, view->length);
    subject->longest_hit = circular ? view->length : SIZE_MAX;
    return PM_OK;
}

pm_status pm_view_cover(struct pm_view *view, const pm_pattern *pattern, struct pm_subject *subject,
                        size_t from)
{
    size_t margin = pattern->lookahead + 2 * pattern->span + VECTOR_MARGIN;
    size_t until = pm_min(subject->chunk_end + margin, subject->size);
    if (view->text->bytes.data && until <= view->length) {
        subject->bytes = view->text->bytes.data;
        return PM_OK;
    }
    if (until > view->buffer_from + view->bytes.size) {
        view->buffer_from = pm_sub_sat(from, margin);
        view->bytes.size = 0;
        until = pm_min(pm_max(until, from + SHORTEST_BUFFER + 2 * margin), subject->size);
        PM_TRY(pm_text_copy(view->text, view->buffer_from, until, &view->bytes));
    }
    /* Matchers index from the text's start, so this is where that would lie if all of the text were
     * in the buffer. It may point outside it, but no position that they may read does. */
    PM_ASSERT(view->buffer_from <= pm_sub_sat(from, margin));
    PM_ASSERT(view->buffer_from + view->bytes.size >= until);
    subject->bytes = (const uint8_t *)((uintptr_t)view->bytes.bytes - view->buffer_from);
    return PM_OK;
}
