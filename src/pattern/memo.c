/* What a matcher has built over a text, kept for the next search of it. */
#include "pm.h"

void pm_memo_clear(pm_memo *memo)
{
    if (memo->contents)
        memo->free(memo->contents);
    *memo = (pm_memo){0};
}
