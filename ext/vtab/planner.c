/* SQLite asks several times, with other conditions usable each time, and costs.c prices each
 * answer. */
#include "vtab/costs.h"
#include "vtab/cursor.h"

/* sqlite3_vtab_in does not know a later constraint for a list. */
enum { CONSTRAINTS_KNOWN = 32 };

struct planning {
    const struct pm_signature *signature;
    sqlite3_index_info *info;
    int first_argument; /* the first constraint that gives one, or -1 */
    unsigned offered;   /* a bit for each argument that has such a constraint */
    int taken;          /* how many arguments the plan takes */
    bool calls_by_list; /* an argument is given by IN, and so takes one value after another */
    int values;         /* passed to xFilter so far */
    struct pm_plan plan;
    struct pm_plan_traits traits;
};

/* PM_RELATION_COUNT if it is no bound. */
static enum pm_relation bound_of(const struct sqlite3_index_constraint *constraint)
{
    int op = constraint->op;
    return op == SQLITE_INDEX_CONSTRAINT_GT || op == SQLITE_INDEX_CONSTRAINT_GE ? PM_AT_LEAST
           : op == SQLITE_INDEX_CONSTRAINT_LT || op == SQLITE_INDEX_CONSTRAINT_LE
               ? PM_AT_MOST
               : PM_RELATION_COUNT;
}

static bool has_bound(const sqlite3_index_info *info, int column, enum pm_relation bound)
{
    for (int i = 0; i < info->nConstraint; i++)
        if (info->aConstraint[i].iColumn == column && bound_of(&info->aConstraint[i]) == bound)
            return true;
    return false;
}

/* In `start >= s AND end <= e`, the second is taken for a bound of `start`, which it also is. */
static int column_of(const struct planning *planning, int constraint)
{
    const sqlite3_index_info *info = planning->info;
    int start = planning->signature->ranged_column, column = info->aConstraint[constraint].iColumn;
    bool closes_range = start && column == start + 1 &&
                        bound_of(&info->aConstraint[constraint]) == PM_AT_MOST &&
                        has_bound(info, start, PM_AT_LEAST) && !has_bound(info, start, PM_AT_MOST);
    return closes_range ? start : pm_column_meant(planning->signature, column);
}

static bool is_literal(const struct planning *planning, int constraint)
{
    sqlite3_value *value;
    return sqlite3_vtab_rhs_value(planning->info, constraint, &value) == SQLITE_OK;
}

/* ---- Arguments ---- */

static int refuse_surplus(sqlite3_vtab *table, const struct planning *planning)
{
    const struct pm_signature *signature = planning->signature;
    for (int i = 0; i < planning->info->nConstraint; i++) {
        int column = column_of(planning, i);
        if (column >= 0 && sqlite3_stricmp(signature->columns[column].name, PM_SURPLUS) == 0)
            return pm_table_error(table, SQLITE_ERROR, "too many arguments; this table takes %d",
                                  signature->argument_count);
    }
    return SQLITE_OK;
}

/* An optional argument that is NULL counts as absent, so for it IS means what = does. But the call
 * does not wait for such a value, which may be another call's missing argument. */
static bool gives_argument(const struct planning *planning, int constraint)
{
    const struct pm_signature *signature = planning->signature;
    int column = column_of(planning, constraint), op = planning->info->aConstraint[constraint].op;
    bool is_optional = column >= signature->first_argument + signature->required;
    return pm_is_argument(signature, column) &&
           (op == SQLITE_INDEX_CONSTRAINT_EQ || (op == SQLITE_INDEX_CONSTRAINT_IS && is_optional &&
                                                 planning->info->aConstraint[constraint].usable));
}

/* Passes them in their order if the required ones are there. Their absence is for xFilter to
 * complain of, since SQLite also asks about each side of an OR on its own. */
static void take_arguments(struct planning *planning)
{
    const struct pm_signature *signature = planning->signature;
    sqlite3_index_info *info = planning->info;
    struct sqlite3_index_constraint_usage *usage[PM_MOST_ARGUMENTS] = {NULL}; /* where usable */
    int lists = 0;
    for (int i = 0; i < info->nConstraint; i++) {
        if (!gives_argument(planning, i))
            continue;
        int argument = column_of(planning, i) - signature->first_argument;
        planning->offered |= 1U << argument;
        if (info->aConstraint[i].usable)
            usage[argument] = &info->aConstraintUsage[i];
        lists += sqlite3_vtab_in(info, i, -1);
        if (planning->first_argument < 0)
            planning->first_argument = i;
    }
    int given = 0;
    for (int argument = 0; argument < signature->argument_count; argument++) {
        bool is_offered = planning->offered >> argument & 1;
        planning->traits.is_blocked |= is_offered && !usage[argument];
        given += is_offered && given == argument;
    }
    planning->plan.is_call = given >= signature->required;
    planning->taken = planning->plan.is_call && !planning->traits.is_blocked ? given : 0;
    planning->traits.has_literal_arguments = true;
    for (int argument = 0; argument < planning->taken; argument++) {
        planning->traits.has_literal_arguments &=
            is_literal(planning, (int)(usage[argument] - info->aConstraintUsage));
        usage[argument]->argvIndex = ++planning->values;
        usage[argument]->omit = true;
    }
    if (signature->takes_list && lists == 1 && planning->taken > 0)
        planning->plan.takes_list =
            sqlite3_vtab_in(info, (int)(usage[0] - info->aConstraintUsage), 1);
    planning->calls_by_list = lists > planning->plan.takes_list;
}

