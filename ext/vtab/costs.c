/* For scale: SQLite takes a plain table to have a million rows until ANALYZE. */
#include "vtab/costs.h"

enum { CALL, COSTLY_CALL, SHORT_CALL, LISTING, LISTED_KEYS, LOOK_UP, NO_CALL, BLOCKED };

static const struct pm_plan_cost usual[] = {
    [CALL] = {1e5, 1000},
    /* A join should make it once, in its outer loop. */
    [COSTLY_CALL] = {1e12, 1e4},
    /* It lacks an optional argument that the query reads, and that each side of an OR may have. */
    [SHORT_CALL] = {1e18, 1000},
    /* The rows of a stored table: all, those that IN finds, and those that = finds. */
    [LISTING] = {1e6, 1e5},
    [LISTED_KEYS] = {500, 25},
    [LOOK_UP] = {20, 1},
    /* The argument may yet come with another plan. If not, as in an UPDATE, which counts as reading
     * every column, a stored table is listed all the same. */
    [NO_CALL] = {1.8e50, 1e9},
    [BLOCKED] = {1e90, 1e9},
};

/* Keys make a plan cheaper, but never twice as cheap. SQLite must not split an OR for them, as its
 * sides lose an argument that is a subquery; or call us for each row of a table that it could
 * index, which it does only for 50 of our rows or more. It rounds both figures, so each key takes
 * off enough rows to show. */
static struct pm_plan_cost with_keys(struct pm_plan_cost estimate, const struct pm_plan *plan,
                                     struct pm_plan_traits traits)
{
    /* For a row value, SQLite also asks for a plan without those keys, and must prefer that. It has
     * no such choice for a LEFT JOIN, a correlated subquery or parameters. */
    if (traits.is_last_resort)
        return (struct pm_plan_cost){1.25 * estimate.cost, 1.25 * estimate.rows};
    for (int i = 0; i < plan->key_count; i++) {
        estimate.cost *= 0.92;
        estimate.rows *= 0.85;
    }
    return estimate;
}

static struct pm_plan_cost estimate_listing(const struct pm_plan *plan,
                                            struct pm_plan_traits traits)
{
    struct pm_plan_cost estimate = with_keys(usual[LISTING], plan, traits);
    for (int i = 0; i < plan->key_count && !traits.is_last_resort; i++) {
        struct pm_key key = plan->keys[i];
        bool is_indexed = key.column == PM_ROWID_COLUMN || key.column == 0;
        if (is_indexed && key.relation == PM_EQUALS)
            return usual[LOOK_UP];
        if (is_indexed && key.relation == PM_IS_IN)
            estimate = usual[LISTED_KEYS];
    }
    return estimate;
}

struct pm_plan_cost pm_plan_estimate(const struct pm_signature *signature,
                                     const struct pm_plan *plan, struct pm_plan_traits traits)
{
    if (traits.is_blocked)
        return usual[BLOCKED];
    if (!plan->is_call)
        return signature->listed_columns && !traits.reads_next_argument
                   ? estimate_listing(plan, traits)
                   : with_keys(usual[NO_CALL], plan, traits);
    if (signature->is_costly)
        return with_keys(usual[COSTLY_CALL], plan, traits);
    struct pm_plan_cost call =
        with_keys(usual[traits.reads_next_argument ? SHORT_CALL : CALL], plan, traits);

    /* In a join with intervals the search belongs in the inner loop, where the bounds find its
     * hits. No ordinary index finds the intervals around a hit without reading most of them. A
     * pattern that is no literal may be one of many from a third table, and looks just like a
     * parameter; running each of those for every interval would be far worse. */
    if (signature->ranged_column && traits.forgoes_interval && traits.has_literal_arguments &&
        !plan->takes_list)
        call.cost *= 1e9;
    return call;
}
