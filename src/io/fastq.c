/* Parses a FASTQ record: a header, sequence lines, a '+' line, then quality lines. Those may start
 * with '@' or '+', so only their length tells where the record ends. */
#include "io/formats.h"

static pm_status find_header(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    while (!reader->at_header) {
        PM_TRY(pm_fastx_advance(reader, error));
        uint8_t mark = pm_line_mark(line);
        reader->at_header = mark == '@';
        /* Without a space in it, a comment cannot be told from surplus quality. */
        if (pm_is_comment_mark(mark) && !line->is_plain)
            PM_TRY(pm_fastx_skip_line(reader, error));
        else if (!reader->at_header && line->size > 0)
            return PM_FAIL(error,
                           "'%s' where a header should start with '@'; does the record above "
                           "have too many quality values?",
                           pm_show(line->bytes, line->size).text);
    }
    return PM_OK;
}

static struct pm_shown first_foreign_letter(const struct pm_lines *line)
{
    size_t at = pm_plain_prefix(line, line->bytes, line->size);
    return pm_show_letter(line->bytes + at, line->size - at);
}

static pm_status read_sequence(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    pm_status status;
    bool has_angle;
    while ((status = pm_fastx_advance_in_sequence(reader, &has_angle, error)) == PM_OK &&
           pm_line_mark(line) != '+') {
        if (pm_line_mark(line) == '@')
            return PM_FAIL(error, "a header where a '+' line should be; are lines missing?");
        if (!line->is_plain)
            return PM_FAIL(error, "'%s' in a FASTQ sequence; remove it and its quality value",
                           first_foreign_letter(line).text);
        if (has_angle)
            return PM_FAIL(error,
                           "'>' within a sequence line; were files joined without a newline?");
        PM_TRY(pm_fastx_append(reader, &reader->seq, line->bytes, line->size, error));
    }
    return status != PM_DONE ? status
                             : PM_FAIL(error, "the record has no '+' line; is the file truncated?");
}

/* The '+' line may be bare, or repeat the header or its id. */
static pm_status check_plus_line(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    pm_bytes named = {line->bytes + 1, line->size - 1};
    pm_bytes header = pm_buffer_contents(&reader->header.kept), beginning = header;
    if (!line->ends_line)
        beginning.size = pm_min(header.size, named.size);
    if (named.size == 0 || pm_bytes_equal(named, beginning) ||
        pm_bytes_equal(named, pm_header_id(header)))
        return pm_fastx_skip_line(reader, error);
    return PM_FAIL(error, "the '+' line names '%s' but the record is '%s'; are lines missing?",
                   pm_show(named.data, named.size).text, pm_show(header.data, header.size).text);
}

static pm_status fail_length(const pm_fastx *reader, size_t values, const char *question,
                             pm_error *error)
{
    size_t bases = reader->seq.size;
    return PM_FAIL(error, "%zu base%s but %zu quality value%s; %s?", bases, pm_plural(bases),
                   values, pm_plural(values), question);
}

static pm_status read_quality(pm_fastx *reader, pm_error *error)
{
    struct pm_lines *line = &reader->lines;
    uint64_t first_line = line->number + 1;
    while (reader->qual.size < reader->seq.size || !line->ends_line) {
        size_t values = reader->qual.size;
        pm_status status = pm_lines_next_usual(line, 0) ? PM_OK : pm_fastx_advance(reader, error);
        if (status == PM_DONE)
            return fail_length(reader, values, "is the file truncated", error);
        PM_TRY(status);
        bool overflows = line->size > reader->seq.size - values;
        bool after_short_line = values > 0 || line->number > first_line;
        if ((overflows || !line->is_plain) && pm_line_mark(line) == '@' && after_short_line) {
            line->number--; /* this is the next header; the fault is in the line above */
            return fail_length(reader, values, "is the line cut short", error);
        }
        if (!line->is_plain)
            return PM_FAIL(error,
                           "the quality value '%s' lies outside '!' to '~'; is the file "
                           "damaged?",
                           first_foreign_letter(line).text);
        if (overflows)
            return fail_length(reader, values + line->size, "were files joined without a newline",
                               error);
        PM_TRY(pm_fastx_append(reader, &reader->qual, line->bytes, line->size, error));
    }
    return PM_OK;
}

/* The fast path, for a record that lies whole in the buffer as four lines that end in LF: a header
 * of ASCII words with single spaces, bases, a bare '+', and their qualities. Nothing is copied.
 * Gives PM_DONE for any other, and then stays where it is. */
static pm_status take_usual_record(pm_fastx *reader)
{
    struct pm_lines *lines = &reader->lines;
    const uint8_t *start = lines->stream->at, *end = lines->stream->end, *at = start;
    if (reader->at_header || !lines->ends_line || lines->after_cr || at == end || *at != '@')
        return PM_DONE;
    size_t id_size = 0;
    do {
        size_t word = pm_plain_prefix(lines, at + 1, (size_t)(end - at - 1));
        id_size = id_size ? id_size : word;
        at += 1 + word;
        if (word == 0 || at == end)
            return PM_DONE;
    } while (*at == ' ');
    const uint8_t *seq = at + 1;
    size_t size = lines->kernels->plain_prefix(seq, (size_t)(end - seq), '>');
    if (*at != '\n' || size == 0 || (size_t)(end - seq) < 2 * size + strlen("\n+\n\n") ||
        *seq == '@' || *seq == '+' || memcmp(seq + size, "\n+\n", 3) != 0)
        return PM_DONE;
    const uint8_t *qual = seq + size + strlen("\n+\n");
    if (pm_plain_prefix(lines, qual, (size_t)(end - qual)) != size || qual[size] != '\n')
        return PM_DONE;

    pm_bytes header = {start + 1, (size_t)(at - start - 1)};
    if (header.size > reader->header.limit || size > reader->seq.limit)
        return PM_DONE;

    lines->stream->at = qual + size + 1;
    lines->number++;
    pm_fastx_clear_record(reader);
    lines->number += 3;
    reader->header.size = header.size;
    reader->seq.size = reader->qual.size = size;
    pm_bytes id = pm_take_bytes(&header, id_size);
    reader->in_place = (pm_record){id,
                                   header,
                                   {seq, reader->seq.wanted ? size : 0},
                                   {qual, reader->qual.wanted ? size : 0},
                                   true};
    pm_take_bytes(&reader->in_place.description, 1);
    return PM_OK;
}

pm_status pm_parse_fastq(pm_fastx *reader, pm_error *error)
{
    if (!reader->decoder.converter && take_usual_record(reader) == PM_OK)
        return PM_OK;
    PM_TRY(find_header(reader, error));
    PM_TRY(pm_fastx_begin_record(reader, error));
    PM_TRY(read_sequence(reader, error));
    PM_TRY(check_plus_line(reader, error));
    return read_quality(reader, error);
}
