/* Rough letter frequencies, from which filters choose their positions. They affect only speed. */
#ifndef PM_PATTERN_FREQUENCY_H
#define PM_PATTERN_FREQUENCY_H

#include "base/common.h"

enum pm_text_kind { PM_LIKE_DNA, PM_LIKE_PROTEIN, PM_LIKE_PROSE };

/* What a pattern of these letters is probably searched in. */
enum pm_text_kind pm_guess_text_kind(const uint8_t *letters, size_t size, bool any_case);

/* The share of such a text that is `byte`. */
double pm_frequency(enum pm_text_kind kind, uint8_t byte);

#endif
