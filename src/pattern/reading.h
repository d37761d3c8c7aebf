/* A reading is a text as one strand or one frame of it reads. Its letters are made when they are
 * needed, a part at a time, and counted from its own start: on the minus strand, the text's end. */
#ifndef PM_PATTERN_READING_H
#define PM_PATTERN_READING_H

#include "pattern/matcher.h"
#include "pattern/options.h"

enum { PM_MOST_READINGS = 6 };

struct pm_reading {
    bool is_minus;
    const char *code; /* the genetic code of a frame; NULL for a strand */
    size_t skipped;   /* bases before the first codon */

    /* Optional: maps each letter. For the untranslated minus strand it must also complement. */
    const uint8_t *recoding;
};

/* Lists the readings that the options ask for, without recodings, and gives their number. */
size_t pm_readings_for(const struct pm_options *options,
                       struct pm_reading readings[PM_MOST_READINGS]);

/* How many of the text's letters make one of the reading. */
static inline size_t pm_reading_step(const struct pm_reading *reading)
{
    return reading->code ? 3 : 1;
}

static inline size_t pm_reading_length(const struct pm_reading *reading, size_t text_size)
{
    size_t size = pm_sub_sat(text_size, reading->skipped);
    return reading->code ? size / 3 : size;
}

/* Where a part of the reading lies in the text. */
static inline struct pm_span pm_reading_place(const struct pm_reading *reading, size_t text_size,
                                              size_t from, size_t until)
{
    size_t start = reading->skipped + from * pm_reading_step(reading),
           end = reading->skipped + until * pm_reading_step(reading);
    return reading->is_minus ? (struct pm_span){text_size - end, .end = text_size - start}
                             : (struct pm_span){start, .end = end};
}

/* The offset in the reading that divides the letters that start before `position` of the text from
 * the rest. On the minus strand the rest come first. */
static inline size_t pm_reading_border(const struct pm_reading *reading, size_t text_size,
                                       size_t position)
{
    size_t after = text_size - position, step = pm_reading_step(reading);
    return pm_min(pm_reading_length(reading, reading->is_minus ? after : position + step - 1),
                  pm_reading_length(reading, text_size));
}

/* Gets a subject's letters for readings. It caches the last read of a store, for the next frame. */
struct pm_fetcher {
    struct pm_subject *subject;
    struct pm_buffer fetched;
    size_t fetched_from;
    size_t circle; /* if not 0, the subject's length; readings then go three times round it */
};

static inline size_t pm_fetched_size(const struct pm_fetcher *fetcher)
{
    return fetcher->circle ? 3 * fetcher->circle : fetcher->subject->size;
}

static inline void pm_fetcher_rewind(struct pm_fetcher *fetcher, const pm_host *host)
{
    fetcher->fetched.host = host;
    fetcher->fetched.size = 0;
}

/* Replaces the contents of `out` with a part of the reading. */
pm_status pm_reading_copy(const struct pm_reading *reading, struct pm_fetcher *fetcher, size_t from,
                          size_t until, struct pm_buffer *out);

#endif
