/* The joint matcher of `regex`, with `translate` or without. */
#ifndef PM_REGEX_REGEX_H
#define PM_REGEX_REGEX_H

#include "pattern/matcher.h"
#include "pattern/options.h"

/* Under `dna` or `protein` the matcher takes each byte for a letter, whatever `unit` is. */
pm_status pm_regex_compile(struct pm_arena *arena, pm_bytes pattern,
                           const struct pm_options *options, pm_unit unit,
                           const struct pm_matcher **matcher, pm_error *error);

#endif
