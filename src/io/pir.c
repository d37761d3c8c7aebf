/* Parses a PIR (NBRF) record: a header such as ">P1;name", a title line, and sequence that ends in
 * '*'. A FASTA header may look the same, as ">F1;size=3" does, and a title may look like residues.
 * So the first line is read as both, and the end of the record decides. */
#include "base/pir_code.h"
#include "io/formats.h"

/* One of the first two lines that are not blank. */
struct early_line {
    uint64_t number; /* 0 if there is none */
    size_t letters;
};

enum line_kind { SEQUENCE, LIKELY_SEQUENCE, LIKELY_TITLE, TITLE };

struct record {
    struct early_line first, second;
    size_t id_size; /* of the header, before the first line was added to it */
    enum line_kind first_kind;
};

static bool has_control_byte(const struct pm_lines *line)
{
    for (size_t i = 0; i < line->size; i++)
        if (line->bytes[i] < ' ' && !pm_is_space(line->bytes[i]))
            return true;
    return false;
}

/* A short line could be a name, so it must have only common residues, in upper case. */
static bool has_only_residues(const struct pm_lines *line)
{
    bool is_long = line->size >= PM_LONGER_THAN_WORDS;
    for (size_t i = 0; i < line->size; i++) {
        uint8_t byte = line->bytes[i];
        if (!pm_is_among(byte, "ACDEFGHIKLMNPQRSTVWXY*-. \t") &&
            !(is_long && pm_is_letter(byte) && byte != 'O') &&
            !(pm_is_digit(byte) && !line->is_plain))
            return false;
    }
    return true;
}

static enum line_kind kind_of_first_line(const struct pm_lines *line)
{
    if (memchr(line->bytes, '_', line->size) || memchr(line->bytes, 'o', line->size))
        return TITLE;
    if (pm_is_spaced_as_sequence(pm_line_bytes(line)))
        return has_only_residues(line) ? LIKELY_SEQUENCE : LIKELY_TITLE;
    return pm_looks_like_sequence(line->bytes, line->size) ? LIKELY_TITLE : TITLE;
}

static pm_status read_first_line(pm_fastx *reader, struct record *record, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    record->first.number = line->number;
    if (!line->ends_line || has_control_byte(line))
        return pm_add_fasta_line(reader, error);
    PM_TRY(pm_fastx_append(reader, &reader->header, (const uint8_t *)"\n", 1, error));
    PM_TRY(pm_fastx_append(reader, &reader->header, line->bytes, line->size, error));
    record->first_kind = kind_of_first_line(line);
    if (record->first_kind == TITLE)
        return PM_OK;
    pm_status status = pm_add_fasta_line(reader, error);
    record->first.letters = reader->seq.size;
    if (status != PM_INVALID || line->number != record->first.number)
        return status;
    record->first_kind = TITLE;
    return PM_OK;
}

/* Such as "C;Species: Homo sapiens". */
static bool is_annotation(const struct pm_lines *line)
{
    return pm_is_letter(pm_line_mark(line)) && !line->is_plain && line->bytes[1] == ';';
}

static pm_status read_line(pm_fastx *reader, struct record *record, pm_error *error)
{
    const struct pm_lines *line = &reader->lines;
    uint8_t mark = pm_line_mark(line);
    if (line->size == 0 || mark == '>' || pm_is_comment_mark(mark))
        return pm_add_fasta_line(reader, error);
    if (record->first.number && is_annotation(line))
        return pm_fastx_skip_line(reader, error);
    size_t before = reader->seq.size;
    pm_status status = record->first.number ? pm_add_fasta_line(reader, error)
                                            : read_first_line(reader, record, error);
    if (!record->second.number && line->number > record->first.number && reader->seq.size > before)
        record->second = (struct early_line){line->number, reader->seq.size - before};
    return status;
}

/* A blank line after the header is an empty title, unless the file has one after every line. */
static bool has_empty_title(const pm_fastx *reader, const struct record *record)
{
    uint64_t spacing = record->second.number ? record->second.number - record->first.number : 1;
    return record->first.number - reader->header_line > spacing;
}

/* For a record that ends in '*'. No line of wrapped sequence is shorter than the next. */
static bool starts_with_title(const pm_fastx *reader, const struct record *record)
{
    if (record->first_kind == SEQUENCE || record->first_kind == TITLE)
        return record->first_kind == TITLE;
    return record->second.number && !has_empty_title(reader, record) &&
           (reader->has_pir || record->first_kind == LIKELY_TITLE ||
            record->first.letters < record->second.letters);
}

static void trim(struct pm_field *field, size_t start, size_t end)
{
    PM_ASSERT(start <= end && end <= field->kept.size);
    field->size = field->kept.size = end - start;
    memmove(field->kept.bytes, field->kept.bytes + start, field->size);
}

static pm_topology topology_of(const uint8_t *code)
{
    return code[1] == 'C' ? PM_CIRCULAR : code[1] == 'L' ? PM_LINEAR : PM_UNSTATED;
}

pm_status pm_parse_pir(pm_fastx *reader, pm_error *error)
{
    struct pm_field *header = &reader->header, *seq = &reader->seq;
    struct record record = {.id_size = header->size};
    bool was_wanted = seq->wanted;
    seq->wanted = true; /* for its last letter */
    pm_status status;
    while ((status = pm_fastx_advance(reader, error)) == PM_OK &&
           (status = read_line(reader, &record, error)) == PM_OK)
        continue;
    seq->wanted = was_wanted;
    if (status != PM_DONE)
        return status;

    bool ends_in_star = seq->size > 0 && seq->kept.bytes[seq->size - 1] == '*';
    bool is_known = reader->has_pir || record.first_kind == TITLE;
    bool has_title = starts_with_title(reader, &record);
    if (is_known && (!ends_in_star || (has_title && !record.second.number))) {
        reader->lines.number -= reader->at_header; /* the fault is above the next header */
        return PM_FAIL(error, "the PIR record has no '*' at its end; is the file truncated?");
    }
    if (!ends_in_star || !(is_known || has_title || has_empty_title(reader, &record))) {
        trim(header, 0, record.id_size);
        return PM_OK;
    }
    reader->has_pir = true;
    reader->entry.topology = topology_of(header->kept.bytes);
    trim(header, PM_PIR_CODE_SIZE, has_title ? header->size : record.id_size);
    trim(seq, has_title ? pm_min(record.first.letters, seq->size - 1) : 0, seq->size - 1);
    return PM_OK;
}
