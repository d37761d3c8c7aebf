/* Parses a GenBank, EMBL or UniProt entry: a first line, annotation, perhaps a sequence after
 * ORIGIN or SQ, and '//'. Keywords stand at the margin, and all else is indented. */
#include "io/formats.h"

enum { LEAST_INDENT = 5 }; /* GenBank's features have it, and EMBL's sequence */

static bool has_keyword(const struct pm_lines *line, const char *keyword)
{
    pm_bytes text = pm_line_bytes(line);
    return line->starts_line && pm_bytes_equal(pm_take_word(&text), pm_string_bytes(keyword));
}

static bool starts_entry(const struct pm_lines *line)
{
    return line->starts_line && pm_starts_entry(pm_line_bytes(line));
}

static bool opens_sequence(const pm_fastx *reader)
{
    return has_keyword(&reader->lines, reader->entry.is_genbank ? "ORIGIN" : "SQ");
}

static pm_status advance(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    PM_TRY(pm_fastx_advance(reader, error));
    return !line->is_plain && memchr(line->bytes, 0, line->size)
               ? PM_FAIL(error, "a NUL byte; is the file damaged?")
               : PM_OK;
}

/* Skips to the next entry. Titles, as in a release's files, are allowed; stray entry lines fail. */
static pm_status find_entry(pm_fastx *reader, pm_error *error)
{
    static const char *const keywords[] = {"LOCUS", "DEFINITION", "ORIGIN", "ID", "DE", "SQ"};
    const struct pm_lines *line = &reader->lines;
    while (!reader->at_header) {
        PM_TRY(advance(reader, error));
        uint8_t mark = pm_line_mark(line);
        reader->at_header = starts_entry(line);
        if (reader->at_header || !mark || pm_is_comment_mark(mark))
            continue;
        if (mark == '>' || mark == '@')
            return PM_FAIL(error, "a FASTA or FASTQ header among the entries of a flat file; were "
                                  "files of both kinds joined?");
        if (pm_reports_failure(pm_line_bytes(line)))
            return pm_fail_as_message(pm_line_bytes(line), error);
        bool is_of_entry = pm_looks_like_sequence(line->bytes, line->size);
        for (size_t i = 0; i < PM_COUNT_OF(keywords); i++)
            is_of_entry |= has_keyword(line, keywords[i]);
        if (is_of_entry)
            return PM_FAIL(error, "'%s' lies outside any entry; is a LOCUS or ID line missing?",
                           pm_show(line->bytes, line->size).text);
    }
    reader->at_header = false;
    return PM_OK;
}

/* A sequence line without the position that GenBank puts before it and EMBL after it. */
static pm_bytes without_positions(const struct pm_lines *line)
{
    const uint8_t *start = line->bytes, *end = start + line->size;
    while (line->starts_line && start < end && pm_is_digit(*start))
        start++;
    while (line->ends_line && start < end && pm_is_digit(end[-1]))
        end--;
    return (pm_bytes){start, (size_t)(end - start)};
}

static pm_status append_letters(pm_fastx *reader, pm_error *error)
{
    pm_bytes text = without_positions(&reader->lines);
    const uint8_t *at = text.data, *end = at + text.size;
    while (at < end) {
        uint8_t letters[128];
        size_t count = 0;
        for (size_t width; at < end && count < sizeof letters; at += width) {
            width = 1;
            if (pm_is_letter(*at))
                letters[count++] = *at & (uint8_t) ~('a' - 'A');
            else if (*at != ' ' && strchr("*-.?~", *at))
                letters[count++] = *at;
            else if (*at != ' ' && !(width = pm_space_width(at, (size_t)(end - at))))
                return PM_FAIL(error, "'%s' in a sequence line; remove it, or is the file damaged?",
                               pm_show_letter(at, (size_t)(end - at)).text);
        }
        PM_TRY(pm_fastx_append(reader, &reader->seq, letters, count, error));
    }
    return PM_OK;
}

static pm_status add_annotation(pm_fastx *reader, bool is_indented, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    if (line->size == 0)
        return PM_OK;
    reader->skipped = 0; /* features do not count towards PM_MOST_SKIPPED */
    PM_TRY(pm_flat_entry_add_line(&reader->entry, pm_line_bytes(line), is_indented));
    return reader->entry.description.size > reader->header.limit
               ? pm_fastx_refuse(reader, &reader->header, error)
               : PM_OK;
}

/* Only a known keyword ends GenBank's table, so that a line that has lost its indent hides nothing.
 */
