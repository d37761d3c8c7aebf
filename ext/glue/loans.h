/* The scans that a digest or a PCR has borrowed from the connection's cache. They are kept from one
 * call to the next, for as long as the arguments that they follow from stay the same. */
#ifndef PM_EXT_GLUE_LOANS_H
#define PM_EXT_GLUE_LOANS_H

#include "glue/cache.h"
#include "glue/values.h"
#include "lab/template.h"

struct pm_loans {
    struct pm_lender lender;
    struct pm_cache *cache;
    struct pm_buffer scans;
    struct pm_buffer purpose; /* the arguments, each after its size */
};

struct pm_loans pm_loans_new(const struct pm_connection *connection);
void pm_loans_free(struct pm_loans *loans);

bool pm_loans_serve(const struct pm_loans *loans, const struct pm_value *arguments, size_t count);

/* The nanoseconds that all the scans would take over a text. */
uint64_t pm_loans_time(const struct pm_loans *loans, size_t letters);

/* Gives all scans back, and notes the arguments for which the next are borrowed. */
pm_status pm_loans_renew(struct pm_loans *loans, const struct pm_value *arguments, size_t count);

#endif
