/* Formats FASTA and FASTQ. What the reader would take for a header, comment or position is refused.
 * What it would take for an end label, a message or PIR is laid out to read as letters. */
#include "io/writer.h"
#include "base/message.h"
#include "base/pir_code.h"
#include "base/slices.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "simd/kernels.h"

/* Whether the text has eight bytes or more, and all are ASCII from ' ' on. */
static bool is_usual_header(const uint8_t *bytes, size_t size)
{
    uint64_t outside = size < 8 ? UINT64_MAX : 0;
    for (size_t at = 0; at < size && size >= 8; at += 8) {
        uint64_t word = pm_load64(bytes + pm_min(at, size - 8));
        outside |= word | (word - pm_repeat_byte(' '));
    }
    return !(outside & pm_repeat_byte(0x80));
}

static pm_status check_header(pm_bytes header, pm_error *error)
{
    const uint8_t *bytes = header.data;
    if (is_usual_header(bytes, header.size))
        return PM_OK;
    for (size_t at = 0, width; at < header.size; at += width) {
        width = 1;
        if (bytes[at] >= ' ' && bytes[at] <= '~')
            continue;
        if (bytes[at] == '\n' || bytes[at] == '\r' || bytes[at] == '\0')
            return PM_FAIL(error, "the header has a %s; replace it",
                           bytes[at] ? "line break" : "NUL byte");
        if ((width = pm_utf8_valid_width(bytes + at, header.size - at)) == 0)
            return PM_FAIL(error, "the header is not UTF-8; convert it");
    }
    return PM_OK;
}

/* All must lie in '!' to '~', and not be `unwanted`. */
static inline pm_status check_letters(const pm_host *host, const char *name, pm_bytes letters,
                                      uint8_t unwanted, pm_error *error)
{
    const uint8_t *bytes = letters.data;
    size_t plain = letters.size ? host->kernels->plain_prefix(bytes, letters.size, unwanted) : 0;
    return plain == letters.size
               ? PM_OK
               : PM_FAIL(error, "'%s' at position %zu of the %s does not belong there; remove it",
                         pm_show_letter(bytes + plain, letters.size - plain).text, plain + 1, name);
}

static pm_status check_line_start(pm_bytes seq, size_t at, const char *marks, pm_error *error)
{
    uint8_t first = ((const uint8_t *)seq.data)[at];
    return pm_is_letter(first) || !strchr(marks, first)
               ? PM_OK
               : PM_FAIL(error,
                         "'%c' at position %zu of the sequence would start a line, and not be read "
                         "as a letter there; remove it",
                         first, at + 1);
}

/* Appends `before` and then the bytes, into room that is already reserved. */
static void put(struct pm_buffer *out, char before, const void *bytes, size_t size)
{
    PM_ASSERT(size < out->capacity - out->size);
    out->bytes[out->size++] = (uint8_t)before;
    if (size > 0)
        memcpy(out->bytes + out->size, bytes, size);
    out->size += size;
}

static pm_status blame_record(pm_status status, pm_bytes header, pm_error *error)
{
    return status == PM_OK
               ? PM_OK
               : pm_blame(status, error, "record '%s'", pm_show(header.data, header.size).text);
}

size_t pm_fasta_size(size_t header, size_t seq, size_t width)
{
    return 1 + header + seq + (seq == 0 ? 0 : width == 0 ? 1 : (seq - 1) / width + 1);
}

/* How many bytes of a line can be written before a line break must keep the reader from mistaking
 * it. The rest never starts with a digit or a comment mark. */
PM_ALWAYS_INLINE size_t safe_prefix(const uint8_t *line, size_t size)
{
    if (size < 2)
        return size;
    if (size > 5 && pm_to_lower(line[3 + (line[0] == '+')]) == 'o' &&
        pm_spells((pm_bytes){line + (line[0] == '+'), 5}, "error"))
        return 1;
    pm_bytes text = {line, size};
    bool opens_as_text;
    if (line[0] >= 'A' && line[0] <= 'Z')
        opens_as_text =
            line[1] >= 'a' ? memchr(line, 'o', size) != NULL : pm_is_text(text, "ORIGIN");
    else
        opens_as_text = pm_starts_with(text, "{\"") || pm_starts_with(text, "[{\"") ||
                        pm_is_text(text, "//") || pm_starts_with(text, "[success]");
    if (opens_as_text)
        return 1;
    pm_bytes last_two = pm_tail(text, 2);
    return size - (pm_is_text(last_two, "3'") || pm_is_text(last_two, "3`") ||
                   pm_is_text(last_two, "\"}"));
}

