/* Parses the reads of a BAM file, which the streams have already unpacked. */
#include "io/binary.h"
#include "io/formats.h"
#include "io/sam.h"

/* Offsets in an alignment, after its size. */
enum { NAME_SIZE = 8, CIGAR_COUNT = 12, FLAGS = 14, LENGTH = 16, FIXED_SIZE = 32 };
enum { WORD = 4, NO_QUALITY = 0xff, HIGHEST_QUALITY = '~' - '!' };

static pm_status skip_sized(pm_fastx *reader, uint64_t extra, pm_error *error)
{
    uint64_t size;
    PM_TRY(pm_binary_read_number(reader, WORD, false, &size, error));
    return pm_binary_read(reader, size + extra, NULL, error);
}

/* The header has a text, and the name and length of each reference. */
static pm_status skip_header(pm_fastx *reader, pm_error *error)
{
    uint64_t references;
    PM_TRY(pm_binary_read(reader, WORD, NULL, error));
    PM_TRY(skip_sized(reader, 0, error));
    PM_TRY(pm_binary_read_number(reader, WORD, false, &references, error));
    for (; references > 0; references--)
        PM_TRY(skip_sized(reader, WORD, error));
    reader->unit = "record";
    return PM_OK;
}

static pm_status add_bases(struct pm_field *seq, const uint8_t *codes)
{
    PM_TRY(pm_buffer_reserve(&seq->kept, seq->size + 1));
    uint8_t *letters = seq->kept.bytes;
    for (size_t i = 0; i < seq->size; i += 2) {
        letters[i] = (uint8_t)PM_SAM_BASES[codes[i / 2] >> 4];
        letters[i + 1] = (uint8_t)PM_SAM_BASES[codes[i / 2] & 0xf];
    }
    seq->kept.size = seq->size;
    return PM_OK;
}

static pm_status add_qualities(struct pm_field *qual, const uint8_t *scores)
{
    PM_TRY(pm_buffer_reserve(&qual->kept, qual->size));
    uint8_t *letters = qual->kept.bytes;
    for (size_t i = 0, size = qual->size; i < size; i++)
        letters[i] = (uint8_t)('!' + pm_min(scores[i], HIGHEST_QUALITY));
    qual->kept.size = qual->size;
    return PM_OK;
}

/* Reads an alignment. PM_DONE if it gives no record. */
static pm_status read_alignment(pm_fastx *reader, pm_error *error)
{
    struct pm_buffer *bytes = &reader->scratch;
    uint64_t size;
    bytes->size = 0;
    PM_TRY(pm_binary_read_number(reader, WORD, false, &size, error));
    PM_TRY(pm_binary_read(reader, FIXED_SIZE, bytes, error));
    size_t name_size = bytes->bytes[NAME_SIZE];
    uint64_t cigar_size = WORD * pm_unsigned_at(bytes->bytes + CIGAR_COUNT, 2, false);
    uint64_t flags = pm_unsigned_at(bytes->bytes + FLAGS, 2, false);
    uint64_t length = pm_unsigned_at(bytes->bytes + LENGTH, WORD, false);
    uint64_t used = name_size + cigar_size + (length + 1) / 2 + length;
    if (name_size == 0 || FIXED_SIZE + used > size)
        return PM_FAIL(error, "its fields do not fit into its size; is the file damaged?");
    if (length > reader->seq.limit)
        return pm_fastx_refuse(reader, &reader->seq, error);
    PM_TRY(pm_binary_read(reader, used, bytes, error));
    PM_TRY(pm_binary_read(reader, size - FIXED_SIZE - used, NULL, error));
    if (!pm_sam_is_primary(flags) || length == 0)
        return PM_DONE;

    pm_bytes name = {bytes->bytes + FIXED_SIZE, name_size};
    const uint8_t *codes = bytes->bytes + FIXED_SIZE + name_size + cigar_size;
    const uint8_t *scores = codes + (length + 1) / 2;
    PM_TRY(pm_sam_begin_record(reader, pm_take_field(&name, '\0'), flags, error));
    reader->has_qual = *scores != NO_QUALITY;
    reader->seq.size = (size_t)length;
    reader->qual.size = reader->has_qual ? (size_t)length : 0;
    if (reader->seq.wanted)
        PM_TRY(add_bases(&reader->seq, codes));
    if (reader->qual.wanted)
        PM_TRY(add_qualities(&reader->qual, scores));
    pm_sam_end_record(reader, flags);
    return PM_OK;
}

pm_status pm_parse_bam(pm_fastx *reader, pm_error *error)
{
    if (reader->offset == 0)
        PM_TRY(skip_header(reader, error));
    pm_status status = PM_DONE;
    while (status == PM_DONE) {
        PM_TRY(pm_binary_has_more(reader, error));
        reader->lines.number++;
        status = read_alignment(reader, error);
    }
    return status;
}