static bool ends_feature_table(const struct pm_lines *line)
{
    static const char *const keywords[] = {"ORIGIN",    "CONTIG",     "BASE", "COMMENT",
                                           "REFERENCE", "PRIMARY",    "WGS",  "TSA",
                                           "TLS",       "WGS_SCAFLD", "MGA"};
    for (size_t i = 0; i < PM_COUNT_OF(keywords); i++)
        if (has_keyword(line, keywords[i]))
            return true;
    return false;
}

/* Keeps the line for annotations.c if it is one of the feature table. */
static pm_status keep_feature_line(pm_fastx *reader, size_t margin, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    struct pm_flat_entry *entry = &reader->entry;
    struct pm_table_line kept = {line->number, pm_sub_sat(line->indent, margin), 0};
    if (entry->is_genbank && kept.indent < LEAST_INDENT)
        entry->in_features &= !ends_feature_table(line);
    bool is_of_table = entry->is_genbank ? entry->in_features : has_keyword(line, "FT");
    entry->in_features |= kept.indent < LEAST_INDENT && has_keyword(line, "FEATURES");
    if (!is_of_table || line->size == 0)
        return PM_OK;
    pm_bytes text;
    reader->at_header = true;
    PM_TRY(pm_fastx_next_line(reader, &text, error));
    if (!entry->is_genbank) {
        pm_bytes rest = pm_without_spaces(pm_slice(text, strlen("FT"), text.size));
        kept.indent = text.size - rest.size;
        text = rest;
    }
    if (reader->features.size + text.size > reader->seq.limit)
        return PM_REFUSE(error, "the entry's features take more than the limit of %zu bytes",
                         reader->seq.limit);
    kept.size = text.size;
    PM_TRY(pm_buffer_append(&reader->features, &kept, text.size ? sizeof kept : 0));
    return pm_buffer_append(&reader->features, text.data, text.size);
}

/* Reads up to '//', or gives PM_DONE if the file ends first. */
static pm_status read_body(pm_fastx *reader, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    size_t margin = line->indent;
    for (bool in_sequence = false;;) {
        PM_TRY(advance(reader, error));
        bool at_margin = line->starts_line && line->indent < margin + LEAST_INDENT;
        if ((at_margin || in_sequence) && has_keyword(line, "//"))
            return PM_OK;
        if (at_margin && starts_entry(line))
            return PM_FAIL(error, "an entry starts before the last has ended with '//'; are lines "
                                  "missing?");
        if (at_margin && line->size > 2 && memcmp(line->bytes, "//", 2) == 0)
            return PM_FAIL(error, "text follows '//'; were files joined without a newline?");
        in_sequence &= !(at_margin && (has_keyword(line, "CONTIG") || has_keyword(line, "XX")));
        PM_TRY(in_sequence ? append_letters(reader, error)
                           : add_annotation(reader, !at_margin, error));
        if (reader->wants_features && !in_sequence)
            PM_TRY(keep_feature_line(reader, margin, error));
        in_sequence |= at_margin && opens_sequence(reader);
    }
}

/* Only the declared length can show that lines are lost. With it, a last '//' may be missing. */
static pm_status check_length(const pm_fastx *reader, bool has_end, pm_error *error)
{
    size_t declared = reader->entry.length, found = reader->seq.size;
    if (found == declared && (has_end || found > 0))
        return PM_OK;
    if (!has_end)
        return PM_FAIL(error, "the entry has no '//' at its end; is the file truncated?");
    if (!reader->entry.has_sequence_line)
        return PM_FAIL(error, "the entry has no %s line; are lines missing, or is it no sequence?",
                       reader->entry.is_genbank ? "ORIGIN" : "SQ");
    if (found == 0 || declared == SIZE_MAX)
        return PM_OK;
    return PM_FAIL(error,
                   "the entry has %zu letter%s, but its %s line says %zu; are lines missing? If it "
                   "was edited, correct that number",
                   found, pm_plural(found), reader->entry.is_genbank ? "LOCUS" : "ID", declared);
}

pm_status pm_parse_flat(pm_fastx *reader, pm_error *error)
{
    PM_TRY(find_entry(reader, error));
    reader->header_line = reader->lines.number;
    reader->seq.size = reader->seq.kept.size = reader->skipped = 0;
    PM_TRY(pm_flat_entry_begin(&reader->entry, pm_line_bytes(&reader->lines)));
    pm_status status = read_body(reader, error);
    if (status != PM_OK && status != PM_DONE)
        return status;
    PM_TRY(check_length(reader, status == PM_OK, error));
    PM_TRY(pm_flat_entry_header(&reader->entry, &reader->header.kept));
    reader->header.size = reader->header.kept.size;
    return PM_OK;
}
