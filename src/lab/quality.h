/* Quality values: Phred scores, each written as the character 33 above it. */
#ifndef PM_LAB_QUALITY_H
#define PM_LAB_QUALITY_H

#include "base/message.h"

enum { PM_HIGHEST_QUALITY = '~' - '!' };

/* How many values are left once the poor end is cut off, by BWA's rule as cutadapt has it. */
size_t pm_good_prefix(pm_bytes qual, size_t cutoff);

/* The Phred score of the mean chance of error; 0 if there are no values, as in seqkit. */
pm_status pm_mean_quality(pm_bytes qual, double *score, pm_error *error);

#endif
