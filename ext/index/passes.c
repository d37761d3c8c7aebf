/* What a pattern costs shows only when it is looked up, since it may lie in a repeat. So the first
 * always goes alone, and the rest follow it until a shared pass promises to be faster. When a join
 * runs the call again, a set that served before is kept. */
#include "index/passes.h"
#include "index/scope.h"

enum { MEMBER_COST = 2000 };      /* nanoseconds, of compiling one */
enum { LARGEST_SET = 150000000 }; /* bytes, with a sieve for both strands */

static size_t patterns_of_a_set(const struct pm_sought *sought, size_t first)
{
    uint64_t bytes = 0;
    size_t until = first;
    for (; until < pm_list_count(sought->list); until++) {
        size_t length = pm_list_item(sought->list, until)->size;
        bytes += 2 * (uint64_t)pm_target_bytes(length, pm_budget_for(sought->options, length));
        if (bytes > LARGEST_SET)
            break;
    }
    return until - first;
}

static double time_to_read(uint64_t letters)
{
    return (double)letters * PM_BLOCK_COST_PER_LETTER;
}

/* Aims at a set if that is faster than single patterns have been, and otherwise at the next one. */
static pm_status aim(struct pm_passes *passes, struct pm_index_search *search)
{
    struct pm_sought *sought = &search->sought;
    if (passes->were_shared)
        return pm_sought_aim(sought, passes->next,
                             pm_max(patterns_of_a_set(sought, passes->next), 1));
    double reading = time_to_read(search->scope_letters);
    double single = passes->single_time / (double)pm_max(passes->singles, 1);
    double rest = (double)(pm_list_count(sought->list) - passes->next);
    bool may_pay = single > MEMBER_COST + reading / rest && single > 2 * passes->refused_share;
    size_t count = may_pay ? patterns_of_a_set(sought, passes->next) : 0;
    if (count > 1) {
        struct pm_bitplane_choice verdict;
        PM_TRY(pm_sought_aim(sought, passes->next, count));
        /* More repeats may follow, so a sieve is made if the whole table pays for it. */
        if (passes->is_repeat)
            PM_TRY(pm_sought_weigh(sought, search->state.counters.letters, &verdict));
        PM_TRY(pm_sought_weigh(sought, search->scope_letters, &verdict));
        if (reading + verdict.time < single * (double)count &&
            (verdict.sifts || pm_shares_work(sought->present->set)))
            return PM_OK;
        passes->refused_share = single;
    }
    return pm_sought_aim(sought, passes->next, 1);
}

/* Tells rerun.c what a set costs, with the keys and without. */
static pm_status count_set(struct pm_index_search *search)
{
    uint64_t all = search->state.counters.letters;
    struct pm_bitplane_choice verdict;
    PM_TRY(pm_sought_weigh(&search->sought, search->scope_letters, &verdict));
    search->effort->spent += (uint64_t)verdict.time;
    PM_TRY(pm_sought_weigh(&search->sought, all, &verdict));
    search->effort->whole = (uint64_t)(time_to_read(all) + verdict.time);
    return PM_OK;
}

int pm_begin_pass(struct pm_passes *passes, struct pm_index_search *search,
                  struct pm_wanted_key key)
{
    struct pm_sought *sought = &search->sought;
    struct pm_effort *effort = search->effort;
    size_t patterns = pm_list_count(sought->list);
    if (passes->next == patterns)
        return SQLITE_DONE;
    search->is_scanning = false;
    PM_SQL_TRY(
        pm_shadow_outcome(&search->reader.table->shadow, aim(passes, search), &sought->error));

    uint64_t spent = effort->spent;
    PM_SQL_TRY(pm_search_begin(search, key));
    if (sought->count > 1) {
        PM_SQL_TRY(pm_result_code(count_set(search)));
    } else {
        passes->singles++;
        passes->single_time += (double)(effort->spent - spent);
    }
    passes->next += sought->count;
    passes->whole_time += (double)effort->whole;
    effort->whole = (uint64_t)(passes->whole_time * (double)patterns / (double)passes->next);
    return SQLITE_OK;
}
