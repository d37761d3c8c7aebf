/* The parts of a record that the formats read alike. */
#include "io/record.h"
#include "base/utf8.h"

pm_status pm_fastx_skip_line(pm_fastx *reader, pm_error *error)
{
    while (!reader->lines.ends_line)
        PM_TRY(pm_fastx_advance(reader, error));
    return PM_OK;
}

pm_status pm_fastx_refuse(const pm_fastx *reader, const struct pm_field *field, pm_error *error)
{
    return PM_REFUSE(error, "the record's %s is longer than the limit of %zu bytes; split it",
                     field == &reader->header ? "header" : "sequence", field->limit);
}

pm_status pm_fastx_begin_record(pm_fastx *reader, pm_error *error)
{
    struct pm_field *fields[] = {&reader->header, &reader->seq, &reader->qual};
    for (size_t i = 0; i < PM_COUNT_OF(fields); i++)
        fields[i]->size = fields[i]->kept.size = 0;
    reader->at_header = false;
    reader->skipped = 0;
    reader->header_line = reader->lines.number;

    const struct pm_lines *line = &reader->lines;
    for (size_t mark = 1;; mark = 0) {
        if (!line->is_plain && memchr(line->bytes, 0, line->size))
            return PM_FAIL(error, "a NUL byte in a header; is the file damaged?");
        PM_TRY(
            pm_fastx_append(reader, &reader->header, line->bytes + mark, line->size - mark, error));
        if (line->ends_line)
            return PM_OK;
        PM_TRY(pm_fastx_advance(reader, error));
    }
}

/* Headers are UTF-8, so a lone 0xa0 is part of a character and not a no-break space. */
static size_t header_space_width(const uint8_t *at, const uint8_t *end)
{
    return pm_is_continuation(*at) ? 0 : pm_space_width(at, (size_t)(end - at));
}

pm_bytes pm_trimmed(const uint8_t *start, const uint8_t *end)
{
    while (start < end && header_space_width(start, end))
        start += header_space_width(start, end);
    while (start < end && pm_is_space(end[-1]))
        end--;
    return (pm_bytes){start, (size_t)(end - start)};
}

pm_bytes pm_header_id(pm_bytes header)
{
    pm_bytes id = pm_trimmed(header.data, (const uint8_t *)header.data + header.size);
    const uint8_t *start = id.data, *end = start + id.size;
    const uint8_t *at = start;
    while (at < end && ((*at > ' ' && *at <= '~') || !header_space_width(at, end)))
        at++;
    return (pm_bytes){start, (size_t)(at - start)};
}
