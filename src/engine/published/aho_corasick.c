/* Aho and Corasick (1975) with one keyword. `memory` holds the automaton's state. */
#include "engine/published/window.h"

static pm_status prepare(const struct pm_request *request, struct pm_automaton *automaton)
{
    PM_TRY(pm_automaton_begin(automaton, request->arena, request->length));
    pm_automaton_enter(automaton, request->pattern, request->length);
    return pm_automaton_link(automaton, request->arena->host);
}

PM_ALWAYS_INLINE bool aho_corasick_step(const struct pm_automaton *automaton,
                                        struct pm_window *window)
{
    uint32_t state = (uint32_t)window->memory;
    size_t tries = 0;
    if (window->start == 0)
        for (size_t i = 0; i + 1 < window->length; i++)
            state = pm_automaton_read(automaton, state, window->text[i], &tries);
    state = pm_automaton_read(automaton, state, pm_last_letter(window), &tries);
    pm_count_loop(window, tries);
    window->memory = state;
    window->start++;
    return automaton->states[state].output != 0;
}

PM_DEFINE_ALGORITHM(aho_corasick, pm_automaton, prepare)
