/* The sliding window on which the published algorithms are written, and their shared shift tables.
 *
 * An algorithm is a step: it tests the window at `start`, moves `start` on, and says whether the
 * window matched. The loop around it keeps windows within the text and polls the host. Each step is
 * compiled twice, with and without counting, so pm_profile counts the code that searches. */
#ifndef PM_PUBLISHED_WINDOW_H
#define PM_PUBLISHED_WINDOW_H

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

struct pm_window {
    const uint8_t *pattern, *text;
    size_t length, size; /* of the pattern and of the text */
    size_t start;        /* of the window */
    uint64_t memory;     /* whatever a step leaves for the next; 0 at first */
    size_t work;         /* letters read in loops since the last pause */
    bool counted;
    uint64_t attempts, comparisons;
};

/* The text's letter under a position of the pattern. */
PM_ALWAYS_INLINE uint8_t pm_letter_under(const struct pm_window *window, size_t position)
{
    PM_ASSERT(window->start + position < window->size);
    return window->text[window->start + position];
}

PM_ALWAYS_INLINE uint8_t pm_last_letter(const struct pm_window *window)
{
    return pm_letter_under(window, window->length - 1);
}

PM_ALWAYS_INLINE size_t pm_letters_after_window(const struct pm_window *window)
{
    return window->size - window->start - window->length;
}

PM_ALWAYS_INLINE void pm_count_comparison(struct pm_window *window)
{
    window->comparisons += window->counted;
}

/* Counts the comparisons of a loop that may be as long as the pattern, and meters them as work. */
PM_ALWAYS_INLINE void pm_count_loop(struct pm_window *window, size_t comparisons)
{
    window->work += comparisons;
    window->comparisons += window->counted ? comparisons : 0;
}

PM_ALWAYS_INLINE bool pm_agrees_at(struct pm_window *window, size_t position)
{
    pm_count_comparison(window);
    return window->pattern[position] == pm_letter_under(window, position);
}

/* Compares `from`, `from` + 1, ... below `until`. Returns the first that differs, or `until`. */
PM_ALWAYS_INLINE size_t pm_compare_rightwards(struct pm_window *window, size_t from, size_t until)
{
    size_t position = from;
    while (position < until && window->pattern[position] == pm_letter_under(window, position))
        position++;
    pm_count_loop(window, position - from + (position < until));
    return position;
}

/* Compares `until` - 1, ... down to `from`. Returns one past the first that differs, or `from`. */
PM_ALWAYS_INLINE size_t pm_compare_leftwards(struct pm_window *window, size_t from, size_t until)
{
    size_t rest = until;
    while (rest > from && window->pattern[rest - 1] == pm_letter_under(window, rest - 1))
        rest--;
    pm_count_loop(window, until - rest + (rest > from));
    return rest;
}

PM_ALWAYS_INLINE bool pm_agrees_between(struct pm_window *window, size_t from, size_t until)
{
    return pm_compare_rightwards(window, from, until) >= until;
}

/* Horspool's order: the last letter, then the others from the left. */
PM_ALWAYS_INLINE bool pm_agrees_last_first(struct pm_window *window)
{
    return pm_agrees_at(window, window->length - 1) &&
           pm_agrees_between(window, 0, window->length - 1);
}

/* The order of SSABS: the last letter, the first, then the others from the right. */
PM_ALWAYS_INLINE bool pm_agrees_ends_first(struct pm_window *window)
{
    size_t last = window->length - 1;
    return pm_agrees_at(window, last) &&
           (last == 0 || (pm_agrees_at(window, 0) && pm_compare_leftwards(window, 1, last) == 1));
}

/* ---- The loop around the steps ---- */

/* A compiled algorithm. */
struct pm_published {
    struct pm_matcher matcher;
    const struct pm_algorithm *algorithm;
    const uint8_t *pattern;
    size_t length;
    uint64_t tables[]; /* the algorithm's own */
};

/* What a scan keeps of the window between hits. */
struct pm_window_state {
    size_t start;
    uint64_t memory;
};

/* A matcher with cleared tables of `tables_size` bytes, or NULL. */
struct pm_published *pm_published_new(const struct pm_request *request,
                                      const struct pm_method *method, size_t tables_size);
void pm_published_rewind(const struct pm_matcher *matcher, void *state);
void pm_published_explain(const struct pm_matcher *matcher, struct pm_line *line);

typedef bool pm_step(const void *tables, struct pm_window *window);