/* ---- Keys ---- */

static bool is_integer(const struct planning *planning, int column)
{
    return strcmp(pm_column_at(planning->signature, column)->type, "INTEGER") == 0;
}

static bool can_be_key(const struct planning *planning, int constraint)
{
    const struct pm_signature *signature = planning->signature;
    int column = column_of(planning, constraint);
    return planning->info->aConstraint[constraint].usable && constraint < CONSTRAINTS_KNOWN &&
           column != PM_NO_COLUMN &&
           (pm_is_result(signature, column) || column == signature->fetched_column);
}

/* SQLite offers `(id, start) IN (SELECT ...)` as two equalities, after the arguments. */
static bool may_be_from_row_value(const struct planning *planning, int constraint)
{
    return constraint > planning->first_argument && can_be_key(planning, constraint) &&
           planning->info->aConstraint[constraint].op == SQLITE_INDEX_CONSTRAINT_EQ &&
           !sqlite3_vtab_in(planning->info, constraint, -1) && !is_literal(planning, constraint);
}

/* If such an equality is taken, SQLite checks it without the subquery's affinity, and so loses the
 * id '7' against an INTEGER 7. Only INTEGER columns are safe from that. */
static bool may_lose_rows(const struct planning *planning, int constraint)
{
    if (is_integer(planning, column_of(planning, constraint)) ||
        !may_be_from_row_value(planning, constraint))
        return false;
    for (int i = 0; i < planning->info->nConstraint; i++)
        if (i != constraint && may_be_from_row_value(planning, i))
            return true;
    return false;
}

/* PM_RELATION_COUNT if there is none. */
static enum pm_relation relation_of(const struct planning *planning, int constraint)
{
    sqlite3_index_info *info = planning->info;
    bool of_integer = is_integer(planning, column_of(planning, constraint));
    const char *collation = of_integer ? "BINARY" : sqlite3_vtab_collation(info, constraint);
    bool is_binary = sqlite3_stricmp(collation, "BINARY") == 0;
    if (info->aConstraint[constraint].op != SQLITE_INDEX_CONSTRAINT_EQ)
        return of_integer ? bound_of(&info->aConstraint[constraint]) : PM_RELATION_COUNT;
    if (sqlite3_vtab_in(info, constraint, -1))
        return is_binary && !planning->calls_by_list ? PM_IS_IN : PM_RELATION_COUNT;
    return is_binary ? PM_EQUALS : PM_RELATION_COUNT;
}

/* Whether the table itself can go straight to the rows of a key. */
static bool is_looked_up(const struct planning *planning, struct pm_key key)
{
    bool is_stored = planning->signature->listed_columns > 0;
    if (key.relation == PM_EQUALS || (key.relation == PM_IS_IN && is_stored))
        return key.column == PM_ROWID_COLUMN || (key.column == 0 && is_stored);
    return key.column == PM_ROWID_COLUMN && key.relation >= PM_AT_LEAST && !planning->plan.is_call;
}

/* Whether it helps to find rows again that rerun.c has kept. A literal is the same in every call.
 */
static bool serves_reruns(const struct planning *planning, int constraint, struct pm_key key)
{
    bool is_bound = key.relation >= PM_AT_LEAST && !planning->signature->is_costly;
    return (key.relation == PM_EQUALS || is_bound) && !is_literal(planning, constraint);
}

static bool narrows_call(const struct planning *planning, struct pm_key key)
{
    return planning->plan.is_call && planning->signature->ranged_column > 0 &&
           key.column == planning->signature->ranged_column && key.relation != PM_IS_IN;
}

static bool has_room_for(const struct pm_plan *plan, struct pm_key key)
{
    for (const struct pm_key *taken = plan->keys; taken < plan->keys + plan->key_count; taken++) {
        bool are_bounds = taken->relation >= PM_AT_LEAST && key.relation >= PM_AT_LEAST;
        bool is_twin = taken->column == key.column && taken->relation == key.relation;
        if (is_twin || (are_bounds && taken->column != key.column))
            return false;
    }
    return plan->key_count < PM_MOST_KEYS;
}

/* Only one column can have bounds, so keys are taken in this order. */
enum key_rank { OF_JOINED_RANGE, OF_FIXED_RANGE, OF_OTHER_USE, OF_OPEN_RANGE, OF_NO_USE };

