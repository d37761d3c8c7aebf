/* Parses the reads of a SAM file, as `samtools fastq` gives them. */
#include "io/sam.h"
#include "base/decimal.h"
#include "io/formats.h"

enum { PAIRED = 0x1, REVERSED = 0x10, FIRST_MATE = 0x40, SECOND_MATE = 0x80 };
enum { NAME, FLAGS, POSITION = 3, CIGAR = 5, SEQ = 9, QUAL, FIELDS };

pm_status pm_sam_begin_record(pm_fastx *reader, pm_bytes name, uint64_t flags, pm_error *error)
{
    uint64_t mate = flags & PAIRED ? flags & (FIRST_MATE | SECOND_MATE) : 0;
    const char *suffix = mate == FIRST_MATE ? "/1" : mate == SECOND_MATE ? "/2" : "";
    PM_TRY(pm_fastx_name_record(reader, name, error));
    return pm_fastx_append(reader, &reader->header, (const uint8_t *)suffix, strlen(suffix), error);
}

void pm_sam_end_record(pm_fastx *reader, uint64_t flags)
{
    static const char complements[] = "TVGHNNCDNNMNKNNNNYSAABWNRN"; /* of A to Z */
    struct pm_buffer *seq = &reader->seq.kept, *qual = &reader->qual.kept;
    if (!(flags & REVERSED))
        return;
    for (size_t i = 0; i < seq->size; i++)
        if (seq->bytes[i] != '=')
            seq->bytes[i] = (uint8_t)complements[seq->bytes[i] - 'A'];
    if (seq->size > 0)
        pm_reverse_bytes(seq->bytes, seq->bytes + seq->size);
    if (qual->size > 0)
        pm_reverse_bytes(qual->bytes, qual->bytes + qual->size);
}

static bool split(pm_bytes line, pm_bytes fields[FIELDS], size_t *flags)
{
    size_t position;
    for (size_t i = 0; i < FIELDS; i++)
        fields[i] = pm_take_field(&line, '\t');
    return pm_parse_number(fields[FLAGS], UINT16_MAX, flags) &&
           pm_parse_number(fields[POSITION], INT32_MAX, &position);
}

bool pm_is_sam_line(pm_bytes line, bool is_whole)
{
    pm_bytes fields[FIELDS];
    size_t flags;
    return split(line, fields, &flags) && fields[SEQ].size > 0 &&
           pm_count_among(fields[CIGAR], "*MIDNSHP=X" PM_DIGITS) == fields[CIGAR].size &&
           (!is_whole || fields[SEQ].size == fields[QUAL].size || pm_is_text(fields[QUAL], "*"));
}

/* SAM allows any letter, but only those that BAM can store have a meaning. */
static void keep_to_codes(struct pm_buffer *seq)
{
    static const char meanings[] = "ABCDNNGHNNKNMNNNNRSTTVWNYN"; /* of A to Z */
    for (uint8_t *at = seq->bytes; at && at < seq->bytes + seq->size; at++)
        *at = pm_is_letter(*at) ? (uint8_t)meanings[pm_to_upper(*at) - 'A']
              : *at == '='      ? '='
                                : 'N';
}

static pm_status read_alignment(pm_fastx *reader, const pm_bytes fields[FIELDS], size_t flags,
                                pm_error *error)
{
    pm_bytes seq = fields[SEQ], qual = fields[QUAL];
    PM_TRY(pm_sam_begin_record(reader, fields[NAME], flags, error));
    reader->has_qual = !pm_is_text(qual, "*");
    if (reader->has_qual && qual.size != seq.size)
        return PM_FAIL(error, "%zu base%s but %zu quality value%s; is the line cut short?",
                       seq.size, pm_plural(seq.size), qual.size, pm_plural(qual.size));
    PM_TRY(pm_fastx_append_letters(reader, &reader->seq, seq, error));
    if (reader->has_qual)
        PM_TRY(pm_fastx_append_letters(reader, &reader->qual, qual, error));
    keep_to_codes(&reader->seq.kept);
    pm_sam_end_record(reader, flags);
    return PM_OK;
}

pm_status pm_parse_sam(pm_fastx *reader, pm_error *error)
{
    for (;;) {
        pm_bytes line, fields[FIELDS];
        size_t flags;
        PM_TRY(pm_fastx_next_line(reader, &line, error));
        if (pm_byte_at(line, 0) == '@')
            continue;
        if (!split(line, fields, &flags) || fields[QUAL].size == 0)
            return PM_FAIL(error, "'%s' is no line of SAM, which has 11 fields; is it cut short?",
                           pm_show(line.data, line.size).text);
        if (pm_sam_is_primary(flags) && !pm_is_text(fields[SEQ], "*"))
            return read_alignment(reader, fields, flags, error);
    }
}
