/* Parses a file of bare letters as one sequence. Without a header nothing says that it is one, so
 * it is refused if it may be a list, or has anything but letters. */
#include "base/end_labels.h"
#include "io/formats.h"

enum { SHORTEST = 3 };
enum { NARROWEST_LINE = 50 }; /* letters; programs wrap sequence at 50 or more */

static pm_status fail_as_list(pm_error *error)
{
    return PM_FAIL(error, "this is a list, not one sequence, since its lines are short or have "
                          "names; read it with pm_sheet, or put a line such as '>name' above it");
}

static pm_status check_letters(const struct pm_buffer *letters, size_t from, pm_error *error)
{
    for (size_t at = from; at < letters->size; at++)
        if (!pm_is_letter(letters->bytes[at]) && !pm_is_among(letters->bytes[at], "*-."))
            return PM_FAIL(error, "'%c' in a file without a header; is this a sequence file?",
                           letters->bytes[at]);
    return PM_OK;
}

/* Reads from the present line part on. PM_DONE at the end of the file or at a header. */
static pm_status read_lines(pm_fastx *reader, bool *is_list, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    size_t above = NARROWEST_LINE, line_start = 0; /* the letters of the last line that had any */
    for (;;) {
        size_t before = reader->seq.size;
        pm_bytes text = pm_line_bytes(line);
        pm_take_end_label(&text, PM_LABEL_5);
        pm_take_end_label(&text, PM_LABEL_3);
        bool has_words = line->starts_line && line->ends_line && !pm_is_spaced_as_sequence(text);
        line_start = line->starts_line ? before : line_start;
        pm_status status = pm_add_fasta_line(reader, error);
        if (reader->seq.size > before) {
            *is_list |= above < NARROWEST_LINE || has_words;
            above = reader->seq.size - line_start;
            if (!*is_list)
                PM_TRY(check_letters(&reader->seq.kept, before, error));
        }
        PM_TRY(status);
        PM_TRY(pm_fastx_advance(reader, error));
    }
}

pm_status pm_parse_bare(pm_fastx *reader, pm_error *error)
{
    if (!reader->at_header)
        return PM_DONE;
    PM_TRY(pm_fastx_name_record(reader, reader->stem, error));
    bool is_list = false, was_wanted = reader->seq.wanted;
    reader->header_line--; /* as if it stood above the first line, which may have a 5' label */
    reader->seq.wanted = true;
    pm_status status = read_lines(reader, &is_list, error);
    reader->seq.wanted = was_wanted;
    reader->seq.kept.size = was_wanted ? reader->seq.size : 0;
    if (status == PM_DONE && !reader->at_header && !is_list)
        return reader->seq.size >= SHORTEST
                   ? PM_OK
                   : PM_FAIL(error,
                             "it has no header and hardly any letters; is the file truncated?");
    if (status != PM_DONE && (status != PM_INVALID || !is_list))
        return status;
    reader->lines.number = reader->header_line + 1;
    return reader->at_header ? pm_fail_as_headless(error) : fail_as_list(error);
}
