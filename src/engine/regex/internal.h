/* What the files of the regex engine share. */
#ifndef PM_REGEX_INTERNAL_H
#define PM_REGEX_INTERNAL_H

#include "pattern/prefilter.h"
#include "pattern/reading.h"

/* ---- library.c: What we use of PCRE2. In a build without it, compiling fails with a message that
 * says so. */

enum {
    PM_PROGRAM_UTF8 = 1,
    PM_PROGRAM_ANY_CASE = 2,
    PM_PROGRAM_SPACED = 4,     /* white space is ignored */
    PM_PROGRAM_STEPPED = 8,    /* it tells of each item that it tries */
    PM_PROGRAM_ANCHORED = 16,  /* it is tried at one start at a time */
    PM_PROGRAM_UNGUARDED = 32, /* PCRE2 does not first look for a letter that it needs */
    PM_PROGRAM_NATIVE = 64,    /* it is worth turning into machine code */
};

struct pm_program {
    void *code; /* a pcre2_code */
    bool is_native, is_anchored;
    bool may_reset;       /* it may hold \K, so a match may start later than its attempt began */
    uint32_t look_behind; /* characters in its longest look-behind, not counting nested ones */
};

/* The program lasts as long as the arena. */
pm_status pm_program_compile(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                             const struct pm_program **program, pm_error *error);

/* For a program with callouts: sets `sizes[i]` for each item that starts at byte i of the pattern.
 * An item runs up to the next, so it includes its quantifier and any comment. `sizes` needs one
 * more entry than the pattern has bytes, since PCRE2 can give the end a size too. Gives PM_INVALID
 * if the user wrote a callout, and PM_DONE if a PCRE2 bug in UTF-8 mode prevents the listing. */
pm_status pm_program_list_items(const struct pm_program *program, uint32_t *sizes);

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

/* ---- items.c: A regular expression as a row of items. PCRE2 parses it and says where each item
 * lies, so all that is read here is what kind an item is, and how often it is repeated. */

#define PM_ENDLESS SIZE_MAX

struct pm_item {
    enum pm_item_kind {
        PM_ITEM_LITERAL,   /* one character, which stands for itself */
        PM_ITEM_ESCAPED,   /* the same after a backslash */
        PM_ITEM_CLASS,     /* in brackets */
        PM_ITEM_ANY,       /* one character of some sort, as '.' and \d are */
        PM_ITEM_NUMBERED,  /* characters by their numbers or properties, and other rare escapes */
        PM_ITEM_REFERENCE, /* what a group has matched */
        PM_ITEM_CALL,      /* a group's pattern again */
        PM_ITEM_EMPTY,     /* an anchor, or a change of options */
        PM_ITEM_RESET,     /* \K */
        PM_ITEM_VERB,      /* \G, (*SKIP) and the like, which tie one attempt to the next */
        PM_ITEM_UNKNOWN,   /* newer syntax, as (?[...]) is, whose letters are no items */
        PM_ITEM_GROUP,     /* these four open one */
        PM_ITEM_CONDITION,
        PM_ITEM_LOOK_AHEAD,
        PM_ITEM_LOOK_BEHIND,
        PM_ITEM_BAR,
        PM_ITEM_CLOSING,
    } kind;
    size_t at, size;    /* bytes of the pattern, without the quantifier */
    size_t least, most; /* times; where in doubt, 0 and PM_ENDLESS */
    bool is_lazy;
    bool is_quoted;               /* between \Q and \E */
    struct pm_letter_set letters; /* of the first four kinds: all that it may match, or more */
};

struct pm_items {
    pm_bytes pattern;
    struct pm_item *at;
    size_t count;
    size_t of_kind[PM_ITEM_CLOSING + 1]; /* how many there are */
};

/* The pattern must compile with these flags of a program. `letters` is left empty. */
pm_status pm_items_read(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                        struct pm_items *items, pm_error *error);

/* ---- codes.c: What the letters of a regular expression match. Under `dna` and `protein` they are
 * codes. The text is then folded, by pm_letters_fold, and the expression rewritten to match it as
 * it is. */

/* Fills in the items' `letters` for plain text. */
void pm_read_plain_letters(struct pm_items *items, bool is_utf8);

/* The same for a sequence, and appends the expression with a class for each code. */
pm_status pm_spell_out_codes(struct pm_arena *scratch, struct pm_items *items,
                             const struct pm_letters *alphabet, struct pm_buffer *expression,
                             pm_error *error);

/* ---- outline.c: What can be told of a regular expression's matches without running it. It errs
 * towards allowing more, and only spares work. */

enum { PM_OUTLINED = 24 }; /* letters at the start of a match: a guide and its PAM */

struct pm_outline {
    uint64_t lengths; /* a bit for each that a match may have; PM_OUTLINED stands for longer too */
    struct pm_letter_set at[PM_OUTLINED];

