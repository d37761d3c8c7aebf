/* Builds the bad-character and good-suffix tables, each in time linear in the pattern. */
#include "engine/published/window.h"

/* For each letter, the shift that brings its last occurrence below `considered` to `position`. */
static pm_status prepare_letters(const struct pm_request *request, size_t considered,
                                 size_t position, struct pm_letter_shifts *shifts)
{
    for (size_t letter = 0; letter < 256; letter++)
        shifts->by[letter] = (uint32_t)(position + 1);
    for (size_t i = 0; i < considered; i++)
        shifts->by[request->pattern[i]] = (uint32_t)(position - i);
    return PM_OK;
}

pm_status pm_prepare_horspool(const struct pm_request *request, struct pm_letter_shifts *shifts)
{
    return prepare_letters(request, request->length - 1, request->length - 1, shifts);
}

pm_status pm_prepare_skip_loop(const struct pm_request *request, struct pm_letter_shifts *shifts)
{
    return prepare_letters(request, request->length, request->length - 1, shifts);
}

pm_status pm_prepare_quick_search(const struct pm_request *request, struct pm_letter_shifts *shifts)
{
    return prepare_letters(request, request->length, request->length, shifts);
}

/* overlap[shift]: how many letters, from the right, the pattern shares with itself so shifted.
 * This is the Z-array of the reversed pattern. */
static void measure_overlaps(const uint8_t *pattern, size_t length, uint32_t *overlap)
{
    const uint8_t *last = pattern + length - 1;
    size_t farthest = 0, reach = 0; /* the shift whose overlap reaches farthest left, and how far */
    for (size_t shift = 1; shift < length; shift++) {
        size_t shared = shift < reach ? pm_min(overlap[shift - farthest], reach - shift) : 0;
        while (shift + shared < length && *(last - shared) == *(last - shift - shared))
            shared++;
        overlap[shift] = (uint32_t)shared;
        if (shift + shared > reach) {
            farthest = shift;
            reach = shift + shared;
        }
    }
}

pm_status pm_prepare_good_suffix(const struct pm_request *request, const uint32_t **shifts)
{
    size_t length = request->length;
    uint32_t *by_rest = PM_NEW(request->arena, uint32_t, length + 1);
    uint32_t *overlap = pm_allocate(request->arena->host, length + 1, sizeof *overlap);
    if (by_rest && overlap) {
        measure_overlaps(request->pattern, length, overlap);
        /* A period of the pattern serves whenever it takes the mismatch off the left end. */
        for (size_t shift = 1, rest = 0; shift <= length; shift++)
            while (shift + overlap[shift] == length && rest <= shift)
                by_rest[rest++] = (uint32_t)shift;
        /* Any other shift serves the mismatch at which its own overlap ends. */
        for (size_t shift = length - 1; shift > 0; shift--)
            if (shift + overlap[shift] < length)
                by_rest[length - overlap[shift]] = (uint32_t)shift;
    }
    *shifts = by_rest;
    pm_status status = by_rest && overlap ? PM_OK : PM_NO_MEMORY;
    pm_free(request->arena->host, overlap);
    return status;
}

void pm_alphabet_of(const struct pm_request *request, struct pm_alphabet *alphabet)
{
    *alphabet = (struct pm_alphabet){.size = 1};
    for (size_t i = 0; i < request->length; i++)
        if (!alphabet->number[request->pattern[i]])
            alphabet->number[request->pattern[i]] = (uint16_t)alphabet->size++;
}

pm_status pm_prepare_pairs(const struct pm_request *request, size_t considered, size_t second,
                           struct pm_pair_shifts *shifts)
{
    const uint8_t *pattern = request->pattern;
    struct pm_alphabet alphabet;
    pm_alphabet_of(request, &alphabet);
    uint32_t *cells = PM_NEW(request->arena, uint32_t, alphabet.size * 256);
    if (!cells)
        return PM_NO_MEMORY;
    for (size_t cell = 0; cell < alphabet.size * 256; cell++)
        cells[cell] = (uint32_t)(cell % 256 == pattern[0] ? second : second + 1);
    for (size_t letter = 0; letter < 256; letter++)
        shifts->row[letter] = cells + alphabet.number[letter] * 256;
    for (size_t i = 1; i < considered; i++)
        shifts->row[pattern[i - 1]][pattern[i]] = (uint32_t)(second - i);
    return PM_OK;
}
