/* The literal engine: exact search for one string of bytes. */
#ifndef PM_LITERAL_LITERAL_H
#define PM_LITERAL_LITERAL_H

#include "pattern/matcher.h"

/* `fold` is NULL, or 256 bytes in the arena that map equal ASCII letters to one of them. */
pm_status pm_literal_compile(struct pm_arena *arena, pm_bytes letters, const uint8_t *fold,
                             const struct pm_matcher **matcher);

#endif