    /* An attempt passes any number of `endless` letters, and up to `others` others. */
    struct pm_letter_set endless;
    size_t others;
};

/* Letters are bytes. `is_utf8` says that an item may match several. */
pm_status pm_outline_of(struct pm_arena *scratch, const struct pm_items *items, bool is_utf8,
                        struct pm_outline *outline);

/* ---- expression.c: A regular expression, compiled. */

struct pm_expression {
    const struct pm_program *program; /* for a text that is folded, if it is a sequence */
    pm_bytes source;                  /* of that */
    unsigned flags;
    bool may_sweep; /* its steps don't bound its time */
    bool is_utf8;
    bool wants_all;
    bool is_indivisible; /* its attempts are tied, so one call must make them all */
    size_t look_behind;  /* bytes before a start that may be read */

    struct pm_prefilter prefilter; /* of starts; without probes if none would pay */

    /* An attempt passes up to `others` letters that are not `endless`. SIZE_MAX if that is no
     * help. */
    struct pm_letter_set endless;
    size_t others;
};

pm_status pm_expression_compile(struct pm_arena *arena, pm_bytes pattern,
                                const struct pm_options *options, pm_unit unit,
                                struct pm_expression *expression, pm_error *error);

/* ---- hunt.c: A hunt finds the matches of an expression in one reading of a text, from its start
 * onwards. */

/* What the hunts of one scan share. */
struct pm_hunting {
    const struct pm_expression *expression;
    struct pm_supply supply;
    struct pm_runner *runner;

    struct pm_arena arena;            /* of the next; it has a host once that was asked for */
    const struct pm_program *stepped; /* the expression again; NULL if that would be too large */
};

/* All that a hunt needs to go on from where it was. */
struct pm_hunt_place {
    size_t next;       /* the first start that is not tried */
    size_t next_start; /* with `all`: the first that has no row; \K may put it ahead of that */
};

struct pm_hunt {
    struct pm_hunting *hunting;
    const struct pm_reading *reading;
    size_t length; /* of the reading */
    struct pm_hunt_place place;

    struct pm_buffer window; /* the part of the reading at hand */
    size_t window_from;
    size_t ready_until; /* the starts that can be tried in it; 0 if there is none */
    bool holds_rest;    /* of the reading, on purpose */
    struct pm_attempt attempt;

    struct pm_subject seen; /* the window, for the prefilter */
    bool has_candidate;     /* `next` has passed the prefilter */
    struct pm_prefilter_scan prefilter;
    uint8_t scratch[2 * PM_WINDOWS_PER_COPY];
};

void pm_hunt_begin(struct pm_hunt *hunt, struct pm_hunting *hunting,
                   const struct pm_reading *reading);

static inline void pm_hunt_go_to(struct pm_hunt *hunt, struct pm_hunt_place place)
{
    hunt->place = place;
    hunt->ready_until = 0;
}

/* For a hunt that will go to the end at once. Watching for a window's end can double PCRE2's time,
 * so where it would have to, this copies the rest of a strand in memory, if there is room. */
pm_status pm_hunt_take_rest(struct pm_hunt *hunt);

/* Frees it if it is large. */
void pm_hunt_drop_window(struct pm_hunt *hunt);

/* Gives the next match that begins below `limit`, or PM_DONE. Its start may lie beyond that. */
pm_status pm_hunt_next(struct pm_hunt *hunt, size_t limit, struct pm_span *match);

/* Adds the number of all that are left. */
pm_status pm_hunt_count(struct pm_hunt *hunt, uint64_t *count);

/* Gives a position that no match reaches if it begins before the hunt's place; or PM_DONE, if there
 * is none near. */
pm_status pm_hunt_reach(struct pm_hunt *hunt, size_t *position);

/* ---- backwards.c: The matches of a minus reading, the last first, which is their order on the
 * forward strand.
 *
 * A hunt only goes forwards, so the reading is cut into pieces, and the matches of one piece are
 * kept at a time. A piece starts where a hunt is known to come by. If the expression's matches are
 * of limited reach, such a place is found near the end. Otherwise one hunt goes all the way first,
 * and leaves a mark each time that it has found as many matches as may be kept. */

struct pm_piece_mark {
    struct pm_hunt_place place;
    size_t earlier_end; /* no match that began before it ends later */
};

struct pm_backwards {
    struct pm_piece_mark piece; /* the start of the one last hunted */
    struct pm_buffer marks;     /* of some earlier ones */
    struct pm_buffer kept;      /* pm_entry: the end and start of each match, sorted */
    struct pm_buffer spare;
};

/* The hunt has been begun. */
void pm_backwards_begin(struct pm_backwards *backwards, const struct pm_hunt *hunt);

/* Gives the match that ends last, if that is after `limit`; or PM_DONE. */
pm_status pm_backwards_next(struct pm_backwards *backwards, struct pm_hunt *hunt, size_t limit,
                            struct pm_span *match);

#endif
