/* A reading is a text as one strand or one frame of it reads. Its letters are made when they are
 * needed, a part at a time, and counted from its own start: on the minus strand, the text's end. */
#ifndef PM_PATTERN_READING_H
#define PM_PATTERN_READING_H

#include "pattern/matcher.h"
#include "pattern/options.h"

enum { PM_MOST_READINGS = 6 };

struct pm_reading {
    bool is_minus;
    const char *code; /* the genetic one, if it is a frame */
    size_t skipped;   /* bases before the first codon */

    /* Optional: what each letter becomes. Off a frame, the minus strand's must complement it. */
    const uint8_t *recoding;
};

/* Lists those that the options ask for, without recodings, and gives their number. */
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

/* Divides the reading between the letters that start before `position` of the text, and the others.
 * On the minus strand the others come first. */
static inline size_t pm_reading_border(const struct pm_reading *reading, size_t text_size,
                                       size_t position)
{
    size_t after = text_size - position, step = pm_reading_step(reading);
    return pm_min(pm_reading_length(reading, reading->is_minus ? after : position + step - 1),
                  pm_reading_length(reading, text_size));
}

/* Where readings get their letters. It keeps what it last fetched from a store, for the next
 * frame. */
struct pm_supply {
    struct pm_subject *subject;
    struct pm_buffer fetched;
    size_t fetched_from;
};

static inline void pm_supply_rewind(struct pm_supply *supply, const pm_host *host)
{
    supply->fetched.host = host;
    supply->fetched.size = 0;
}

/* Replaces the contents of `out` with a part of the reading. */
pm_status pm_reading_copy(const struct pm_reading *reading, struct pm_supply *supply, size_t from,
                          size_t until, struct pm_buffer *out);

#endif
