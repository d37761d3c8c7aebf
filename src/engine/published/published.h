/* The published string-matching algorithms that `algo` can name, each as its paper describes it. */
#ifndef PM_PUBLISHED_PUBLISHED_H
#define PM_PUBLISHED_PUBLISHED_H

#include "pattern/matcher.h"

struct pm_request;
typedef pm_status pm_compiler(const struct pm_request *, const struct pm_matcher **);

struct pm_algorithm {
    pm_algorithm_info info;
    pm_compiler *compile;
    size_t longest_pattern;
};

/* The algorithm that has this name or short name, in any case; or NULL. */
const struct pm_algorithm *pm_algorithm_named(pm_bytes name);

/* What `order=` stands for. */
extern const struct pm_algorithm pm_given_order;

pm_status pm_algorithm_compile(const struct pm_algorithm *algorithm, struct pm_arena *arena,
                               pm_bytes letters, pm_bytes order, const struct pm_matcher **matcher,
                               pm_error *error);

/* ---- The Aho-Corasick automaton (1975): a trie of keywords, with failure and output links ---- */

/* State 0 is the root. No edge leads to it, so 0 also means "none". */
struct pm_state {
    uint32_t child, sibling;
    uint32_t failure; /* the state of the longest proper suffix that is in the trie */
    uint32_t output;  /* the nearest state, from this one along failures, where a keyword ends */
    uint8_t letter;   /* on the edge that leads here */
};

struct pm_automaton {
    struct pm_state *states;
    uint32_t count;
    uint32_t from_root[256];
};

/* Makes room for keywords whose lengths add up to `letters`. */
pm_status pm_automaton_begin(struct pm_automaton *automaton, struct pm_arena *arena,
                             size_t letters);

/* Enters a keyword, and returns the state in which it ends. */
uint32_t pm_automaton_enter(struct pm_automaton *automaton, const uint8_t *keyword, size_t size);

/* Computes the links, once all keywords are in. */
pm_status pm_automaton_link(struct pm_automaton *automaton, const pm_host *host);

static inline uint32_t pm_automaton_goto(const struct pm_automaton *automaton, uint32_t state,
                                         uint8_t letter)
{
    if (state == 0)
        return automaton->from_root[letter];
    uint32_t child = automaton->states[state].child;
    while (child && automaton->states[child].letter != letter)
        child = automaton->states[child].sibling;
    return child;
}

/* The state after `letter`. Adds to `*tries` for each use of the goto function. */
static inline uint32_t pm_automaton_read(const struct pm_automaton *automaton, uint32_t state,
                                         uint8_t letter, size_t *tries)
{
    for (;; state = automaton->states[state].failure) {
        ++*tries;
        uint32_t next = pm_automaton_goto(automaton, state, letter);
        if (next || state == 0)
            return next;
    }
}

#endif
