/* Builds the Aho-Corasick automaton: algorithms 2 and 3 of their paper. */
#include "engine/published/published.h"

pm_status pm_automaton_begin(struct pm_automaton *automaton, struct pm_arena *arena, size_t letters)
{
    *automaton = (struct pm_automaton){
        .states = pm_arena_reserve(arena, letters + 1, sizeof(struct pm_state)), .count = 1};
    if (!automaton->states)
        return PM_NO_MEMORY;
    automaton->states[0] = (struct pm_state){0};
    return PM_OK;
}

uint32_t pm_automaton_enter(struct pm_automaton *automaton, const uint8_t *keyword, size_t size)
{
    struct pm_state *states = automaton->states;
    uint32_t state = 0;
    for (size_t i = 0; i < size; i++) {
        uint32_t next = pm_automaton_goto(automaton, state, keyword[i]);
        if (!next) {
            next = automaton->count++;
            states[next] = (struct pm_state){.sibling = states[state].child, .letter = keyword[i]};
            states[state].child = next;
            if (state == 0)
                automaton->from_root[keyword[i]] = next;
        }
        state = next;
    }
    return states[state].output = state;
}

/* Breadth first, since a state's links lead to shallower ones. */
static pm_status link_states(struct pm_automaton *automaton, uint32_t *queue,
                             struct pm_meter *meter)
{
    enum { WORK_PER_TRY = 64 }; /* a miss of the cache, in a large machine */
    struct pm_state *states = automaton->states;
    queue[0] = 0;
    for (size_t head = 0, tail = 1; head < tail; head++) {
        uint32_t parent = queue[head];
        size_t tries = 1;
        for (uint32_t child = states[parent].child; child; child = states[child].sibling) {
            struct pm_state *state = &states[queue[tail++] = child];
            if (parent != 0)
                state->failure =
                    pm_automaton_read(automaton, states[parent].failure, state->letter, &tries);
            if (!state->output)
                state->output = states[state->failure].output;
        }
        PM_TRY(pm_meter_spend(meter, tries * WORK_PER_TRY));
    }
    return PM_OK;
}

pm_status pm_automaton_link(struct pm_automaton *automaton, const pm_host *host)
{
    struct pm_meter meter = {.host = host};
    uint32_t *queue = pm_reallocate(host, NULL, automaton->count, sizeof *queue);
    pm_status status = queue ? link_states(automaton, queue, &meter) : PM_NO_MEMORY;
    pm_free(host, queue);
    return status;
}
