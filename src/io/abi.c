/* Parses a Sanger trace in Applied Biosystems' ABIF format (.ab1). A directory, usually at the end,
 * lists tagged items, so the file is read whole. */
#include "io/binary.h"
#include "io/formats.h"

enum { LARGEST_FILE = 64 }; /* MiB */

/* Offsets in an entry of the directory. The file's header is such an entry, for the directory. */
enum { NUMBER = 4, TYPE = 8, COUNT = 12, SIZE = 16, OFFSET = 20, ENTRY_SIZE = 28, ROOT = 6 };
enum { PASCAL_STRING = 18, HIGHEST_QUALITY = '~' - '!' };

static uint64_t word_at(const uint8_t *entry, size_t field)
{
    return pm_unsigned_at(entry + field, 4, true);
}

static pm_status find_bytes(pm_bytes file, uint64_t offset, uint64_t size, pm_bytes *found,
                            pm_error *error)
{
    if (offset + size > file.size)
        return PM_FAIL(error, "the trace points beyond its end; is the file truncated?");
    *found = pm_slice(file, (size_t)offset, (size_t)(offset + size));
    return PM_OK;
}

/* Leaves `item` as it is if there is no such item. */
static pm_status find_item(pm_bytes file, pm_bytes directory, const char *tag, uint64_t number,
                           pm_bytes *item, pm_error *error)
{
    while (directory.size > 0) {
        const uint8_t *entry = pm_take_bytes(&directory, ENTRY_SIZE).data;
        if (memcmp(entry, tag, strlen(tag)) != 0 || word_at(entry, NUMBER) != number)
            continue;
        uint64_t size = word_at(entry, SIZE);
        if (size <= 4) /* a small item stands in the place of its offset */
            *item = (pm_bytes){entry + OFFSET, (size_t)size};
        else
            PM_TRY(find_bytes(file, word_at(entry, OFFSET), size, item, error));
        pm_take_bytes(item, pm_unsigned_at(entry + TYPE, 2, true) == PASCAL_STRING);
    }
    return PM_OK;
}

static pm_status add_qualities(pm_fastx *reader, pm_bytes scores, pm_error *error)
{
    if (scores.size != reader->seq.size)
        return PM_FAIL(error, "%zu base%s but %zu quality value%s; is the file damaged?",
                       reader->seq.size, pm_plural(reader->seq.size), scores.size,
                       pm_plural(scores.size));
    for (size_t i = 0; i < scores.size; i++) {
        uint8_t letter = (uint8_t)('!' + pm_min(pm_byte_at(scores, i), HIGHEST_QUALITY));
        PM_TRY(pm_fastx_append(reader, &reader->qual, &letter, 1, error));
    }
    return PM_OK;
}

pm_status pm_parse_abi(pm_fastx *reader, pm_error *error)
{
    enum { AS_CALLED = 2, AS_EDITED = 1 };
    pm_bytes root, directory, name = {0}, bases = {0}, scores = {0};
    PM_TRY(pm_binary_has_more(reader, error));
    PM_TRY(pm_stream_read_all(reader->lines.stream, LARGEST_FILE, &reader->scratch, error));
    pm_bytes file = pm_buffer_contents(&reader->scratch);
    PM_TRY(find_bytes(file, ROOT, ENTRY_SIZE, &root, error));
    PM_TRY(find_bytes(file, word_at(root.data, OFFSET), word_at(root.data, COUNT) * ENTRY_SIZE,
                      &directory, error));
    PM_TRY(find_item(file, directory, "SMPL", 1, &name, error));
    for (uint64_t number = AS_CALLED; number >= AS_EDITED && !bases.data; number--) {
        PM_TRY(find_item(file, directory, "PBAS", number, &bases, error));
        if (bases.data)
            PM_TRY(find_item(file, directory, "PCON", number, &scores, error));
    }
    name = pm_without_spaces(pm_take_field(&name, '\0'));
    PM_TRY(pm_fastx_name_record(reader, name.size ? name : reader->stem, error));
    reader->lacks_seq = !bases.data;
    reader->has_qual = scores.size > 0;
    PM_TRY(pm_fastx_append_letters(reader, &reader->seq, bases, error));
    return reader->has_qual ? add_qualities(reader, scores, error) : PM_OK;
}
