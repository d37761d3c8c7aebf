/* Recognising the words that users type, and guessing what a misspelt one was meant to be. */
#ifndef PM_BASE_SPELLING_H
#define PM_BASE_SPELLING_H

#include "base/common.h"

/* Whether `typed` is the lower-case `name`, in any case. */
bool pm_spells(pm_bytes typed, const char *name);

struct pm_speller {
    pm_bytes typed;
    const char *nearest; /* NULL until a name is near enough */
    size_t distance;     /* a name must be nearer than this to become the nearest */
};

struct pm_speller pm_speller_for(pm_bytes typed);
void pm_speller_consider(struct pm_speller *speller, const char *name);

/* Whether the text spells one of the words, which are in lower case with spaces between them. */
bool pm_is_one_of(pm_bytes text, const char *words);

#endif
