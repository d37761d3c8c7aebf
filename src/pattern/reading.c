/* Makes the letters of a strand or frame, from a text in memory or in a store. */
#include "pattern/reading.h"
#include "pattern/translation.h"
#include "simd/kernels.h"

size_t pm_readings_for(const struct pm_options *options,
                       struct pm_reading readings[PM_MOST_READINGS])
{
    const char *code =
        options->has[PM_OPTION_TRANSLATE] ? pm_genetic_code(options->value[PM_OPTION_CODE]) : NULL;
    size_t count = 0;
    for (const char *sign = "+-"; *sign; sign++)
        for (size_t skipped = 0; skipped < (code ? 3U : 1U) && pm_wants_strand(options, *sign);
             skipped++)
            readings[count++] = (struct pm_reading){*sign == '-', code, .skipped = skipped};
    return count;
}

static pm_status fetch(struct pm_fetcher *fetcher, struct pm_span place, const uint8_t **letters)
{
    enum { FOR_OTHER_FRAMES = 8 };
    const struct pm_subject *subject = fetcher->subject;
    if (!subject->store && !fetcher->circle) {
        *letters = subject->bytes + place.start;
        return PM_OK;
    }
    struct pm_buffer *fetched = &fetcher->fetched;
    if (place.start < fetcher->fetched_from || place.end > fetcher->fetched_from + fetched->size) {
        fetcher->fetched_from = pm_sub_sat(place.start, FOR_OTHER_FRAMES);
        size_t until = pm_min(place.end + FOR_OTHER_FRAMES, pm_fetched_size(fetcher));
        PM_TRY(pm_buffer_reset(fetched, until - fetcher->fetched_from));
        for (size_t at = fetcher->fetched_from, size; at < until; at += size) {
            size_t offset = at % subject->size;
            size = pm_min(until - at, subject->size - offset);
            uint8_t *out = fetched->bytes + (at - fetcher->fetched_from);
            if (!subject->store)
                memcpy(out, subject->bytes + offset, size);
            else if (!subject->store->read(subject->store->context, offset, size, out))
                return PM_READ_FAILED;
        }
        fetched->size = until - fetcher->fetched_from;
    }
    *letters = fetched->bytes + (place.start - fetcher->fetched_from);
    return PM_OK;
}

static void make_letters(const struct pm_reading *reading, const pm_host *host,
                         const uint8_t *letters, size_t count, uint8_t *out)
{
    if (reading->code) {
        pm_translate_codons(host, reading->code, letters, count, reading->is_minus, out);
        letters = out;
    }
    if (reading->recoding)
        host->kernels->recode(reading->recoding, letters, count, out);
    else if (!reading->code)
        memcpy(out, letters, count);
    if (reading->is_minus && !reading->code)
        pm_reverse_bytes(out, out + count);
}

pm_status pm_reading_copy(const struct pm_reading *reading, struct pm_fetcher *fetcher, size_t from,
                          size_t until, struct pm_buffer *out)
{
    enum { AT_A_TIME = 1 << 16 };
    struct pm_subject *subject = fetcher->subject;
    PM_ASSERT(from <= until && until <= pm_reading_length(reading, pm_fetched_size(fetcher)));
    PM_TRY(pm_buffer_reset(out, until - from));
    if (until - from > AT_A_TIME)
        pm_buffer_ask_for_huge_pages(out);
    for (size_t count; from < until; from += count) {
        const uint8_t *letters;
        count = pm_min(until - from, AT_A_TIME);
        PM_TRY(fetch(fetcher,
                     pm_reading_place(reading, pm_fetched_size(fetcher), from, from + count),
                     &letters));
        make_letters(reading, out->host, letters, count, out->bytes + out->size);
        out->size += count;
        PM_TRY(pm_meter_spend(&subject->meter, count));
    }
    return PM_OK;
}
