/* Builds and runs a set's automaton. Unless it was asked for by name, it holds only a few of the
 * members, so a filter finds the places where one may start, and it reads only from there. */
#include "search/set_keywords.h"
#include "pattern/fast_paths.h"

enum {
    MOST_LETTERS = 100000000,
    WORK_PER_STEP = 64,
};
enum { BEGINNING = 16, SHORTEST_KMER = 14, LONGEST_STRIDE = 8 };

/* The bit of `beginnings` for the letters from here on, of which 16 must be readable. */
static size_t beginning_at(const pm_set *set, const uint8_t *letters)
{
    uint64_t blur = pm_repeat_byte(set->blur);
    const uint64_t *masks = set->keywords->masks;
    uint64_t first = (pm_load64(letters) | blur) & masks[0],
             second = (pm_load64(letters + 8) | blur) & masks[1];
    return (size_t)(pm_scramble(first + (second << 3 | second >> 61) * 37) >>
                    (64 - PM_BEGINNING_BITS));
}

static void note_beginnings(pm_set *set, const uint32_t *variants, size_t count)
{
    struct pm_keywords *keywords = set->keywords;
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < count; i++)
        shortest = pm_min(shortest, pm_variant_at(set, variants[i])->length);
    keywords->stride = pm_min(pm_sub_sat(shortest, SHORTEST_KMER) + 1, LONGEST_STRIDE);
    size_t kmer = pm_min(shortest - keywords->stride + 1, BEGINNING);
    keywords->masks[0] = pm_low_bits(8 * kmer);
    keywords->masks[1] = pm_low_bits(8 * pm_sub_sat(kmer, 8));
    for (size_t i = 0; i < count * keywords->stride; i++) {
        const struct pm_variant *variant = pm_variant_at(set, variants[i / keywords->stride]);
        uint8_t letters[BEGINNING] = {0};
        size_t bit =
            beginning_at(set, memcpy(letters, variant->letters + i % keywords->stride, kmer));
        keywords->beginnings[bit / 64] |= (uint64_t)1 << bit % 64;
    }
}

/* Whether a keyword may begin among the `stride` letters from `start` on. */
static bool may_begin(const pm_set *set, const struct pm_subject *subject, size_t start)
{
    start += set->keywords->stride - 1;
    if (start + BEGINNING > subject->size)
        return true;
    size_t bit = beginning_at(set, subject->bytes + start);
    return set->keywords->beginnings[bit / 64] >> bit % 64 & 1;
}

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
    if (set->way != PM_BY_AUTOMATON && pm_is_enabled(set->arena.host, PM_FILTER_SET_STARTS))
        note_beginnings(set, variants, count);
    return pm_automaton_link(&keywords->automaton, set->arena.host);
}

static pm_status run(const pm_set *set, struct pm_subject *subject, size_t from, size_t until,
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

pm_status pm_keywords_find(const pm_set *set, struct pm_subject *subject, size_t from, size_t until,
                           pm_seed_visitor *visit, void *context)
{
    size_t stride = set->keywords->stride;
    if (stride == 0)
        return run(set, subject, from, until, visit, context);
    for (size_t start = from; start < until;) {
        size_t first = start, end = start + stride;
        start = end;
        if (!may_begin(set, subject, first))
            continue;
        /* The automaton reads this far beyond the last start anyway, so take in later starts. */
        for (; start < pm_min(end + set->keywords->longest, until); start += stride)
            end = may_begin(set, subject, start) ? start + stride : end;
        PM_TRY(run(set, subject, first, pm_min(end, until), visit, context));
    }
    return pm_meter_spend(&subject->meter, until - from);
}
