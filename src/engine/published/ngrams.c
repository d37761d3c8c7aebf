/* Counts the letters and pairs of letters from which scan orders are chosen. */
#include "engine/published/internal.h"

pm_status pm_ngrams_new(const pm_host *host, size_t max_distance, pm_ngrams **ngrams,
                        pm_error *error)
{
    *ngrams = NULL;
    if (max_distance < 1 || max_distance > PM_GREATEST_DISTANCE)
        return PM_FAIL(error, "max_distance must be a whole number from 1 to %d",
                       PM_GREATEST_DISTANCE);
    pm_ngrams *made = *ngrams = pm_allocate(host, 1, sizeof *made);
    if (!made)
        return PM_NO_MEMORY;
    made->meter.host = made->saved.host = host;
    made->max_distance = max_distance;
    return PM_OK;
}

void pm_ngrams_free(pm_ngrams *ngrams)
{
    if (!ngrams)
        return;
    for (size_t letter = 0; letter < 256; letter++)
        pm_free(ngrams->meter.host, ngrams->pairs[letter]);
    pm_buffer_free(&ngrams->saved);
    pm_free(ngrams->meter.host, ngrams);
}

pm_status pm_ngrams_admit(pm_ngrams *ngrams, uint8_t letter)
{
    if (!ngrams->pairs[letter])
        ngrams->pairs[letter] =
            pm_allocate(ngrams->meter.host, ngrams->max_distance, sizeof **ngrams->pairs);
    return ngrams->pairs[letter] ? PM_OK : PM_NO_MEMORY;
}

pm_status pm_ngrams_add(pm_ngrams *ngrams, pm_bytes text)
{
    const uint8_t *bytes = text.data;
    for (size_t at = 0; at < text.size; at++) {
        PM_TRY(pm_ngrams_admit(ngrams, bytes[at]));
        ngrams->letters[bytes[at]]++;
        uint64_t(*pairs)[256] = ngrams->pairs[bytes[at]];
        size_t reach = pm_min(ngrams->max_distance, text.size - 1 - at);
        for (size_t distance = 1; distance <= reach; distance++)
            pairs[distance - 1][bytes[at + distance]]++;
        PM_TRY(pm_meter_spend(&ngrams->meter, 2 * reach));
    }
    ngrams->all_letters += text.size;
    for (size_t distance = 1; distance <= ngrams->max_distance; distance++)
        ngrams->all_pairs[distance - 1] += pm_sub_sat(text.size, distance);
    return PM_OK;
}
