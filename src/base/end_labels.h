/* The labels 5'- and -3' at the ends of an oligo. */
#ifndef PM_BASE_END_LABELS_H
#define PM_BASE_END_LABELS_H

#include "base/common.h"

enum pm_end_label { PM_LABEL_5, PM_LABEL_3 };

/* Removes 5'- from the start of `text`, or -3' from its end. Returns whether it was there. */
bool pm_take_end_label(pm_bytes *text, enum pm_end_label side);

/* Whether 5' or 3' occurs anywhere in `text`. */
bool pm_has_end_label(pm_bytes text);

/* Whether `text` is a prime and nothing else. */
bool pm_is_prime(pm_bytes text);

/* Removes a dash of any kind from the start of `text`. Returns whether there was one. */
bool pm_take_dash(pm_bytes *text);

#endif
