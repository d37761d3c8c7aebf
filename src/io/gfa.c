/* Parses the segments of an assembly graph in GFA. A segment's line is S, a name and a sequence;
 * GFA 2 puts the length before the sequence. */
#include "io/formats.h"

bool pm_is_gfa_line(pm_bytes line)
{
    pm_bytes kind = pm_take_field(&line, '\t'), first = pm_take_field(&line, '\t');
    pm_bytes second = pm_take_field(&line, '\t');
    if (pm_is_text(kind, "H"))
        return pm_byte_at(first, 2) == ':' && pm_byte_at(first, 4) == ':';
    if (pm_is_text(kind, "L"))
        return pm_is_text(second, "+") || pm_is_text(second, "-");
    return pm_is_text(kind, "S") && second.size > 0 &&
           (pm_is_text(second, "*") || pm_count_among(second, "ACGTUNacgtun") > second.size / 2 ||
            (pm_is_number(second) && line.size > 0));
}

pm_status pm_parse_gfa(pm_fastx *reader, pm_error *error)
{
    pm_bytes line, kind;
    do {
        PM_TRY(pm_fastx_next_line(reader, &line, error));
        kind = pm_take_field(&line, '\t');
        if (kind.size > 1 && pm_byte_at(kind, 0) != '#')
            return PM_FAIL(error, "'%s' is no line of GFA, which starts with a letter and a tab",
                           pm_show(kind.data, kind.size).text);
    } while (!pm_is_text(kind, "S"));
    pm_bytes name = pm_take_field(&line, '\t'), seq = pm_take_field(&line, '\t');
    if (pm_is_number(seq))
        seq = pm_take_field(&line, '\t');
    if (name.size == 0 || seq.size == 0)
        return PM_FAIL(error, "the segment lacks a name or a sequence; is the line cut short?");
    PM_TRY(pm_fastx_name_record(reader, name, error));
    reader->lacks_seq = pm_is_text(seq, "*");
    return reader->lacks_seq ? PM_OK : pm_fastx_append_letters(reader, &reader->seq, seq, error);
}
