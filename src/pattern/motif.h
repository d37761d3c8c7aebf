/* The one form to which every pattern but a literal is reduced: a row of letter sets, each with the
 * number of times that it is to occur. */
#ifndef PM_PATTERN_MOTIF_H
#define PM_PATTERN_MOTIF_H

#include "pattern/alphabet.h"
#include "pattern/budget.h"
#include "pattern/frequency.h"
#include "pattern/matcher.h"
#include "pattern/narrowing.h"

enum { PM_LONGEST_MOTIF = 100000, PM_MOST_GAPS = 1000 };

struct pm_element {
    struct pm_letter_set set;
    uint32_t least, most;
    uint16_t code;    /* tells apart the characters that narrow to one byte; see narrowing.h */
    uint8_t or_edges; /* the ends of the text that may stand for it, as in [G>] */
};

struct pm_motif {
    struct pm_element *elements; /* neighbours with equal letters are merged */
    size_t count;
    size_t shortest, longest; /* of an exact hit */
    uint8_t anchors;          /* the ends of the text that a hit must touch */

    struct pm_budget budget;
    size_t exact_head, exact_tail;         /* letters that allow no error */
    size_t fewest_at_start, fewest_at_end; /* letters of a partial hit there; 0 for none */
    bool is_mirrored;                      /* its hits are those of the minus strand */
    bool wants_all;                        /* every start and end, not the greedy ones */
    bool wants_enclosed;                   /* a greedy hit too that lies within an earlier one */
    enum pm_text_kind kind;                /* of the texts that it is probably for */
    const struct pm_narrowing *narrowing;  /* NULL if a text's bytes can be searched as they are */
};

/* Appends an element, or merges it with the last. `motif->elements` must have room for it. */
pm_status pm_motif_append(struct pm_motif *motif, const struct pm_element *element,
                          pm_error *error);

/* Whether the exact ends of a pattern of this length leave no place for an error. A gap may lie
 * between the two, or between one and the anchor beyond it. */
static inline bool pm_ends_forbid_errors(size_t head, size_t tail, size_t length, bool has_gaps,
                                         bool is_anchored)
{
    return head + tail > length ||
           (head + tail == length && !(has_gaps && (is_anchored || (head && tail))));
}

/* The motif whose hits are the minus hits of `plus`. */
pm_status pm_motif_mirror(struct pm_arena *arena, const struct pm_motif *plus,
                          struct pm_motif *minus);
bool pm_motifs_equal(const struct pm_motif *a, const struct pm_motif *b);

/* Whether the rows of a search with gaps are chosen by their starts, and not by their ends. */
static inline bool pm_goes_by_starts(const struct pm_motif *motif)
{
    bool has_head = motif->exact_head > 0, has_tail = motif->exact_tail > 0;
    return has_head != has_tail ? has_head : motif->is_mirrored;
}

static inline bool pm_motif_touches_edges(const struct pm_motif *motif)
{
    return motif->anchors || motif->elements[0].or_edges ||
           motif->elements[motif->count - 1].or_edges;
}

/* A factor: consecutive letters that every hit has, and how far into the hit they may start. */
struct pm_factor {
    const struct pm_element *const *at; /* by position */
    size_t length;
    size_t earliest, latest;
};

/* The motif's most selective factor: all of it, if its length is fixed. */
pm_status pm_motif_factor(struct pm_arena *arena, const struct pm_motif *motif,
                          struct pm_factor *factor);

static inline bool pm_accepts(const struct pm_element *element, const struct pm_subject *subject,
                              size_t position)
{
    return pm_letter_set_has(&element->set, subject->bytes[position]) &&
           (!subject->codes || subject->codes[position] == element->code);
}

/* Reads a pattern as the options say, and checks that they suit it. */
pm_status pm_motif_read(struct pm_arena *arena, pm_bytes pattern, const struct pm_options *options,
                        pm_unit unit, struct pm_motif *motif, pm_error *error);

/* Parses a pattern in PROSITE's syntax, and appends its elements to `motif`. */
pm_status pm_prosite_read(pm_bytes pattern, const struct pm_letters *letters,
                          struct pm_motif *motif, pm_error *error);

#endif
