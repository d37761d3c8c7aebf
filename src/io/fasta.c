/* A FASTA record: a header, then sequence lines up to the next header. */
#include "base/pir_code.h"
#include "io/fasta_line.h"
#include "io/formats.h"

pm_status pm_parse_fasta(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    if (!reader->at_header)
        return PM_DONE;
    PM_TRY(pm_fastx_begin_record(reader, error));
    reader->entry.topology = PM_UNSTATED;
    reader->lacks_seq = false;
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
                       pm_is_bare_sequence(line->bytes, line->size);
        status = is_bare ? pm_fastx_append(reader, &reader->seq, line->bytes, line->size, error)
                         : pm_add_fasta_line(reader, error);
        if (status != PM_OK)
            break;
    }
    return status == PM_DONE ? PM_OK : status;
}
