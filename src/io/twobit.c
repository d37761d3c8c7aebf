/* Parses UCSC's .2bit: an index of names and offsets, and at each offset a length, the runs of N,
 * the masked runs, and the bases at two bits each. Records are read in the order of their offsets.
 */
#include "base/entries.h"
#include "io/binary.h"
#include "io/formats.h"

enum { WORD = 4, BASES_IN_BYTE = 4 };

struct twobit {
    bool is_big_endian;
    struct pm_buffer names;           /* each after a byte with its size */
    struct pm_buffer index;           /* entries from an offset to a name */
    struct pm_buffer unknown, masked; /* runs: all their starts, then all their sizes */
    size_t next;
    uint8_t bases_of[256][BASES_IN_BYTE];
};

static void free_twobit(void *state)
{
    struct twobit *self = state;
    pm_buffer_free(&self->names);
    pm_buffer_free(&self->index);
    pm_buffer_free(&self->unknown);
    pm_buffer_free(&self->masked);
}

static pm_status read_word(pm_fastx *reader, uint64_t *word, pm_error *error)
{
    const struct twobit *self = reader->state;
    return pm_binary_read_number(reader, WORD, self->is_big_endian, word, error);
}

static pm_status read_index(pm_fastx *reader, pm_error *error)
{
    struct twobit *self = pm_fastx_new_state(reader, sizeof *self, free_twobit);
    if (!self)
        return PM_NO_MEMORY;
    self->names.host = self->index.host = self->unknown.host = self->masked.host =
        reader->arena.host;
    self->is_big_endian = *reader->lines.stream->at == 0x1a;
    for (size_t i = 0; i < sizeof self->bases_of; i++)
        self->bases_of[i / 4][i % 4] = (uint8_t) "TCAG"[i / 4 >> (6 - i % 4 * 2) & 3];

    uint64_t version, count, size, offset;
    PM_TRY(pm_binary_read(reader, WORD, NULL, error));
    PM_TRY(read_word(reader, &version, error));
    PM_TRY(read_word(reader, &count, error));
    PM_TRY(pm_binary_read(reader, WORD, NULL, error));
    if (version > 1)
        return PM_FAIL(error, "this is version %lu of .2bit, and only 0 and 1 are known",
                       (unsigned long)version);
    for (; count > 0; count--) {
        size_t name = self->names.size;
        PM_TRY(pm_binary_read_number(reader, 1, false, &size, error));
        PM_TRY(pm_buffer_append(&self->names, &(uint8_t){(uint8_t)size}, 1));
        PM_TRY(pm_binary_read(reader, size, &self->names, error));
        PM_TRY(pm_binary_read_number(reader, (size_t)WORD << version, self->is_big_endian, &offset,
                                     error));
        if (offset < reader->offset)
            return PM_FAIL(error, "an offset points into the index; is the file damaged?");
        PM_TRY(pm_entries_add(&self->index, offset, name));
    }
    return pm_entries_sort(&self->index, &reader->scratch);
}

static size_t run_count(const struct pm_buffer *runs)
{
    return runs->size / WORD / 2;
}

/* The starts are words 0 to run_count - 1, and the sizes follow. */
static size_t word_at(const struct twobit *self, const struct pm_buffer *runs, size_t word)
{
    return (size_t)pm_unsigned_at(runs->bytes + word * WORD, WORD, self->is_big_endian);
}

static pm_status read_runs(pm_fastx *reader, struct pm_buffer *runs, uint64_t length,
                           pm_error *error)
{
    uint64_t count, covered = 0;
    runs->size = 0;
    PM_TRY(read_word(reader, &count, error));
    bool is_sound = count <= length;
    if (is_sound)
        PM_TRY(pm_binary_read(reader, count * 2 * WORD, runs, error));
    for (size_t i = 0; i < run_count(runs); i++) {
        uint64_t size = word_at(reader->state, runs, run_count(runs) + i);
        is_sound &= word_at(reader->state, runs, i) + size <= length && (covered += size) <= length;
    }
    return is_sound ? PM_OK
                    : PM_FAIL(error, "its runs do not fit into the sequence; is the file damaged?");
}

static pm_status unpack(pm_fastx *reader, size_t length)
{
    const struct twobit *self = reader->state;
    const struct pm_buffer *packed = &reader->scratch, *unknown = &self->unknown,
                           *masked = &self->masked;
    PM_TRY(pm_buffer_reset(&reader->seq.kept, packed->size * BASES_IN_BYTE));
    pm_buffer_ask_for_huge_pages(&reader->seq.kept);
    uint8_t *letters = reader->seq.kept.bytes;
    reader->seq.kept.size = length;
    for (size_t i = 0; i < packed->size; i++)
        memcpy(letters + i * BASES_IN_BYTE, self->bases_of[packed->bytes[i]], BASES_IN_BYTE);
    for (size_t i = 0; i < run_count(unknown); i++)
        memset(letters + word_at(self, unknown, i), 'N',
               word_at(self, unknown, run_count(unknown) + i));
    for (size_t i = 0; i < run_count(masked); i++) {
        uint8_t *at = letters + word_at(self, masked, i);
        uint8_t *end = at + word_at(self, masked, run_count(masked) + i);
        for (; end - at >= 8; at += 8)
            pm_store64(at, pm_load64(at) | pm_repeat_byte('a' - 'A'));
        for (; at < end; at++)
            *at = pm_to_lower(*at);
    }
    return PM_OK;
}

pm_status pm_parse_twobit(pm_fastx *reader, pm_error *error)
{
    if (!reader->state)
        PM_TRY(read_index(reader, error));
    struct twobit *self = reader->state;
    size_t count;
    const struct pm_entry *index = pm_entries_of(&self->index, &count);
    if (self->next == count) {
        /* Reading on lets an archive check its last bytes. */
        pm_status status = pm_binary_has_more(reader, error);
        return status == PM_OK ? PM_DONE : status;
    }
    const struct pm_entry *entry = &index[self->next++];
    const uint8_t *name = self->names.bytes + entry->value;
    reader->unit = "record";
    reader->lines.number = self->next;
    PM_TRY(pm_fastx_name_record(reader, (pm_bytes){name + 1, *name}, error));
    if (entry->key < reader->offset)
        return PM_FAIL(error, "it starts within the record before it; is the file damaged?");

    uint64_t length;
    PM_TRY(pm_binary_read(reader, entry->key - reader->offset, NULL, error));
    PM_TRY(read_word(reader, &length, error));
    if (length > reader->seq.limit)
        return pm_fastx_refuse(reader, &reader->seq, error);
    reader->seq.size = (size_t)length;
    PM_TRY(read_runs(reader, &self->unknown, length, error));
    PM_TRY(read_runs(reader, &self->masked, length, error));
    PM_TRY(pm_binary_read(reader, WORD, NULL, error));
    reader->scratch.size = 0;
    PM_TRY(pm_binary_read(reader, (length + BASES_IN_BYTE - 1) / BASES_IN_BYTE,
                          reader->seq.wanted ? &reader->scratch : NULL, error));
    return reader->seq.wanted ? unpack(reader, (size_t)length) : PM_OK;
}
