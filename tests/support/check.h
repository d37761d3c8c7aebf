/* What the C tests share: a tally, seeded random input, and texts between guard pages. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include "base/common.h"

/* Counts one test, and prints its name if it failed. */
void check(bool passed, const char *name_format, ...) PM_PRINTF(2);

/* Prints the closing line and gives the exit status. */
int finish_checks(void);

/* For set-up that cannot go on if it fails. */
_Noreturn void give_up(const char *what);

static inline void require(bool holds, const char *what)
{
    if (!holds)
        give_up(what);
}

/* One host for each instruction set that this CPU runs, and for AVX-512 anywhere but in
 * WebAssembly. Returns how many. */
enum { MOST_HOSTS = 6 };
size_t hosts_to_test(pm_host hosts[MOST_HOSTS]);

/* Of so many rounds, those to run. Sanitizers are too slow for all. */
static inline size_t rounds_of(size_t rounds)
{
#if defined(PM_SANITIZED)
    rounds = (rounds + 5) / 6;
#endif
    return rounds;
}

/* The same sequence in every run. */
size_t random_below(size_t limit);
size_t random_between(size_t least, size_t most);
#define RANDOM_ITEM(array) ((array)[random_below(PM_COUNT_OF(array))])

/* Letters of `alphabet`, or any bytes if that is empty. */
void fill_random(uint8_t *text, size_t size, const char *alphabet);

/* A random unit of `period` letters, repeated, then `flaws` letters drawn anew. */
void fill_periodic(uint8_t *text, size_t size, const char *alphabet, size_t period, size_t flaws);

/* Mostly a piece of the text, often from its very end, and sometimes with one letter changed. */
void draw_pattern(uint8_t *pattern, size_t length, pm_bytes text, const char *alphabet);

/* A read-only copy that begins or ends, at random, against a page that may not be read.
 * It lasts until the next call. */
pm_bytes guarded_copy(pm_bytes text);

#endif
