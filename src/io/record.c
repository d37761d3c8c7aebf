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

void *pm_fastx_new_state(pm_fastx *reader, size_t size, void (*free)(void *state))
{
    void *state = pm_arena_allocate(&reader->arena, 1, size);
    return reader->state =
               state && pm_arena_adopt(&reader->arena, state, free) == PM_OK ? state : NULL;
}

pm_status pm_fastx_name_record(pm_fastx *reader, pm_bytes name, pm_error *error)
{
    pm_fastx_clear_record(reader);
    reader->is_all_id = true;
    return pm_fastx_append(reader, &reader->header, name.data, name.size, error);
}

pm_status pm_fastx_begin_record(pm_fastx *reader, pm_error *error)
{
    pm_fastx_clear_record(reader);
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

pm_status pm_fastx_append_letters(pm_fastx *reader, struct pm_field *field, pm_bytes letters,
                                  pm_error *error)
{
    size_t plain = letters.size ? pm_plain_prefix(&reader->lines, letters.data, letters.size) : 0;
    pm_bytes rest = pm_slice(letters, plain, letters.size);
    if (rest.size > 0)
        return PM_FAIL(error, "'%s' in the %s; is the file damaged?",
                       pm_show_letter(rest.data, rest.size).text,
                       field == &reader->seq ? "sequence" : "quality values");
    return pm_fastx_append(reader, field, letters.data, letters.size, error);
}

static pm_status join_parts(pm_fastx *reader, pm_bytes *line, pm_error *error)
{
    const struct pm_lines *part = &reader->lines;
    for (reader->scratch.size = 0;; reader->skipped = 0) {
        if (!part->is_plain && memchr(part->bytes, 0, part->size))
            return PM_FAIL(error, "a NUL byte; is the file damaged, or binary?");
        *line = pm_line_bytes(part);
        if (part->starts_line && part->ends_line)
            return PM_OK;
        if (reader->scratch.size + part->size > reader->seq.limit)
            return PM_REFUSE(error, "the line is longer than the limit of %zu bytes",
                             reader->seq.limit);
        PM_TRY(pm_buffer_append(&reader->scratch, part->bytes, part->size));
        *line = pm_buffer_contents(&reader->scratch);
        if (part->ends_line)
            return PM_OK;
        PM_TRY(pm_fastx_advance(reader, error));
    }
}

pm_status pm_fastx_next_line(pm_fastx *reader, pm_bytes *line, pm_error *error)
{
    for (line->size = 0; line->size == 0; reader->at_header = false) {
        if (!reader->at_header)
            PM_TRY(pm_fastx_advance(reader, error));
        PM_TRY(join_parts(reader, line, error));
    }
    reader->skipped = 0;
    return PM_OK;
}

pm_status pm_fastx_decode(pm_fastx *reader, pm_bytes *text, pm_error *error)
{
    PM_TRY(pm_header_decode(&reader->decoder, text));
    return reader->decoder.garbled.until ? pm_fail_garbled(&reader->decoder, false, error) : PM_OK;
}

/* Headers are UTF-8, so a lone 0xa0 is part of a character and not a no-break space. */
static inline size_t header_space_width(const uint8_t *at, const uint8_t *end)
{
    return (*at > ' ' && *at <= '~') || pm_is_continuation(*at)
               ? 0
               : pm_space_width(at, (size_t)(end - at));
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
    while (at < end && !header_space_width(at, end))
        at++;
    return (pm_bytes){start, (size_t)(at - start)};
}
