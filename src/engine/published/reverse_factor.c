/* Reverse Factor (Lecroq 1992): the window is fed from the right to the suffix automaton of the
 * reversed pattern, and shifted to the longest prefix of the pattern that was seen. */
#include "engine/published/window.h"

enum { NONE, ROOT };

struct state {
    uint16_t longest; /* of the words that lead here */
    uint16_t link;    /* the state of their longest suffix that leads elsewhere */
    bool terminal;
};

struct suffix_automaton {
    struct pm_alphabet alphabet;
    size_t count; /* of states */
    struct state *states;
    uint16_t *edges; /* a row per state */
};

static uint16_t *edge(const struct suffix_automaton *automaton, size_t state, uint8_t letter)
{
    return &automaton->edges[state * automaton->alphabet.size + automaton->alphabet.number[letter]];
}

static uint16_t add_state(struct suffix_automaton *automaton, int longest, uint16_t link)
{
    automaton->states[automaton->count] = (struct state){(uint16_t)longest, link, false};
    return (uint16_t)automaton->count++;
}

/* Appends a letter to the word that ends in `last`, and returns the state in which it now ends. */
static uint16_t extend(struct suffix_automaton *automaton, uint16_t last, uint8_t letter)
{
    struct state *states = automaton->states;
    uint16_t added = add_state(automaton, states[last].longest + 1, ROOT), from = last;
    for (; from != NONE && *edge(automaton, from, letter) == NONE; from = states[from].link)
        *edge(automaton, from, letter) = added;
    if (from == NONE)
        return added;

    uint16_t target = states[added].link = *edge(automaton, from, letter);
    if (states[target].longest == states[from].longest + 1)
        return added;
    uint16_t clone = add_state(automaton, states[from].longest + 1, states[target].link);
    size_t width = automaton->alphabet.size;
    memcpy(automaton->edges + clone * width, automaton->edges + target * width,
           width * sizeof *automaton->edges);
    for (; from != NONE && *edge(automaton, from, letter) == target; from = states[from].link)
        *edge(automaton, from, letter) = clone;
    states[target].link = states[added].link = clone;
    return added;
}

static pm_status prepare(const struct pm_request *request, struct suffix_automaton *automaton)
{
    size_t most_states = ROOT + 2 * request->length;
    pm_alphabet_of(request, &automaton->alphabet);
    automaton->states = PM_NEW(request->arena, struct state, most_states);
    automaton->edges = PM_NEW(request->arena, uint16_t, most_states * automaton->alphabet.size);
    if (!automaton->states || !automaton->edges)
        return PM_NO_MEMORY;
    automaton->count = ROOT;
    uint16_t last = add_state(automaton, 0, NONE);
    for (size_t i = request->length; i-- > 0;)
        last = extend(automaton, last, request->pattern[i]);
    for (; last != NONE; last = automaton->states[last].link)
        automaton->states[last].terminal = true;
    return PM_OK;
}

PM_ALWAYS_INLINE bool reverse_factor_step(const struct suffix_automaton *automaton,
                                          struct pm_window *window)
{
    size_t state = ROOT, unread = window->length, shift = 0;
    while (state != NONE && unread > 0) {
        if (automaton->states[state].terminal)
            shift = unread;
        state = *edge(automaton, state, pm_letter_under(window, --unread));
    }
    pm_count_loop(window, window->length - unread);
    window->start += shift;
    return state != NONE;
}

PM_DEFINE_ALGORITHM(reverse_factor, suffix_automaton, prepare)
