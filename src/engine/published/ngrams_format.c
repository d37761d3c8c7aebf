/* The counts as bytes, in format 1:
 *
 *   "PMNG", the format, the greatest distance   4 + 1 + 1 bytes
 *   the count of each byte value                256 varints
 *   the count of each pair                      varints, by left letter, distance and right letter,
 *                                               for the letters whose own count is not 0
 *   pm_hash_bytes of all the above              8 bytes, the lowest first */
#include "base/hash.h"
#include "base/varint.h"
#include "engine/published/internal.h"

enum { MAGIC_SIZE = 4, HEADER_SIZE = 6, CHECKSUM_SIZE = 8, FORMAT = 1 };

#define MAGIC "PMNG"

pm_status pm_ngrams_save(pm_ngrams *ngrams, pm_bytes *bytes)
{
    struct pm_buffer *out = &ngrams->saved;
    const uint8_t settings[] = {FORMAT, (uint8_t)ngrams->max_distance};
    PM_TRY(pm_buffer_assign(out, pm_string_bytes(MAGIC)));
    PM_TRY(pm_buffer_append(out, settings, sizeof settings));
    for (size_t letter = 0; letter < 256; letter++)
        PM_TRY(pm_varint_append(out, ngrams->letters[letter]));
    for (size_t left = 0; left < 256; left++)
        for (size_t gap = 0; gap < ngrams->max_distance && ngrams->letters[left]; gap++)
            for (size_t right = 0; right < 256; right++)
                if (ngrams->letters[right])
                    PM_TRY(pm_varint_append(out, ngrams->pairs[left][gap][right]));
    uint8_t checksum[CHECKSUM_SIZE];
    pm_store64(checksum, pm_hash_bytes(0, pm_buffer_contents(out)));
    PM_TRY(pm_buffer_append(out, checksum, sizeof checksum));
    *bytes = pm_buffer_contents(out);
    return PM_OK;
}

static pm_status read_counts(struct pm_reader *reader, pm_ngrams *ngrams)
{
    for (size_t letter = 0; letter < 256; letter++)
        ngrams->all_letters += ngrams->letters[letter] = pm_read_varint(reader);
    for (size_t left = 0; left < 256 && !reader->failed; left++) {
        if (!ngrams->letters[left])
            continue;
        PM_TRY(pm_ngrams_admit(ngrams, (uint8_t)left));
        for (size_t gap = 0; gap < ngrams->max_distance; gap++)
            for (size_t right = 0; right < 256; right++)
                if (ngrams->letters[right])
                    ngrams->all_pairs[gap] += ngrams->pairs[left][gap][right] =
                        pm_read_varint(reader);
    }
    return reader->failed || reader->at != reader->end ? PM_INVALID : PM_OK;
}

pm_status pm_ngrams_load(const pm_host *host, pm_bytes saved, pm_ngrams **ngrams, pm_error *error)
{
    const uint8_t *bytes = saved.data;
    *ngrams = NULL;
    if (saved.size < HEADER_SIZE + CHECKSUM_SIZE || memcmp(bytes, MAGIC, MAGIC_SIZE) != 0)
        return PM_FAIL(error, "these are not statistics; give the result of pm_ngrams");
    if (bytes[MAGIC_SIZE] > FORMAT)
        return PM_FAIL(error,
                       "the statistics have format %d and this release reads format %d; "
                       "upgrade, or run pm_ngrams again",
                       bytes[MAGIC_SIZE], FORMAT);

    pm_bytes body = {bytes, saved.size - CHECKSUM_SIZE};
    struct pm_reader reader = {.at = bytes + HEADER_SIZE, .end = bytes + body.size};
    pm_status status = pm_hash_bytes(0, body) == pm_load64(reader.end)
                           ? pm_ngrams_new(host, bytes[MAGIC_SIZE + 1], ngrams, error)
                           : PM_INVALID;
    if (status == PM_OK)
        status = read_counts(&reader, *ngrams);
    if (status == PM_OK)
        return PM_OK;
    pm_ngrams_free(*ngrams);
    *ngrams = NULL;
    if (status == PM_INVALID)
        pm_error_set(error, "the statistics are damaged; run pm_ngrams again");
    return status;
}
