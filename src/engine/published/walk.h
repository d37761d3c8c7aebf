/* The frame in which the published algorithms are written.
 *
 * An algorithm is a step: it judges the window at `start`, moves `start` on, and says whether the
 * window matched. The loop around it keeps windows within the text and pauses for the host. Each
 * step is compiled twice, with and without counting, so pm_profile counts the code that searches.
 */
#ifndef PM_PUBLISHED_WALK_H
#define PM_PUBLISHED_WALK_H

#include "engine/published/published.h"

/* What an algorithm is asked to compile. */
struct pm_request {
    struct pm_arena *arena;
    const struct pm_algorithm *algorithm;
    const uint8_t *pattern; /* lies in the arena */
    size_t length;
    pm_bytes order; /* the value of `order=` */
    pm_error *error;
};

struct pm_walk {
    const uint8_t *pattern, *text;
    size_t length, size; /* of the pattern and of the text */
    size_t start;        /* of the window */
    uint64_t memory;     /* whatever a step leaves for the next; 0 at first */
    size_t work;         /* letters read in loops since the last pause */
    bool counted;
    uint64_t attempts, comparisons;
};

/* The text's letter under a position of the pattern. */
PM_ALWAYS_INLINE uint8_t pm_letter_under(const struct pm_walk *walk, size_t position)
{
    return walk->text[walk->start + position];
}

PM_ALWAYS_INLINE uint8_t pm_last_letter(const struct pm_walk *walk)
{
    return pm_letter_under(walk, walk->length - 1);
}

PM_ALWAYS_INLINE size_t pm_letters_after_window(const struct pm_walk *walk)
{
    return walk->size - walk->start - walk->length;
}

PM_ALWAYS_INLINE void pm_count_comparison(struct pm_walk *walk)
{
    walk->comparisons += walk->counted;
}

/* For a loop that may be as long as the pattern. */
PM_ALWAYS_INLINE void pm_count_loop(struct pm_walk *walk, size_t comparisons)
{
    walk->work += comparisons;
    walk->comparisons += walk->counted ? comparisons : 0;
}

PM_ALWAYS_INLINE bool pm_agrees_at(struct pm_walk *walk, size_t position)
{
    pm_count_comparison(walk);
    return walk->pattern[position] == pm_letter_under(walk, position);
}

/* Compares `from`, `from` + 1, ... below `until`. Returns the first that differs, or `until`. */
PM_ALWAYS_INLINE size_t pm_compare_rightwards(struct pm_walk *walk, size_t from, size_t until)
{
    size_t position = from;
    while (position < until && walk->pattern[position] == pm_letter_under(walk, position))
        position++;
    pm_count_loop(walk, position - from + (position < until));
    return position;
}

/* Compares `until` - 1, ... down to `from`. Returns one past the first that differs, or `from`. */
PM_ALWAYS_INLINE size_t pm_compare_leftwards(struct pm_walk *walk, size_t from, size_t until)
{
    size_t rest = until;
    while (rest > from && walk->pattern[rest - 1] == pm_letter_under(walk, rest - 1))
        rest--;
    pm_count_loop(walk, until - rest + (rest > from));
    return rest;
}

PM_ALWAYS_INLINE bool pm_agrees_between(struct pm_walk *walk, size_t from, size_t until)
{
    return pm_compare_rightwards(walk, from, until) >= until;
}

/* Horspool's order: the last letter, then the others from the left. */
PM_ALWAYS_INLINE bool pm_agrees_last_first(struct pm_walk *walk)
{
    return pm_agrees_at(walk, walk->length - 1) && pm_agrees_between(walk, 0, walk->length - 1);
}

/* The order of SSABS: the last letter, the first, then the others from the right. */
PM_ALWAYS_INLINE bool pm_agrees_ends_first(struct pm_walk *walk)
{
    size_t last = walk->length - 1;
    return pm_agrees_at(walk, last) &&
           (last == 0 || (pm_agrees_at(walk, 0) && pm_compare_leftwards(walk, 1, last) == 1));
}

/* ---- The loop around the steps ---- */

struct pm_walker {
    struct pm_matcher matcher;
    const struct pm_algorithm *algorithm;
    const uint8_t *pattern;
    size_t length;
    uint64_t tables[]; /* the algorithm's own */
};

/* What a scan keeps of a walk between hits. */
struct pm_walk_state {
    size_t start;
    uint64_t memory;
};

/* A walker with cleared tables of `tables_size` bytes, or NULL. */
struct pm_walker *pm_walker_new(const struct pm_request *request, const struct pm_method *method,
                                size_t tables_size);
void pm_walker_rewind(const struct pm_matcher *matcher, void *state);
void pm_walker_explain(const struct pm_matcher *matcher, struct pm_line *line);

typedef bool pm_step(const void *tables, struct pm_walk *walk);

