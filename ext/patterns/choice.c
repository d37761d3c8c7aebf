/* Chooses between the snapshot of all patterns and one of the subset that a key wants. Compiling a
 * subset pays on a chromosome, or if the key repeats, but not for a new key with every read. So
 * subsets are made only while they have cost no more than they saved. SQLite checks the key, so
 * either gives the right rows. */
#include "patterns/patterns.h"
#include "search/explain.h"

/* Nanoseconds, rounded from profiles of `make bench BENCH=joins`. They never change an answer. */
enum {
    MOST_OVERSPENT = 5000000,
    COMPILING_COST = 20000,
    MEMBER_COST = 1000,
    VALUE_COST = 30,      /* of reading a key */
    UNKNOWN_SET_COST = 20 /* for each letter, until the set is compiled */
};

/* A key with at most this many values is always looked for among the kept subsets. */
enum { FEW_VALUES = 16 };

static const pm_bytes no_words = {NULL, 0};

static void forget(struct pm_snapshot **snapshots, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        pm_snapshot_release(snapshots[i]);
        snapshots[i] = NULL;
    }
}

void pm_forget_snapshots(struct pm_patterns_table *table)
{
    forget(table->full, PM_COUNT_OF(table->full));
    forget(table->subsets, PM_KEPT_SUBSETS);
    forget(table->reworded, PM_KEPT_REWORDED);
    table->overspent = 0;
}

static int forget_if_outdated(struct pm_patterns_table *table)
{
    uint64_t fingerprint;
    PM_SQL_TRY(pm_shadow_fingerprint(&table->shadow, &fingerprint));
    if (fingerprint != table->fingerprint)
        pm_forget_snapshots(table);
    table->fingerprint = fingerprint;
    return SQLITE_OK;
}

static uint64_t cost_of_search(const struct pm_snapshot *snapshot, size_t letters)
{
    return snapshot ? (uint64_t)pm_time_for(snapshot->cost, letters)
                    : (uint64_t)letters * UNKNOWN_SET_COST;
}

static int make_subset(struct pm_stored_cursor *cursor, struct pm_wanted_key key, pm_unit unit,
                       struct pm_snapshot **subset)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)cursor->base.table;
    uint64_t cost = COMPILING_COST;
    size_t members;
    PM_SQL_TRY(pm_wanted_rowids(&table->shadow, key, UINT64_MAX, &cursor->wanted, &cost));
    PM_SQL_TRY(pm_snapshot_new(table, unit, &cursor->wanted, no_words, subset));
    (void)pm_rowids_of(&cursor->wanted, &members);
    cost += (uint64_t)members * MEMBER_COST;
    table->overspent += (double)cost;
    cursor->base.effort.spent += cost;

    struct pm_snapshot **oldest = &table->subsets[table->subsets_made++ % PM_KEPT_SUBSETS];
    pm_snapshot_release(*oldest);
    *oldest = *subset;
    return SQLITE_OK;
}

/* Leaves `*subset` NULL if none would pay. */
static int choose_subset(struct pm_stored_cursor *cursor, struct pm_choice *choice,
                         struct pm_wanted_key key, pm_unit unit, struct pm_snapshot **subset)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)cursor->base.table;
    bool may_spend = table->overspent < MOST_OVERSPENT;
    if (!may_spend && choice->values > FEW_VALUES)
        return SQLITE_OK;
    uint64_t hash;
    PM_SQL_TRY(pm_wanted_hash(key, &hash, &choice->values));
    table->overspent += (double)choice->values * VALUE_COST;
    for (size_t i = 0; i < PM_KEPT_SUBSETS && !*subset; i++)
        if (table->subsets[i] && table->subsets[i]->key_hash == hash &&
            table->subsets[i]->unit == unit)
            *subset = table->subsets[i];
    if (*subset || !may_spend)
        return SQLITE_OK;
    PM_SQL_TRY(make_subset(cursor, key, unit, subset));
    (*subset)->key_hash = hash;
    return SQLITE_OK;
}

/* A call with words of its own gets all patterns, whatever its key. */
static int choose_reworded(struct pm_patterns_table *table, pm_unit unit, pm_bytes more_words,
                           struct pm_snapshot **snapshot)
{
    for (size_t i = 0; i < PM_KEPT_REWORDED; i++)
        if ((*snapshot = table->reworded[i]) && (*snapshot)->unit == unit &&
            pm_bytes_equal((*snapshot)->more_words, more_words))
            return SQLITE_OK;
    PM_SQL_TRY(pm_snapshot_new(table, unit, NULL, more_words, snapshot));
    struct pm_snapshot **oldest = &table->reworded[table->reworded_made++ % PM_KEPT_REWORDED];
    pm_snapshot_release(*oldest);
    *oldest = *snapshot;
    return SQLITE_OK;
}

int pm_choose_snapshot(struct pm_stored_cursor *cursor, struct pm_choice *choice,
                       const struct pm_call *call, struct pm_snapshot **snapshot)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)cursor->base.table;
    if (choice->changes != table->shadow.shared->changes)
        PM_SQL_TRY(forget_if_outdated(table));
    choice->changes = table->shadow.shared->changes;

    pm_unit unit = pm_value_unit(&call->values[0]);
    size_t letters = call->values[0].bytes.size;
    struct pm_snapshot **full = &table->full[unit];
    struct pm_wanted_key key = pm_wanted_key_of(call);
    *snapshot = NULL;
    if (call->values[1].bytes.size > 0) {
        PM_SQL_TRY(choose_reworded(table, unit, call->values[1].bytes, snapshot));
    } else if (key.value && !table->members_compete) {
        cursor->base.effort.whole = cost_of_search(*full, letters);
        PM_SQL_TRY(choose_subset(cursor, choice, key, unit, snapshot));
        /* Without a subset nothing is saved, but a small credit lets one be tried again later. */
        table->overspent -= (double)cursor->base.effort.whole * (*snapshot ? 1 : 0.05);
    }
    if (!*snapshot && !*full)
        PM_SQL_TRY(pm_snapshot_new(table, unit, NULL, no_words, full));
    *snapshot = *snapshot ? *snapshot : *full;
    cursor->base.effort.spent += cost_of_search(*snapshot, letters);
    return SQLITE_OK;
}

int pm_patterns_explain(struct pm_cursor *cursor, sqlite3_value *pattern, pm_bytes algo,
                        struct pm_line *line)
{
    struct pm_patterns_table *table = (struct pm_patterns_table *)cursor->table;
    struct pm_snapshot **full = &table->full[PM_UTF8];
    (void)pattern, (void)algo;
    PM_SQL_TRY(forget_if_outdated(table));
    if (!*full)
        PM_SQL_TRY(pm_snapshot_new(table, PM_UTF8, NULL, no_words, full));
    pm_explain_set((*full)->set, line);
    return SQLITE_OK;
}
