/* The checks mirror what src/files takes for a header, a comment or a position. */
#include "output/records.h"
#include "base/message.h"
#include "base/utf8.h"
#include "vector/kernels.h"

static pm_status check_header(pm_bytes header, pm_error *error)
{
    const uint8_t *bytes = header.data;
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
static pm_status check_letters(const pm_host *host, const char *name, pm_bytes letters,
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

/* The room has been made. */
static void put(struct pm_buffer *out, char before, const void *bytes, size_t size)
{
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

static pm_status write_fasta(pm_bytes header, pm_bytes seq, size_t width, struct pm_buffer *out,
                             pm_error *error)
{
    PM_TRY(check_header(header, error));
    PM_TRY(check_letters(out->host, "sequence", seq, '>', error));
    PM_TRY(pm_buffer_reset(out, pm_fasta_size(header.size, seq.size, width)));
    put(out, '>', header.data, header.size);
    for (size_t at = 0, size; at < seq.size; at += size) {
        size = width ? pm_min(width, seq.size - at) : seq.size;
        PM_TRY(check_line_start(seq, at, "@;#!0123456789", error));
        put(out, '\n', (const uint8_t *)seq.data + at, size);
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
    PM_TRY(pm_buffer_reset(out, header.size + 2 * seq.size + strlen("@\n\n+\n")));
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
