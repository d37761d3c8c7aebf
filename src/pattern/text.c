/* Cuts a hit or its flanks out of a text, round the origin and on the other strand if need be. */
#include "pattern/text.h"
#include "base/utf8.h"
#include "simd/kernels.h"

pm_status pm_text_copy(const struct pm_text *text, size_t from, size_t until, struct pm_buffer *out)
{
    PM_ASSERT(from <= until && (from == until || text->bytes.size > 0));
    PM_TRY(pm_buffer_reserve(out, until - from));
    while (from < until) {
        size_t offset = from % text->bytes.size,
               size = pm_min(until - from, text->bytes.size - offset);
        if (text->bytes.data)
            memcpy(out->bytes + out->size, (const uint8_t *)text->bytes.data + offset, size);
        else if (!text->store.read(text->store.context, offset, size, out->bytes + out->size))
            return PM_READ_FAILED;
        out->size += size;
        from += size;
    }
    return PM_OK;
}

size_t pm_text_length(struct pm_text *text)
{
    pm_bytes bytes = text->bytes;
    if (text->unit == PM_BYTES || !bytes.data)
        return bytes.size;
    if (text->letters == 0)
        text->letters = pm_utf8_length(text->excerpt.host, bytes.data, bytes.size);
    return text->letters;
}

/* The byte offset of a letter near the hit. Both count from one round before the text, so that a
 * flank across the origin needs no negative numbers. */
static size_t offset_of(const struct pm_text *text, const pm_hit *hit, size_t length, size_t letter)
{
    const uint8_t *bytes = text->bytes.data;
    size_t size = text->bytes.size, start = length + hit->start;
    if (text->unit == PM_BYTES || !bytes)
        return letter;
    if (letter < length)
        return pm_utf8_backward(bytes, size, length - letter);
    if (letter > 2 * length)
        return 2 * size + pm_utf8_forward(bytes, size, 0, letter - 2 * length);
    return size + (letter < start ? pm_utf8_backward(bytes, hit->offset, start - letter)
                                  : pm_utf8_forward(bytes, size, hit->offset, letter - start));
}

/* Malformed text may start with a continuation byte, which is a letter only because it stands
 * first. In a copy it would join the letter before it, so it is replaced by 0xff. */
static void keep_first_letter_apart(struct pm_buffer *copy, size_t from, size_t text_size,
                                    bool is_reversed)
{
    for (size_t origin = text_size; origin <= 2 * text_size; origin += text_size)
        if (origin >= from + !is_reversed && origin < from + copy->size &&
            pm_is_continuation(copy->bytes[origin - from]))
            copy->bytes[origin - from] = 0xff;
}

pm_status pm_text_excerpt(struct pm_text *text, const struct pm_options *options, const pm_hit *hit,
                          pm_part part, pm_bytes *letters)
{
    if (part != PM_MATCHED && !options->has[PM_OPTION_FLANK])
        return PM_DONE;
    bool circular = options->has[PM_OPTION_CIRCULAR], minus = hit->strand == '-';
    /* For a line of UTF-8 the size in bytes serves, as stepping through characters stops at its
     * end. */
    size_t length = circular ? pm_text_length(text) : text->bytes.size;
    size_t flank = options->value[PM_OPTION_FLANK];
    size_t rest_of_circle = pm_sub_sat(length, hit->end - hit->start);

    size_t from = length + hit->start, until = length + hit->end;
    if (part == (minus ? PM_DOWNSTREAM : PM_UPSTREAM)) {
        until = from;
        from -= pm_min(flank, circular ? rest_of_circle : hit->start);
    } else if (part != PM_MATCHED) {
        from = until;
        until += pm_min(flank, circular ? rest_of_circle : length - hit->end);
    }
    from = offset_of(text, hit, length, from);
    until = pm_max(from, offset_of(text, hit, length, until));

    size_t size = text->bytes.size;
    if (text->bytes.data && !minus && from >= size && until <= 2 * size) {
        *letters = (pm_bytes){(const uint8_t *)text->bytes.data + (from - size), until - from};
        return PM_OK;
    }
    struct pm_buffer *copy = &text->excerpt;
    copy->size = 0;
    PM_TRY(pm_text_copy(text, from, until, copy));
    if (text->unit == PM_UTF8 && size > 0)
        keep_first_letter_apart(copy, from, size, minus);
    if (minus)
        pm_reverse_complement(copy->bytes, copy->size, text->unit);
    *letters = pm_buffer_contents(copy);
    return PM_OK;
}