static bool has_closed_range(const struct planning *planning)
{
    bool has[PM_RELATION_COUNT + 1] = {false};
    for (int i = 0; i < planning->info->nConstraint; i++)
        if (can_be_key(planning, i) && column_of(planning, i) == planning->signature->ranged_column)
            has[relation_of(planning, i)] = true;
    return has[PM_AT_LEAST] && has[PM_AT_MOST];
}

static enum key_rank rank_of(const struct planning *planning, int constraint, struct pm_key key)
{
    bool narrows = narrows_call(planning, key), serves = serves_reruns(planning, constraint, key);
    if (narrows && has_closed_range(planning))
        return serves ? OF_JOINED_RANGE : OF_FIXED_RANGE;
    return serves || is_looked_up(planning, key) ? OF_OTHER_USE
           : narrows                             ? OF_OPEN_RANGE
                                                 : OF_NO_USE;
}

static void take_keys(struct planning *planning, enum key_rank rank)
{
    sqlite3_index_info *info = planning->info;
    for (int i = 0; i < info->nConstraint; i++) {
        if (!can_be_key(planning, i) || (planning->calls_by_list && may_lose_rows(planning, i)))
            continue;
        struct pm_key key = {column_of(planning, i), relation_of(planning, i)};
        if (key.relation == PM_RELATION_COUNT || !has_room_for(&planning->plan, key) ||
            rank_of(planning, i, key) != rank)
            continue;
        planning->plan.keys[planning->plan.key_count++] = key;
        planning->traits.is_last_resort |= may_lose_rows(planning, i);
        info->aConstraintUsage[i].argvIndex = ++planning->values;
        sqlite3_vtab_in(info, i, key.relation == PM_IS_IN);
    }
}

/* ---- What the costs depend on ---- */

static bool reads_argument(const struct planning *planning, int argument)
{
    return argument < planning->signature->argument_count &&
           planning->info->colUsed >> (planning->signature->first_argument + argument) & 1;
}

static bool forgoes_interval(const struct planning *planning)
{
    uint64_t columns[PM_RELATION_COUNT + 1] = {0};
    for (int i = 0; i < planning->info->nConstraint; i++) {
        int column = column_of(planning, i);
        if (!planning->info->aConstraint[i].usable && column >= 0)
            columns[relation_of(planning, i)] |= UINT64_C(1) << column;
    }
    return columns[PM_AT_LEAST] & columns[PM_AT_MOST];
}

static void estimate(struct planning *planning)
{
    planning->traits.reads_next_argument = reads_argument(planning, planning->taken);
    planning->traits.forgoes_interval = forgoes_interval(planning);
    struct pm_plan_cost estimate =
        pm_plan_estimate(planning->signature, &planning->plan, planning->traits);
    planning->info->estimatedCost = estimate.cost;
    planning->info->estimatedRows = (sqlite3_int64)estimate.rows;
}

/* ---- The answer ---- */

static bool is_sorted_as_asked(const struct planning *planning, const int *columns, int count)
{
    const sqlite3_index_info *info = planning->info;
    for (int i = 0; i < info->nOrderBy; i++)
        if (i == count || info->aOrderBy[i].desc ||
            pm_column_meant(planning->signature, info->aOrderBy[i].iColumn) != columns[i])
            return false;
    return true;
}

static bool gives_order(const struct planning *planning)
{
    const struct pm_signature *signature = planning->signature;
    if (planning->plan.is_call)
        return !planning->plan.takes_list &&
               is_sorted_as_asked(planning, signature->sorted_by, signature->sorted_count);
    return signature->listed_columns && !reads_argument(planning, 0) &&
           is_sorted_as_asked(planning, (int[]){PM_ROWID_COLUMN}, 1);
}

/* A function that is given too few arguments has its own message for that. */
static unsigned lacking_arguments(const struct planning *planning)
{
    bool is_short_call = !planning->plan.is_call && !planning->signature->listed_columns;
    unsigned lacking = 0;
    for (int argument = planning->taken; argument < planning->signature->argument_count; argument++)
        lacking |= (unsigned)reads_argument(planning, argument) << argument;
    return is_short_call ? lacking & ~planning->offered : lacking;
}

int pm_plan_choose(sqlite3_vtab *table, const struct pm_signature *signature,
                   sqlite3_index_info *info)
{
    struct planning planning = {signature, info, .first_argument = -1};
    PM_SQL_TRY(refuse_surplus(table, &planning));
    take_arguments(&planning);
    for (enum key_rank rank = 0; rank < OF_NO_USE; rank++)
        take_keys(&planning, rank);
    estimate(&planning);

    /* It is offered at a price that none will pay, and not refused. SQLite would then stop asking
     * for plans where an argument is given by IN, and its own error does not say what to write. */
    if (planning.traits.is_blocked) {
        info->idxNum = PM_BLOCKED_PLAN;
        return SQLITE_OK;
    }
    info->orderByConsumed = gives_order(&planning);
    return pm_plan_write(signature, &planning.plan, lacking_arguments(&planning), info);
}
