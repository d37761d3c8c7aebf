/* What the files of the regex engine share. */
#ifndef PM_REGEX_INTERNAL_H
#define PM_REGEX_INTERNAL_H

#include "engine/regex/regex.h"
#include "pattern/prefilter.h"
#include "pattern/reading.h"

/* ---- library.c: the wrapper of PCRE2 ---- */

enum {
    PM_PROGRAM_UTF8 = 1,
    PM_PROGRAM_ANY_CASE = 2,
    PM_PROGRAM_EXTENDED = 4,      /* white space is ignored */
    PM_PROGRAM_CALLOUTS = 8,      /* a callout precedes each item */
    PM_PROGRAM_ANCHORED = 16,     /* it is tried at one start at a time */
    PM_PROGRAM_NO_START_OPT = 32, /* PCRE2's start-of-match optimisations are off */
    PM_PROGRAM_JIT = 64,          /* it is compiled to machine code, if possible */
};

struct pm_program {
    void *code; /* a pcre2_code */
    bool has_jit, is_anchored;
    bool may_reset;       /* it may hold \K, so a match may start later than its attempt began */
    uint32_t look_behind; /* characters in its longest look-behind, not counting nested ones */
};

/* The program lasts as long as the arena. In a build without PCRE2 this fails with a message. */
pm_status pm_program_compile(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                             const struct pm_program **program, pm_error *error);

/* For a program with callouts: sets `sizes[i]` for each item that starts at byte i of the pattern.
 * An item runs up to the next, so it includes its quantifier and any comment. `sizes` needs one
 * more entry than the pattern has bytes, since PCRE2 can give the end a size too. Gives PM_INVALID
 * if the user wrote a callout, and PM_DONE if a PCRE2 bug in UTF-8 mode prevents the listing. */
pm_status pm_program_list_items(const struct pm_program *program, uint32_t *sizes);

/* The memory in which programs run: PCRE2's match context, match data and stack. */
struct pm_runner;

enum { PM_LARGEST_REGEX_STACK = 1 << 30 }; /* bytes */

/* NULL if there is no memory. A program with callouts spends on the meter as it runs. */
struct pm_runner *pm_runner_new(struct pm_meter *meter);
void pm_runner_free(struct pm_runner *runner);

/* Frees the stack that a long match has needed. */
void pm_runner_shrink(struct pm_runner *runner);

/* A search for the first match that is not empty. */
struct pm_attempt {
    pm_bytes text;      /* valid UTF-8, if the program is for that */
    bool is_cut;        /* more text follows, so partial matches are reported */
    size_t from, until; /* the starts to try */
    uint32_t steps;     /* PCRE2's match limit, for each start */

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

/* ---- items.c: an expression as a list of atoms, brackets and bars ---- */

#define PM_ENDLESS SIZE_MAX

struct pm_item {
    enum pm_item_kind {
        PM_ITEM_LITERAL,   /* one character, which stands for itself */
        PM_ITEM_ESCAPED,   /* a literal after a backslash */
        PM_ITEM_CLASS,     /* in brackets */
        PM_ITEM_ANY,       /* one character of some sort, as '.' and \d are */
        PM_ITEM_NUMBERED,  /* characters by their numbers or properties, and other rare escapes */
        PM_ITEM_REFERENCE, /* what a group has matched */
        PM_ITEM_CALL,      /* a group's pattern again */
        PM_ITEM_EMPTY,     /* an anchor, or a change of options */
        PM_ITEM_RESET,     /* \K */
        PM_ITEM_VERB,      /* \G, (*SKIP) and the like, which tie one attempt to the next */
        PM_ITEM_UNKNOWN,   /* newer syntax, as (?[...]) is, whose letters are no items */
        PM_ITEM_GROUP,     /* this and the next three open a group */
        PM_ITEM_CONDITION,
        PM_ITEM_LOOK_AHEAD,
        PM_ITEM_LOOK_BEHIND,
        PM_ITEM_BAR,
        PM_ITEM_CLOSING,
    } kind;
    size_t at, size;    /* bytes of the pattern, without the quantifier */
    size_t least, most; /* repeats; where in doubt, 0 and PM_ENDLESS */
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

/* The pattern must compile with these PM_PROGRAM_ flags. The items' `letters` are left empty. */
pm_status pm_items_read(struct pm_arena *arena, pm_bytes pattern, unsigned flags,
                        struct pm_items *items, pm_error *error);

/* ---- codes.c: the letters that each item matches ---- */

/* Fills in the items' `letters` for plain text. */
void pm_read_plain_letters(struct pm_items *items, bool is_utf8);

/* Fills in `letters` for `dna` or `protein`, and appends to `expression` the pattern with a class
 * for each IUPAC code. The result is for a text that pm_letters_fold has folded. */
pm_status pm_spell_out_codes(struct pm_arena *scratch, struct pm_items *items,
                             const struct pm_letters *alphabet, struct pm_buffer *expression,
                             pm_error *error);

/* ---- summary.c: static analysis of an expression ---- */

/* How matches start, and how far they reach. It may allow too much, but never too little. */
struct pm_regex_summary {
    uint64_t lengths; /* a bit for each possible length; bit PM_REGEX_PREFIX covers longer too */
    struct pm_letter_set at[PM_REGEX_PREFIX];

