/* A FASTA record: a header, then sequence lines up to the next header. */
#include "files/fasta.h"

enum { LONGEST_POSITION = 10 }; /* digits */

static size_t count_digits(const uint8_t *bytes, size_t size)
{
    size_t digits = 0;
    while (digits < size && pm_is_digit(bytes[digits]))
        digits++;
    return digits;
}

/* Leaves out white space, and the position that GenBank puts before a line or EMBL after it. */
PM_OUT_OF_LINE pm_status append_words(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    const uint8_t *at = line->bytes, *end = at + line->size;
    size_t before = reader->seq.size, numbers = 0;
    while (at < end) {
        size_t rest = (size_t)(end - at), space = pm_space_width(at, rest);
        size_t size = pm_plain_prefix(line, at, rest), digits = count_digits(at, size);
        if (space + size == 0)
            return PM_FAIL(error, "'%s' in a sequence line; remove it, or is the file damaged?",
                           pm_show_letter(at, rest).text);
        bool is_first = line->starts_line && at == line->bytes;
        bool is_last = line->ends_line && digits == rest && at > line->bytes;
        size_t position = digits <= LONGEST_POSITION && (is_first || is_last) ? digits : 0;
        numbers += size > 0 && digits == size;
        PM_TRY(pm_fastx_append(reader, &reader->seq, at + position, size - position, error));
        at += space + size;
    }
    if (numbers > 2 || (numbers == 2 && reader->seq.size == before))
        return PM_FAIL(error, "numbers in place of sequence; is this a file of quality values?");
    return PM_OK;
}

static pm_status append_sequence(pm_fastx *reader, bool has_angle, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    if (has_angle)
        return PM_FAIL(error, "'>' within a sequence line; were files joined without a newline?");
    if (pm_line_mark(line) == '@')
        return PM_FAIL(error,
                       "a FASTQ header among FASTA records; were files of both kinds joined?");
    if (line->is_plain && !pm_is_digit(pm_line_mark(line)))
        return pm_fastx_append(reader, &reader->seq, line->bytes, line->size, error);
    if (line->starts_line && pm_starts_entry(pm_line_bytes(line)))
        return PM_FAIL(
            error, "an entry of a flat file among FASTA records; were files of both kinds joined?");
    return append_words(reader, error);
}

pm_status pm_parse_fasta(pm_fastx *reader, pm_error *error)
{
    if (!reader->at_header)
        return PM_DONE;
    PM_TRY(pm_fastx_begin_record(reader, error));
    pm_status status;
    bool has_angle;
    while ((status = pm_fastx_advance_in_sequence(reader, &has_angle, error)) == PM_OK) {
        uint8_t mark = pm_line_mark(&reader->lines);
        reader->at_header = mark == '>';
        if (reader->at_header)
            return PM_OK;
        PM_TRY(pm_is_comment_mark(mark) ? pm_fastx_skip_line(reader, error)
                                        : append_sequence(reader, has_angle, error));
    }
    return status == PM_DONE ? PM_OK : status;
}