/* After a type code, the first line could pass for a title unless it holds only common residues. */
static bool could_pass_for_pir(pm_bytes header, pm_bytes seq, size_t width)
{
    const uint8_t *letters = seq.data;
    if (!pm_has_pir_code(header) || seq.size == 0)
        return false;
    bool has_lines = (width && width < seq.size) || safe_prefix(letters, seq.size) < seq.size;
    size_t first_line = pm_min(width ? width : SIZE_MAX, seq.size - (letters[seq.size - 1] == '*'));
    for (size_t i = 0; i < first_line; i++)
        if (letters[i] == '_' || letters[i] == 'o' ||
            (has_lines && letters[seq.size - 1] == '*' &&
             !pm_is_among(letters[i], "ACDEFGHIKLMNPQRSTVWXY")))
            return true;
    return false;
}

static pm_status write_fasta(pm_bytes header, pm_bytes seq, size_t width, struct pm_buffer *out,
                             pm_error *error)
{
    PM_TRY(check_header(header, error));
    PM_TRY(check_letters(out->host, "sequence", seq, '>', error));
    PM_TRY(pm_buffer_reset(out, pm_fasta_size(header.size, seq.size, width) + 1));
    bool is_set_apart = could_pass_for_pir(header, seq, width);
    if (is_set_apart)
        put(out, '>', NULL, 0);
    put(out, is_set_apart ? ' ' : '>', header.data, header.size);
    for (size_t at = 0, size; at < seq.size; at += size) {
        size = width ? pm_min(width, seq.size - at) : seq.size;
        PM_TRY(check_line_start(seq, at, "@;#!0123456789", error));
        const uint8_t *line = (const uint8_t *)seq.data + at;
        size_t rest = size;
        for (size_t part; (part = safe_prefix(line, rest)) < rest; line += part, rest -= part) {
            PM_TRY(pm_buffer_reserve(out, pm_fasta_size(0, seq.size - at, width)));
            put(out, '\n', line, part);
        }
        put(out, '\n', line, rest);
    }
    return PM_OK;
}

pm_status pm_write_fasta(pm_bytes header, pm_bytes seq, size_t width, struct pm_buffer *out,
                         pm_error *error)
{
    return blame_record(write_fasta(header, seq, width, out, error), header, error);
}

static pm_status write_fastq(pm_bytes header, pm_bytes seq, pm_bytes qual, struct pm_buffer *out,
                             pm_error *error)
{
    PM_TRY(check_header(header, error));
    PM_TRY(check_letters(out->host, "sequence", seq, '>', error));
    PM_TRY(check_letters(out->host, "quality", qual, 0, error));
    if (seq.size != qual.size)
        return PM_FAIL(error, "%zu base%s but %zu quality value%s; trim both alike", seq.size,
                       pm_plural(seq.size), qual.size, pm_plural(qual.size));
    if (seq.size > 0)
        PM_TRY(check_line_start(seq, 0, "@+", error));
    out->size = 0;
    PM_TRY(pm_buffer_reserve(out, header.size + 2 * seq.size + strlen("@\n\n+\n\n")));
    put(out, '@', header.data, header.size);
    put(out, '\n', seq.data, seq.size);
    put(out, '\n', "+", 1);
    put(out, '\n', qual.data, qual.size);
    return PM_OK;
}

pm_status pm_write_fastq(pm_bytes header, pm_bytes seq, pm_bytes qual, struct pm_buffer *out,
                         pm_error *error)
{
    return blame_record(write_fastq(header, seq, qual, out, error), header, error);
}