    /* An attempt reads any number of letters in `endless`, and up to `others` other letters. */
    struct pm_letter_set endless;
    size_t others;
};

/* Letters are bytes. `is_utf8` says that an item may match several. */
pm_status pm_regex_summarise(struct pm_arena *scratch, const struct pm_items *items, bool is_utf8,
                             struct pm_regex_summary *summary);

/* ---- expression.c: a compiled expression ---- */

struct pm_expression {
    const struct pm_program *program; /* for a text that is folded, if it is a sequence */
    pm_bytes pattern;                 /* of the program, with its codes spelt out */
    unsigned flags;
    bool may_sweep; /* one step may pass many letters, so steps do not bound its time */
    bool is_utf8;
    bool wants_all;
    bool needs_one_call; /* a verb ties its attempts together */
    size_t look_behind;  /* bytes before a start that may be read */

    struct pm_prefilter prefilter; /* of starts; without probes if none would pay */

    /* As in the summary, but `others` is SIZE_MAX if it gives no useful bound. */
    struct pm_letter_set endless;
    size_t others;
};

pm_status pm_expression_compile(struct pm_arena *arena, pm_bytes pattern,
                                const struct pm_options *options, pm_unit unit,
                                struct pm_expression *expression, pm_error *error);

/* Lists the items with the letters that they match in a text whose letters are bytes. */
pm_status pm_expression_read_for_ascii(struct pm_arena *arena, pm_bytes pattern,
                                       const struct pm_options *options, pm_unit unit,
                                       struct pm_items *items, pm_error *error);

static inline enum pm_text_kind pm_regex_text_kind(const struct pm_options *options)
{
    return options->has[PM_OPTION_DNA]       ? PM_LIKE_DNA
           : options->has[PM_OPTION_PROTEIN] ? PM_LIKE_PROTEIN
                                             : PM_LIKE_PROSE;
}

/* ---- forwards.c: a regex scan, which finds the matches in one reading from its start ---- */

/* What the regex scans of one text share. */
struct pm_regex_shared {
    const struct pm_expression *expression;
    struct pm_fetcher fetcher;
    struct pm_runner *runner;

    struct pm_arena arena; /* holds `with_callouts`; its host is set on first need */
    const struct pm_program *with_callouts; /* NULL if it is not needed, or too large */
};

/* All that a scan needs to resume. */
struct pm_regex_place {
    size_t next;       /* the first start that is not tried */
    size_t next_start; /* with `all`: the first start without a row; \K may put it after `next` */
};

struct pm_regex_scan {
    struct pm_regex_shared *shared;
    const struct pm_reading *reading;
    size_t length; /* of the reading */
    struct pm_regex_place place;

    struct pm_buffer buffer; /* the part of the reading at hand */
    size_t buffer_from;
    size_t ready_until; /* starts below this can be tried in the buffer; 0 forces a refill */
    bool holds_rest;    /* pm_regex_load_rest filled it */
    struct pm_attempt attempt;

    struct pm_subject seen; /* the buffer, for the prefilter */
    bool has_candidate;     /* `next` has passed the prefilter */
    struct pm_prefilter_scan prefilter;
    uint8_t scratch[2 * PM_WINDOWS_PER_COPY];
};

void pm_regex_begin(struct pm_regex_scan *scan, struct pm_regex_shared *shared,
                    const struct pm_reading *reading);

static inline void pm_regex_go_to(struct pm_regex_scan *scan, struct pm_regex_place place)
{
    scan->place = place;
    scan->ready_until = 0;
}

/* For a scan that will run to the end. Partial matching can double PCRE2's time, so where it would
 * be needed, this buffers the rest of a strand that is in memory, if there is room. */
pm_status pm_regex_load_rest(struct pm_regex_scan *scan);

/* Invalidates the buffer, and frees it if it is large. */
void pm_regex_drop_buffer(struct pm_regex_scan *scan);

/* Gives the next match that begins below `limit`, or PM_DONE. Its start may lie beyond that. */
pm_status pm_regex_next(struct pm_regex_scan *scan, size_t limit, struct pm_span *match);

/* Adds the number of remaining matches to `count`. */
pm_status pm_regex_count(struct pm_regex_scan *scan, uint64_t *count);

/* Gives a position that no match reaches if it begins before the scan's place. Gives PM_DONE if one
 * buffer's worth of letters has no such position. */
pm_status pm_regex_reach(struct pm_regex_scan *scan, size_t *position);

/* ---- backwards.c: the matches of a minus reading, the last first ---- */

/* The start of a section of the reading. */
struct pm_regex_mark {
    struct pm_regex_place place;
    size_t earlier_end; /* no match that began before it ends later */
};

struct pm_backwards {
    struct pm_regex_mark section; /* the one scanned last */
    struct pm_buffer marks;       /* pm_regex_mark: a stack of earlier sections */
    struct pm_buffer kept;        /* pm_entry: the end and start of each match, sorted */
    struct pm_buffer spare;
};

/* pm_regex_begin must have been called on `scan`. */
void pm_backwards_begin(struct pm_backwards *backwards, const struct pm_regex_scan *scan);

/* Gives the match that ends last, if that is after `limit`; or PM_DONE. */
pm_status pm_backwards_next(struct pm_backwards *backwards, struct pm_regex_scan *scan,
                            size_t limit, struct pm_span *match);

#endif
