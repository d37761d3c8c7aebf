/* The letters of a hit, from any view of its text. */
#ifndef PM_SEARCH_EXCERPT_H
#define PM_SEARCH_EXCERPT_H

#include "search/view.h"

/* What pm_scan_letters needs to know of a search. */
struct pm_excerpt {
    const struct pm_view *view;
    const struct pm_options *options;
    pm_unit unit;
    size_t *letters_in_circle;
    struct pm_buffer *room;
};

pm_status pm_excerpt_letters(const struct pm_excerpt *excerpt, const pm_hit *hit, pm_part part,
                             pm_bytes *letters);

#endif
