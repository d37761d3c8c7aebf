/* Orders the hits of a matcher that finds them out of order. The matcher gathers all hits of a
 * batch of starts, which are then sorted. Where hits are dense, batches shrink to bound memory. */
#ifndef PM_PATTERN_BATCHES_H
#define PM_PATTERN_BATCHES_H

#include "pattern/found.h"

enum { PM_MOST_GATHERED = 1 << 16 };

struct pm_batches {
    size_t from, until; /* the starts of the present batch */
    size_t size;        /* of the next batch */
    struct pm_found_list found;
};

static inline void pm_batches_rewind(struct pm_batches *batches, const pm_host *host)
{
    batches->found.hits.host = host;
    pm_found_clear(&batches->found);
    batches->until = 0;
    batches->size = SIZE_MAX;
}

static inline bool pm_batch_is_crowded(const struct pm_batches *batches)
{
    return pm_found_count(&batches->found) >= PM_MOST_GATHERED &&
           batches->until - batches->from > 1;
}

/* Adds the hits of the present batch to `found`. If the batch is crowded it may give PM_DONE, and
 * is then called again for a smaller batch. */
typedef pm_status pm_gather(void *context);

/* As pm_next_span. A batch has up to `largest` starts. */
PM_ALWAYS_INLINE pm_status pm_batches_next(struct pm_batches *batches, struct pm_subject *subject,
                                           size_t largest, pm_gather *gather, void *context,
                                           struct pm_span *hit)
{
    while (!pm_found_take(&batches->found, SIZE_MAX, hit)) {
        if (batches->until >= subject->chunk_end)
            return PM_DONE;
        size_t starts = pm_min(batches->size, largest);
        pm_status status;
        batches->from = batches->until;
        do {
            batches->until = pm_min(batches->from + starts, subject->chunk_end);
            pm_found_clear(&batches->found);
            status = gather(context);
            starts = status == PM_DONE ? (batches->until - batches->from + 3) / 4 : starts;
        } while (status == PM_DONE);
        PM_TRY(status);
        bool is_sparse = pm_found_count(&batches->found) < PM_MOST_GATHERED / 4;
        batches->size = is_sparse ? 2 * starts : starts;
        PM_TRY(pm_found_sort(&batches->found, &subject->meter));
    }
    return PM_OK;
}

#endif
