/* Parses SnapGene's .dna: packets of a type, a size and contents. One has the sequence, and two
 * have XML for the features and the primers. The others are skipped. */
#include "io/binary.h"
#include "io/formats.h"

enum { DNA = 0, PRIMERS = 5, FEATURES = 10 };
enum { IS_CIRCULAR = 1 };
enum { MOST_XML = 256 }; /* MiB */

static pm_status read_sequence(pm_fastx *reader, uint64_t size, pm_error *error)
{
    uint64_t flags;
    if (size == 0 || reader->entry.topology != PM_UNSTATED)
        return PM_FAIL(error, "it has an empty or a second packet of DNA; is the file damaged?");
    if (size - 1 > reader->seq.limit)
        return pm_fastx_refuse(reader, &reader->seq, error);
    PM_TRY(pm_binary_read_number(reader, 1, true, &flags, error));
    reader->entry.topology = flags & IS_CIRCULAR ? PM_CIRCULAR : PM_LINEAR;
    struct pm_buffer *letters = &reader->scratch;
    letters->size = 0;
    PM_TRY(pm_binary_read(reader, size - 1, letters, error));
    for (size_t i = 0; i < letters->size; i++)
        letters->bytes[i] = pm_to_upper(letters->bytes[i]);
    return pm_fastx_append_letters(reader, &reader->seq, pm_buffer_contents(letters), error);
}

static pm_status read_packet(pm_fastx *reader, pm_error *error)
{
    uint64_t type, size;
    PM_TRY(pm_binary_read_number(reader, 1, true, &type, error));
    PM_TRY(pm_binary_read_number(reader, 4, true, &size, error));
    if (type == DNA)
        return read_sequence(reader, size, error);
    if (!reader->wants_features || (type != FEATURES && type != PRIMERS))
        return pm_binary_read(reader, size, NULL, error);
    if (reader->features.size + size > (uint64_t)MOST_XML << 20)
        return PM_REFUSE(error, "its features take more than the limit of %d MiB", MOST_XML);
    return pm_binary_read(reader, size, &reader->features, error);
}

pm_status pm_parse_snapgene(pm_fastx *reader, pm_error *error)
{
    PM_TRY(pm_binary_has_more(reader, error));
    PM_TRY(pm_fastx_name_record(reader, reader->stem, error));
    pm_status status;
    while ((status = pm_binary_has_more(reader, error)) == PM_OK)
        PM_TRY(read_packet(reader, error));
    if (status != PM_DONE)
        return status;
    return reader->entry.topology == PM_UNSTATED
               ? PM_FAIL(error, "this SnapGene file holds no DNA; export it as GenBank or FASTA")
               : PM_OK;
}