PM_ALWAYS_INLINE pm_status pm_slide_to_hit(const struct pm_published *published,
                                           struct pm_window_state *state,
                                           struct pm_subject *subject, struct pm_span *hit,
                                           pm_step *step, const void *tables, bool counted)
{
    struct pm_window window = {.pattern = published->pattern,
                               .text = subject->bytes,
                               .length = published->length,
                               .size = subject->size,
                               .start = state->start,
                               .memory = state->memory,
                               .counted = counted};
    size_t limit = pm_start_limit(subject, window.length), judged = 0;
    bool matched = false;
    while (!matched && window.start < limit) {
        do {
            judged = window.start;
            window.attempts += counted;
            matched = step(tables, &window);
        } while (!matched && window.start < limit && window.work < PM_WORK_PER_CHUNK);
        PM_TRY(pm_meter_spend(&subject->meter, window.work));
        window.work = 0;
    }
    *state = (struct pm_window_state){window.start, window.memory};
    *hit = (struct pm_span){judged, judged + window.length, .distance = 0};
    if (counted) {
        subject->counts.attempts += window.attempts;
        subject->counts.comparisons += window.comparisons;
    }
    return matched ? PM_OK : PM_DONE;
}

#define PM_DEFINE_NEXT(function, step, counted)                                                    \
    static pm_status function(const struct pm_matcher *matcher, void *state,                       \
                              struct pm_subject *subject, struct pm_span *hit)                     \
    {                                                                                              \
        const struct pm_published *published = (const struct pm_published *)matcher;               \
        return pm_slide_to_hit(published, state, subject, hit, step, published->tables, counted);  \
    }

/* Defines pm_compile_NAME from two functions:
 *   pm_status prepare(const struct pm_request *, struct TABLES *)
 *   bool NAME_step(const struct TABLES *, struct pm_window *) */
#define PM_DEFINE_ALGORITHM(name, tables_tag, prepare)                                             \
    PM_ALWAYS_INLINE bool name##_any_step(const void *tables, struct pm_window *window)            \
    {                                                                                              \
        return name##_step(tables, window);                                                        \
    }                                                                                              \
    PM_DEFINE_NEXT(name##_next, name##_any_step, false)                                            \
    PM_DEFINE_NEXT(name##_next_counted, name##_any_step, true)                                     \
    pm_status pm_compile_##name(const struct pm_request *request,                                  \
                                const struct pm_matcher **matcher)                                 \
    {                                                                                              \
        static const struct pm_method method = {.rewind = pm_published_rewind,                     \
                                                .next = name##_next,                               \
                                                .next_counted = name##_next_counted,               \
                                                .explain = pm_published_explain};                  \
        struct pm_published *published =                                                           \
            pm_published_new(request, &method, sizeof(struct tables_tag));                         \
        if (!published)                                                                            \
            return PM_NO_MEMORY;                                                                   \
        *matcher = &published->matcher;                                                            \
        return prepare(request, (struct tables_tag *)published->tables);                           \
    }

/* ---- Shift tables (shifts.c) ---- */

/* A bad-character rule: the shift for each letter of the text. */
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
                                              const struct pm_window *window)
{
    return pm_letters_after_window(window) ? shifts->by[pm_letter_under(window, window->length)]
                                           : 1;
}

/* The strong good-suffix rule, indexed by what pm_compare_leftwards returns. Entry 0, for a match,
 * is the pattern's period. */
pm_status pm_prepare_good_suffix(const struct pm_request *request, const uint32_t **shifts);

/* The letters that a pattern has, numbered from 1; every other letter is 0. */
struct pm_alphabet {
    uint16_t number[256];
    size_t size; /* 0 included */
};

void pm_alphabet_of(const struct pm_request *request, struct pm_alphabet *alphabet);

/* Shifts by two letters of the text. First letters that the pattern lacks share one row. */
struct pm_pair_shifts {
    uint32_t *row[256];
};

/* The shifts that bring the rightmost equal pair among the pattern's first `considered` letters
 * under a pair of the text whose second letter lies under position `second`. */
pm_status pm_prepare_pairs(const struct pm_request *request, size_t considered, size_t second,
                           struct pm_pair_shifts *shifts);

PM_ALWAYS_INLINE size_t pm_pair_shift(const struct pm_pair_shifts *shifts,
                                      const struct pm_window *window, size_t second)
{
    return shifts->row[pm_letter_under(window, second - 1)][pm_letter_under(window, second)];
}

/* The two-dimensional bad-character table of bm_extended.c, which its paper calls D. */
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
