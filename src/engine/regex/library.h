/* What we use of PCRE2. In a build without it, compiling fails with a message that says so. */
#ifndef PM_REGEX_LIBRARY_H
#define PM_REGEX_LIBRARY_H

#include "base/arena.h"
#include "base/message.h"

enum {
    PM_PROGRAM_UTF8 = 1,
    PM_PROGRAM_ANY_CASE = 2,
    PM_PROGRAM_SPACED = 4,     /* white space is ignored */
    PM_PROGRAM_STEPPED = 8,    /* it tells of each item that it tries */
    PM_PROGRAM_ANCHORED = 16,  /* it is tried at one start at a time */
    PM_PROGRAM_UNGUARDED = 32, /* PCRE2 does not first look for a letter that it needs */
    PM_PROGRAM_NATIVE = 64,    /* it is worth turning into machine code */
};

struct pm_program;

/* The program lasts as long as the arena. */
pm_status pm_program_compile(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                             const struct pm_program **program, pm_error *error);

/* False where a fault of PCRE2 rules the next function out. That happens only in UTF-8. */
bool pm_program_can_list_items(const struct pm_program *program);

/* Of a stepped program: sets `sizes[i]` for each item that starts at byte i of the pattern. An item
 * runs up to the next, so it holds its quantifier and any comment. `sizes` needs one more entry
 * than the pattern has bytes, since PCRE2 gives the end a size after a setting that changes
 * nothing. False if the pattern has callouts of its own, which blur where items start. */
bool pm_program_list_items(const struct pm_program *program, uint32_t *sizes);

/* The characters of its longest look-behind, not counting those within it. */
size_t pm_program_look_behind(const struct pm_program *program);

/* The memory in which programs run. */
struct pm_runner;

enum { PM_LARGEST_REGEX_STACK = 1 << 30 }; /* bytes */

/* NULL if there is no memory. A stepped program spends on the meter. */
struct pm_runner *pm_runner_new(struct pm_meter *meter);
void pm_runner_free(struct pm_runner *runner);

/* Gives back what a long match has made it take. */
void pm_runner_shrink(struct pm_runner *runner);

/* A search for the first match that is not empty. */
struct pm_attempt {
    pm_bytes text;      /* valid UTF-8, if the program is for that */
    bool is_cut;        /* the text goes on */
    size_t from, until; /* the starts to try */
    uint32_t steps;     /* that each of them may take */

    enum {
        PM_NO_MATCH,
        PM_MATCH,
        PM_NEEDS_MORE_TEXT,
        PM_NEEDS_MORE_STEPS,
        PM_NEEDS_MORE_STACK
    } outcome;
    size_t began;      /* the start that matched, or needs more text */
    size_t start, end; /* of the match; after \K it starts later than it began */
};

pm_status pm_runner_run(struct pm_runner *runner, const struct pm_program *program,
                        struct pm_attempt *attempt, pm_error *error);

#endif
