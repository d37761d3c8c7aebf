/* What the words of the `algo` argument say. search/words.c parses them. */
#ifndef PM_PATTERN_OPTIONS_H
#define PM_PATTERN_OPTIONS_H

#include "base/message.h"

enum pm_option {
    PM_OPTION_AUTO,
    PM_OPTION_NOCASE,
    PM_OPTION_NOOVERLAP,
    PM_OPTION_BEST, /* its value is 1 for `best=locus` */
    PM_OPTION_FLANK,
    PM_OPTION_ALGORITHM, /* `order=`, or a name from pm_algorithms */
    PM_OPTION_DNA,
    PM_OPTION_STRAND,
    PM_OPTION_PROTEIN,
    PM_OPTION_IL,
    PM_OPTION_WILD,
    PM_OPTION_PROSITE,
    PM_OPTION_ALL,
    PM_OPTION_MISMATCHES,
    PM_OPTION_EXACT5,
    PM_OPTION_EXACT3,
    PM_OPTION_EDITS,
    PM_OPTION_GAPS,
    PM_OPTION_AT,
    PM_OPTION_PARTIAL5,
    PM_OPTION_PARTIAL3,
    PM_OPTION_CIRCULAR,
    PM_OPTION_TRANSLATE,
    PM_OPTION_CODE,
    PM_OPTION_REGEX,
    PM_OPTION_MATRIX,
    PM_OPTION_PSEUDO, /* these four, the numbers of a matrix, must stay side by side */
    PM_OPTION_GC,
    PM_OPTION_P,
    PM_OPTION_SCORE,
    PM_OPTION_LONGEST,
    PM_OPTION_ANNEAL,
    PM_OPTION_COUNT
};

/* A list of options is an array with an entry for each, as in {PM_LIST(DNA), PM_LIST(WILD)}. */
#define PM_LIST(option) [PM_OPTION_##option] = true

/* The ends of the text, as bits. They are the value of `at=`. */
enum { PM_TEXT_START = 1, PM_TEXT_END = 2 };

static inline uint8_t pm_mirror_ends(size_t ends)
{
    return (ends & PM_TEXT_START ? PM_TEXT_END : 0) | (ends & PM_TEXT_END ? PM_TEXT_START : 0);
}

/* The end of the text from which a hit with these anchors is aligned. */
static inline uint8_t pm_end_read(uint8_t anchors)
{
    return anchors & PM_TEXT_START ? PM_TEXT_START : anchors;
}

static inline const char *pm_name_of_ends(size_t ends)
{
    return ends == PM_TEXT_START ? "start" : ends == PM_TEXT_END ? "end" : "both";
}

/* A percentage is kept in millionths of one percent, so that no rounding changes a budget. */
enum { PM_PERCENT_DECIMALS = 6, PM_HUNDRED_PERCENT = 100000000 };

/* What the words for a matrix say. */
struct pm_scoring {
    double pseudo, gc, p, score;
};

/* `dna` and `protein` give the pattern's alphabet, so `translate` sets `protein` and clears `dna`.
 */
struct pm_options {
    bool has[PM_OPTION_COUNT];
    size_t value[PM_OPTION_COUNT]; /* of the words that take one; 0 when absent */
    bool is_percentage[PM_OPTION_COUNT];
    struct pm_scoring scoring;
    const struct pm_algorithm *algorithm; /* NULL unless one is named, or an order given */
    pm_bytes order;                       /* the value of `order=`; points into the words */
};

static inline bool pm_text_has_strands(const struct pm_options *options)
{
    return options->has[PM_OPTION_DNA] || options->has[PM_OPTION_TRANSLATE];
}

/* Under `translate`, each frame's own search has dropped the overlaps already. */
static inline bool pm_must_drop_overlaps(const struct pm_options *options)
{
    return options->has[PM_OPTION_NOOVERLAP] && !options->has[PM_OPTION_TRANSLATE];
}

/* The value of `strand=` is its sign, or 0 for both. */
static inline bool pm_wants_strand(const struct pm_options *options, char sign)
{
    size_t chosen = pm_text_has_strands(options) ? options->value[PM_OPTION_STRAND] : '+';
    return chosen == 0 || chosen == (size_t)sign;
}

/* Whether a text has only its best hit. */
static inline bool pm_wants_one_hit(const struct pm_options *options)
{
    return options->has[PM_OPTION_BEST] && options->value[PM_OPTION_BEST] == 0;
}

static inline bool pm_wants_partial_hits(const struct pm_options *options)
{
    return options->has[PM_OPTION_PARTIAL5] || options->has[PM_OPTION_PARTIAL3];
}

static inline pm_status pm_fail_empty(pm_error *error)
{
    return PM_FAIL(error, "the pattern is empty; give at least one letter, or NULL for no search");
}

#endif
