/* The machine of Aho and Corasick (1975) over any number of keywords: a trie, which is their goto
 * function, with failure and output links. */
#ifndef PM_PUBLISHED_AUTOMATON_H
#define PM_PUBLISHED_AUTOMATON_H

#include "base/arena.h"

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

/* Makes room for keywords of so many letters in all. */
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
