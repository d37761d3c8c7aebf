/* The naive search: every window, left to right. */
#include "engine/published/window.h"

struct no_tables {
    char unused; /* C has no empty struct */
};

static pm_status prepare(const struct pm_request *request, struct no_tables *tables)
{
    (void)request, (void)tables;
    return PM_OK;
}

PM_ALWAYS_INLINE bool naive_step(const struct no_tables *tables, struct pm_window *window)
{
    (void)tables;
    bool matched = pm_agrees_between(window, 0, window->length);
    window->start++;
    return matched;
}

PM_DEFINE_ALGORITHM(naive, no_tables, prepare)
