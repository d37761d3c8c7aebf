/* Parses a FASTA record: a header, then sequence lines up to the next header. */
#include "base/pir_code.h"
#include "io/formats.h"

/* The fast path: true only if pm_add_fasta_line would add all these bytes unchanged. They must be
 * printable ASCII without '>'. */
static inline bool is_bare_sequence(const uint8_t *bytes, size_t size)
{
    enum { FIRST = 1, LAST = 2, LOWER_CASE = 'a' - 'A' };
    static const uint8_t needs_look_as[256] = {
        [';'] = FIRST, ['#'] = FIRST, ['!'] = FIRST, ['@'] = FIRST,         ['/'] = FIRST,
        ['{'] = FIRST, ['['] = FIRST, ['O'] = FIRST, ['0'] = FIRST,         ['1'] = FIRST,
        ['2'] = FIRST, ['3'] = FIRST, ['4'] = FIRST, ['5'] = FIRST,         ['6'] = FIRST,
        ['7'] = FIRST, ['8'] = FIRST, ['9'] = FIRST, ['\''] = FIRST | LAST, ['`'] = FIRST | LAST,
        ['}'] = LAST,  ['+'] = FIRST};
    PM_ASSERT(size > 0);
    bool may_be_capitalised = size > 1 && (~bytes[0] & bytes[1] & LOWER_CASE) && bytes[1] >= 'a';
    bool may_be_error = size > 3 && (bytes[3] | LOWER_CASE) == 'o';
    return !(needs_look_as[bytes[0]] & FIRST) && !(needs_look_as[bytes[size - 1]] & LAST) &&
           !may_be_capitalised && !may_be_error;
}

pm_status pm_parse_fasta(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    if (!reader->at_header)
        return PM_DONE;
    PM_TRY(pm_fastx_begin_record(reader, error));
    reader->entry.topology = PM_UNSTATED;
    if (pm_has_pir_code(pm_buffer_contents(&reader->header.kept)))
        return pm_parse_pir(reader, error);
    pm_status status;
    bool has_angle;
    while ((status = pm_fastx_advance_in_sequence(reader, &has_angle, error)) == PM_OK) {
        if (has_angle && pm_line_mark(line) == '>') {
            reader->at_header = true;
            return PM_OK;
        }
        bool is_bare = !has_angle && line->is_plain && line->size > 0 &&
                       is_bare_sequence(line->bytes, line->size);
        status = is_bare ? pm_fastx_append(reader, &reader->seq, line->bytes, line->size, error)
                         : pm_add_fasta_line(reader, error);
        if (status != PM_OK)
            break;
    }
    return status == PM_DONE ? PM_OK : status;
}
