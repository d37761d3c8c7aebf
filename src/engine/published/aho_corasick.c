/* Aho and Corasick (1975) with one keyword. The walk remembers the machine's state. */
#include "engine/published/walk.h"

static pm_status prepare(const struct pm_request *request, struct pm_automaton *automaton)
{
    PM_TRY(pm_automaton_begin(automaton, request->arena, request->length));
    pm_automaton_enter(automaton, request->pattern, request->length);
    return pm_automaton_link(automaton, request->arena->host);
}

PM_ALWAYS_INLINE bool aho_corasick_step(const struct pm_automaton *automaton, struct pm_walk *walk)
{
    uint32_t state = (uint32_t)walk->memory;
    size_t tries = 0;
    if (walk->start == 0)
        for (size_t i = 0; i + 1 < walk->length; i++)
            state = pm_automaton_read(automaton, state, walk->text[i], &tries);
    state = pm_automaton_read(automaton, state, pm_last_letter(walk), &tries);
    pm_count_loop(walk, tries);
    walk->memory = state;
    walk->start++;
    return automaton->states[state].output != 0;
}

PM_DEFINE_ALGORITHM(aho_corasick, pm_automaton, prepare)
