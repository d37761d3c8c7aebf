/* The marks 5'- and -3' at the ends of an oligo. Word processors turn their primes and dashes into
 * many others, in UTF-8 or Windows-1252. The dash may be missing, and spaces may surround it. */
#ifndef PM_IO_PRIMES_H
#define PM_IO_PRIMES_H

#include "base/common.h"

/* Each takes its mark off the start or the end of `text`, and says whether it was there. */
bool pm_take_five_prime(pm_bytes *text);
bool pm_take_three_prime(pm_bytes *text);

/* Whether 5' or 3' stands anywhere in it. */
bool pm_has_end_mark(pm_bytes text);

bool pm_is_prime(pm_bytes text);

#endif
