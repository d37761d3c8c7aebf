/* A view makes a text into a subject where its bytes will not do as they are: UTF-8 is narrowed to
 * a byte a character, a circle is continued past its origin, and a stored text is fetched a part at
 * a time. */
#ifndef PM_SEARCH_VIEW_H
#define PM_SEARCH_VIEW_H

#include "base/buffer.h"
#include "search/pattern.h"

struct pm_view {
    const struct pm_text *text;
    size_t length; /* of one round of the text, in the matchers' letters */
    enum { PM_VIEW_DIRECT, PM_VIEW_UNOPENED, PM_VIEW_NARROWED, PM_VIEW_BUFFERED } kind;
    struct pm_buffer bytes, codes; /* the narrowed text, or the part at hand */
    size_t buffer_from;
};

/* Settles the view's kind and length, and the subject's size. */
pm_status pm_view_open(struct pm_view *view, const pm_pattern *pattern, struct pm_subject *subject);

/* Makes readable all that a matcher may need for hits that start from `from` up to the chunk's end.
 */
pm_status pm_view_cover(struct pm_view *view, const pm_pattern *pattern, struct pm_subject *subject,
                        size_t from);

#endif
