/* Maps a template's letters to its text. A non-ASCII character is one letter, and matches no
 * base. */
#include "lab/template.h"
#include "base/utf8.h"
#include "simd/kernels.h"

pm_status pm_template_set(struct pm_template *dna, pm_bytes text, pm_unit unit, bool is_circular)
{
    const uint8_t *bytes = text.data;
    struct pm_buffer *first_bytes = &dna->first_bytes;
    dna->text = text;
    dna->unit = unit;
    dna->is_circular = is_circular;
    dna->length = unit == PM_UTF8 ? pm_utf8_length(first_bytes->host, bytes, text.size) : text.size;
    dna->last.letter = dna->last.offset = 0;
    if (dna->length == text.size)
        return PM_OK;
    PM_TRY(pm_buffer_reset(first_bytes, dna->length));
    for (size_t at = 0; at < text.size; at++)
        if (at == 0 || !pm_is_continuation(bytes[at]))
            first_bytes->bytes[first_bytes->size++] = bytes[at];
    return PM_OK;
}

static size_t offset_of(struct pm_template *dna, size_t letter)
{
    if (dna->length == dna->text.size || letter == 0)
        return letter;
    if (letter == dna->length)
        return dna->text.size;
    size_t known = dna->last.letter, offset = dna->last.offset;
    dna->last.letter = letter;
    return dna->last.offset =
               letter < known
                   ? pm_utf8_backward(dna->text.data, offset, known - letter)
                   : pm_utf8_forward(dna->text.data, dna->text.size, offset, letter - known);
}

static pm_status append_letters(struct pm_template *dna, size_t from, size_t until,
                                struct pm_buffer *out)
{
    if (from == until)
        return PM_OK;
    size_t offset = offset_of(dna, from);
    return pm_buffer_append(out, (const uint8_t *)dna->text.data + offset,
                            offset_of(dna, until) - offset);
}

pm_status pm_template_copy(struct pm_template *dna, size_t from, size_t count,
                           struct pm_buffer *out)
{
    PM_ASSERT(count <= dna->length && (dna->is_circular || from + count <= dna->length));
    PM_TRY(append_letters(dna, from, pm_min(from + count, dna->length), out));
    return append_letters(dna, 0, pm_sub_sat(from + count, dna->length), out);
}
