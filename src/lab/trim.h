/* Trims reads as cutadapt does: by quality, then a 5' adapter, then a 3' adapter. */
#ifndef PM_LAB_TRIM_H
#define PM_LAB_TRIM_H

#include "base/message.h"

enum { PM_ADAPTER5, PM_ADAPTER3 };

struct pm_trimmer;

/* `words` are those of the manual's pm_trim. */
pm_status pm_trimmer_new(const pm_host *host, pm_bytes words, struct pm_trimmer **trimmer,
                         pm_error *error);
void pm_trimmer_free(struct pm_trimmer *trimmer);
size_t pm_trimmer_footprint(const struct pm_trimmer *trimmer);

struct pm_trimmed {
    size_t from, until;  /* the letters that are kept */
    size_t distances[2]; /* of either adapter; SIZE_MAX if none was found */
};

/* `qual` is NULL for a read without quality values. */
pm_status pm_trim(struct pm_trimmer *trimmer, pm_bytes seq, const pm_bytes *qual,
                  struct pm_trimmed *trimmed, pm_error *error);

#endif
