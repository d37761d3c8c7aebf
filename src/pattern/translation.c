/* Translates one frame of a whole text. */
#include "pattern/translation.h"
#include "base/utf8.h"
#include "pattern/reading.h"
#include "simd/kernels.h"

/* A character beyond ASCII is one letter, for which its first byte can stand. */
static pm_status keep_first_bytes(pm_bytes text, struct pm_buffer *letters)
{
    const uint8_t *bytes = text.data;
    PM_TRY(pm_buffer_reset(letters, text.size));
    for (size_t at = 0; at < text.size; at++)
        if (at == 0 || !pm_is_continuation(bytes[at]))
            letters->bytes[letters->size++] = bytes[at];
    return PM_OK;
}

static void mend_gene_ends(pm_bytes text, const struct pm_reading *reading, size_t code,
                           struct pm_buffer *residues)
{
    const uint8_t *letters = text.data;
    size_t count = residues->size;
    const uint8_t *first = letters + pm_reading_place(reading, text.size, 0, 1).start,
                  *last = letters + pm_reading_place(reading, text.size, count - 1, count).start;
    if (pm_translate_gene_end(residues->host, code, first, reading->is_minus, true) == 'M')
        residues->bytes[0] = 'M';
    if (pm_translate_gene_end(residues->host, code, last, reading->is_minus, false) == '*')
        residues->size--;
}

pm_status pm_translate(pm_bytes text, pm_unit unit, int frame, size_t code, bool is_cds,
                       struct pm_buffer *residues)
{
    struct pm_buffer narrowed = {.host = residues->host};
    if (unit == PM_UTF8 && !residues->host->kernels->is_ascii(text.data, text.size)) {
        PM_TRY(keep_first_bytes(text, &narrowed));
        text = pm_buffer_contents(&narrowed);
    }
    struct pm_reading reading = {frame < 0, pm_genetic_code(code),
                                 .skipped = (size_t)(frame < 0 ? -frame : frame) - 1};
    struct pm_subject subject = {text.data, .size = text.size, .meter = {.host = residues->host}};
    pm_status status = pm_reading_copy(&reading, &(struct pm_fetcher){.subject = &subject}, 0,
                                       pm_reading_length(&reading, text.size), residues);
    if (status == PM_OK && is_cds && residues->size > 0)
        mend_gene_ends(text, &reading, code, residues);
    pm_buffer_free(&narrowed);
    return status;
}
