/* Enters variants into the machine, and runs it. */
#include "set/keywords.h"

enum { MOST_LETTERS = 100000000, WORK_PER_STEP = 64 };

pm_status pm_keywords_build(pm_set *set, const uint32_t *variants, size_t count, pm_error *error)
{
    size_t letters = 0;
    for (size_t i = 0; i < count; i++)
        letters += pm_variant_at(set, variants[i])->length;
    if (letters > MOST_LETTERS)
        return PM_REFUSE(error,
                         "the automaton would hold %zu letters and its limit is %d; split the set",
                         letters, MOST_LETTERS);
    struct pm_keywords *keywords = set->keywords = PM_NEW(&set->arena, struct pm_keywords, 1);
    if (!keywords)
        return PM_NO_MEMORY;
    PM_TRY(pm_automaton_begin(&keywords->automaton, &set->arena, letters));
    keywords->first = pm_arena_reserve(&set->arena, letters + 1, sizeof *keywords->first);
    keywords->entries = PM_NEW(&set->arena, struct pm_keyword, count + 1);
    if (!keywords->first || !keywords->entries)
        return PM_NO_MEMORY;

    struct pm_meter meter = {.host = set->arena.host};
    for (uint32_t i = 0; i < count; i++) {
        const struct pm_variant *variant = pm_variant_at(set, variants[i]);
        memset(keywords->first + keywords->automaton.count, 0,
               variant->length * sizeof *keywords->first);
        uint32_t state =
            pm_automaton_enter(&keywords->automaton, variant->letters, variant->length);
        keywords->entries[i + 1] = (struct pm_keyword){variants[i], keywords->first[state]};
        keywords->first[state] = i + 1;
        keywords->longest = pm_max(keywords->longest, variant->length);
        PM_TRY(pm_meter_spend(&meter, WORK_PER_STEP * variant->length));
    }
    return pm_automaton_link(&keywords->automaton, set->arena.host);
}

pm_status pm_keywords_find(const pm_set *set, struct pm_subject *subject, size_t from, size_t until,
                           pm_seed_visitor *visit, void *context)
{
    const struct pm_keywords *keywords = set->keywords;
    const struct pm_state *states = keywords->automaton.states;
    uint32_t state = 0;
    for (size_t end = from + 1; end <= pm_min(until - 1 + keywords->longest, subject->size);
         end++) {
        size_t steps = 0;
        state = pm_automaton_read(&keywords->automaton, state, set->fold[subject->bytes[end - 1]],
                                  &steps);
        /* Outputs come longest first, so once one starts too late, all the rest do. */
        for (uint32_t output = states[state].output; output;
             output = states[states[output].failure].output) {
            const struct pm_keyword *entry = &keywords->entries[keywords->first[output]];
            size_t start = end - pm_variant_at(set, entry->variant)->length;
            if (start >= until)
                break;
            for (; entry != keywords->entries; entry = &keywords->entries[entry->next], steps++)
                PM_TRY(visit(context, entry->variant, start, 0));
        }
        PM_TRY(pm_meter_spend(&subject->meter, WORK_PER_STEP * steps));
    }
    return PM_OK;
}
