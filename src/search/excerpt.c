/* Cuts a hit or its flanks out of the text, round the origin and on the other strand if need be. */
#include "search/excerpt.h"
#include "base/utf8.h"
#include "search/scan.h"
#include "simd/kernels.h"

/* The text's length in letters; or for a line of UTF-8, where no walk can pass the end, any more.
 */
static size_t length_of(const struct pm_excerpt *excerpt, bool circular)
{
    pm_bytes text = excerpt->view->text;
    if (excerpt->unit == PM_BYTES || !text.data || !circular)
        return text.size;
    if (*excerpt->letters_in_circle == 0)
        *excerpt->letters_in_circle = pm_utf8_length(excerpt->room->host, text.data, text.size);
    return *excerpt->letters_in_circle;
}

/* Both `letter` and the result count from one round before the text, so that neither is negative.
 */
static size_t offset_of(const struct pm_excerpt *excerpt, const pm_hit *hit, size_t length,
                        size_t letter)
{
    const uint8_t *text = excerpt->view->text.data;
    size_t size = excerpt->view->text.size, start = length + hit->start;
    if (excerpt->unit == PM_BYTES || !text)
        return letter;
    if (letter < length)
        return pm_utf8_backward(text, size, length - letter);
    if (letter > 2 * length)
        return 2 * size + pm_utf8_forward(text, size, 0, letter - 2 * length);
    return size + (letter < start ? pm_utf8_backward(text, hit->offset, start - letter)
                                  : pm_utf8_forward(text, size, hit->offset, letter - start));
}

/* Malformed text may start with a continuation byte, which is a letter only because it stands
 * first. Where a copy moves it, another byte that is no character keeps it from joining its
 * neighbour. */
static void keep_first_letter_apart(struct pm_buffer *copy, size_t from, size_t text_size,
                                    bool is_reversed)
{
    for (size_t origin = text_size; origin <= 2 * text_size; origin += text_size)
        if (origin >= from + !is_reversed && origin < from + copy->size &&
            pm_is_continuation(copy->bytes[origin - from]))
            copy->bytes[origin - from] = 0xff;
}

pm_status pm_excerpt_letters(const struct pm_excerpt *excerpt, const pm_hit *hit, pm_part part,
                             pm_bytes *letters)
{
    const struct pm_options *options = excerpt->options;
    if (part != PM_MATCHED && !options->has[PM_OPTION_FLANK])
        return PM_DONE;
    bool circular = options->has[PM_OPTION_CIRCULAR], minus = hit->strand == '-';
    size_t length = length_of(excerpt, circular), flank = options->value[PM_OPTION_FLANK];
    size_t rest_of_circle = pm_sub_sat(length, hit->end - hit->start);

    size_t from = length + hit->start, until = length + hit->end;
    if (part == (minus ? PM_DOWNSTREAM : PM_UPSTREAM)) {
        until = from;
        from -= pm_min(flank, circular ? rest_of_circle : hit->start);
    } else if (part != PM_MATCHED) {
        from = until;
        until += pm_min(flank, circular ? rest_of_circle : length - hit->end);
    }
    from = offset_of(excerpt, hit, length, from);
    until = pm_max(from, offset_of(excerpt, hit, length, until));

    pm_bytes text = excerpt->view->text;
    if (text.data && !minus && from >= text.size && until <= 2 * text.size) {
        *letters = (pm_bytes){(const uint8_t *)text.data + (from - text.size), until - from};
        return PM_OK;
    }
    excerpt->room->size = 0;
    PM_TRY(pm_view_copy(excerpt->view, from, until, excerpt->room));
    if (excerpt->unit == PM_UTF8 && text.size > 0)
        keep_first_letter_apart(excerpt->room, from, text.size, minus);
    if (minus)
        pm_reverse_complement(excerpt->room->bytes, excerpt->room->size, excerpt->unit);
    *letters = pm_buffer_contents(excerpt->room);
    return PM_OK;
}

pm_status pm_scan_letters(pm_scan *scan, const pm_hit *hit, pm_part part, pm_bytes *letters)
{
    struct pm_excerpt excerpt = {&scan->view, &scan->pattern->options, scan->pattern->unit,
                                 &scan->letters_in_circle, &scan->letters};
    return pm_excerpt_letters(&excerpt, hit, part, letters);
}