PM_ALWAYS_INLINE pm_status pm_walk_to_hit(const struct pm_walker *walker,
                                          struct pm_walk_state *state, struct pm_subject *subject,
                                          struct pm_span *hit, pm_step *step, const void *tables,
                                          bool counted)
{
    struct pm_walk walk = {.pattern = walker->pattern,
                           .text = subject->bytes,
                           .length = walker->length,
                           .size = subject->size,
                           .start = state->start,
                           .memory = state->memory,
                           .counted = counted};
    size_t limit = pm_start_limit(subject, walk.length), judged = 0;
    bool matched = false;
    while (!matched && walk.start < limit) {
        do {
            judged = walk.start;
            walk.attempts += counted;
            matched = step(tables, &walk);
        } while (!matched && walk.start < limit && walk.work < PM_WORK_PER_CHUNK);
        PM_TRY(pm_meter_spend(&subject->meter, walk.work));
        walk.work = 0;
    }
    *state = (struct pm_walk_state){walk.start, walk.memory};
    *hit = (struct pm_span){judged, judged + walk.length, .distance = 0};
    if (counted) {
        subject->counts.attempts += walk.attempts;
        subject->counts.comparisons += walk.comparisons;
    }
    return matched ? PM_OK : PM_DONE;
}

#define PM_DEFINE_NEXT(function, step, counted)                                                    \
    static pm_status function(const struct pm_matcher *matcher, void *state,                       \
                              struct pm_subject *subject, struct pm_span *hit)                     \
    {                                                                                              \
        const struct pm_walker *walker = (const struct pm_walker *)matcher;                        \
        return pm_walk_to_hit(walker, state, subject, hit, step, walker->tables, counted);         \
    }

/* Defines pm_compile_NAME from two functions:
 *   pm_status prepare(const struct pm_request *, struct TABLES *)
 *   bool NAME_step(const struct TABLES *, struct pm_walk *) */
#define PM_DEFINE_ALGORITHM(name, tables_tag, prepare)                                             \
    PM_ALWAYS_INLINE bool name##_any_step(const void *tables, struct pm_walk *walk)                \
    {                                                                                              \
        return name##_step(tables, walk);                                                          \
    }                                                                                              \
    PM_DEFINE_NEXT(name##_next, name##_any_step, false)                                            \
    PM_DEFINE_NEXT(name##_next_counted, name##_any_step, true)                                     \
    pm_status pm_compile_##name(const struct pm_request *request,                                  \
                                const struct pm_matcher **matcher)                                 \
    {                                                                                              \
        static const struct pm_method method = {.rewind = pm_walker_rewind,                        \
                                                .next = name##_next,                               \
                                                .next_counted = name##_next_counted,               \
                                                .explain = pm_walker_explain};                     \
        struct pm_walker *walker = pm_walker_new(request, &method, sizeof(struct tables_tag));     \
        if (!walker)                                                                               \
            return PM_NO_MEMORY;                                                                   \
        *matcher = &walker->matcher;                                                               \
        return prepare(request, (struct tables_tag *)walker->tables);                              \
    }

/* ---- shifts.c: The tables of shifts that several algorithms share. */

/* ---- By one letter of the text: the bad-character rules ---- */

struct pm_letter_shifts {
    uint32_t by[256];
};

/* Horspool's, for the window's last letter: never 0. */
pm_status pm_prepare_horspool(const struct pm_request *request, struct pm_letter_shifts *shifts);

/* As Horspool's, but 0 for the pattern's last letter. */
pm_status pm_prepare_skip_loop(const struct pm_request *request, struct pm_letter_shifts *shifts);

/* Sunday's, for the letter after the window. */
pm_status pm_prepare_quick_search(const struct pm_request *request,
                                  struct pm_letter_shifts *shifts);

PM_ALWAYS_INLINE size_t pm_quick_search_shift(const struct pm_letter_shifts *shifts,
                                              const struct pm_walk *walk)
{
    return pm_letters_after_window(walk) ? shifts->by[pm_letter_under(walk, walk->length)] : 1;
}

/* ---- By what has matched ---- */

/* The strong good-suffix rule, indexed by what pm_compare_leftwards returns. Entry 0, for a match,
 * is the pattern's period. */
pm_status pm_prepare_good_suffix(const struct pm_request *request, const uint32_t **shifts);

/* ---- The letters that a pattern has, numbered from 1; every other is 0 ---- */

struct pm_alphabet {
    uint16_t number[256];
    size_t size; /* 0 included */
};

void pm_alphabet_of(const struct pm_request *request, struct pm_alphabet *alphabet);

/* ---- By two letters of the text ---- */

/* Letters that the pattern lacks share one row, so that the table is small for real alphabets. */
struct pm_pair_shifts {
    uint32_t *row[256];
};

/* The shifts that bring the rightmost equal pair among the pattern's first `considered` letters
 * under a pair of the text whose second letter lies under position `second`. */
pm_status pm_prepare_pairs(const struct pm_request *request, size_t considered, size_t second,
                           struct pm_pair_shifts *shifts);

PM_ALWAYS_INLINE size_t pm_pair_shift(const struct pm_pair_shifts *shifts,
                                      const struct pm_walk *walk, size_t second)
{
    return shifts->row[pm_letter_under(walk, second - 1)][pm_letter_under(walk, second)];
}

/* ---- bm_extended.c: The two-dimensional bad-character table, which the paper calls D. */

struct pm_rightmost {
    struct pm_alphabet alphabet;
    uint16_t *cells; /* a row per position */
};

pm_status pm_prepare_rightmost(const struct pm_request *request, struct pm_rightmost *table);

/* Where `letter` last occurs before `position`, or 0. Both count from 1, as in the paper. */
static inline size_t pm_rightmost_before(const struct pm_rightmost *table, size_t position,
                                         uint8_t letter)
{
    return table->cells[(position - 1) * table->alphabet.size + table->alphabet.number[letter]];
}

#endif
