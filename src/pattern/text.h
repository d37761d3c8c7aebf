/* A text that is being searched, in memory or in a store, and the letters of its hits. */
#ifndef PM_PATTERN_TEXT_H
#define PM_PATTERN_TEXT_H

#include "base/buffer.h"
#include "pattern/matcher.h"
#include "pattern/options.h"

struct pm_text {
    pm_bytes bytes; /* `data` is NULL if they are in `store` */
    struct pm_store store;
    pm_unit unit;
    size_t letters;           /* 0 until pm_text_length has counted them */
    struct pm_buffer excerpt; /* the letters last cut out, if they had to be copied */
};

static inline void pm_text_set(struct pm_text *text, pm_bytes bytes)
{
    text->bytes = bytes;
    text->letters = 0;
}

/* In letters. They are counted only once. */
size_t pm_text_length(struct pm_text *text);

/* Appends bytes of the text to `out`. Offsets beyond its end go round to its start. */
pm_status pm_text_copy(const struct pm_text *text, size_t from, size_t until,
                       struct pm_buffer *out);

/* As pm_scan_letters. */
pm_status pm_text_excerpt(struct pm_text *text, const struct pm_options *options, const pm_hit *hit,
                          pm_part part, pm_bytes *letters);

#endif
