/* A regular expression as a row of items. PCRE2 parses it and says where each item lies, so all
 * that is read here is what kind an item is, and how often it is repeated. */
#ifndef PM_REGEX_ITEMS_H
#define PM_REGEX_ITEMS_H

#include "base/arena.h"
#include "pattern/alphabet.h"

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

/* Whether PCRE2 may pass over very many letters for this item, and count that as one step. */
static inline bool pm_item_may_sweep(const struct pm_item *item)
{
    enum { MANY = 1000 };
    return item->kind == PM_ITEM_REFERENCE ||
           (item->kind <= PM_ITEM_NUMBERED && (item->is_lazy ? item->least : item->most) > MANY);
}

#endif
