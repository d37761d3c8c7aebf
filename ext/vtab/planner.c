/* xBestIndex for all our tables: picks a plan's arguments and keys (plan.h), and gives its cost.
 *
 * SQLite asks once for each set of usable constraints, and takes the cheapest join order. The costs
 * are not times: they steer it to an order that gives the right rows and is not quadratic. For
 * scale, it takes an ordinary table to have a million rows until ANALYZE. */
#include "vtab/argument_check.h"
#include "vtab/cursor.h"

enum plan_kind { BLOCKED, COSTLY_CALL, PARTIAL_CALL, CALL, NO_CALL, LOOK_UP, IN_LOOK_UP, LISTING };

/* The first plan whose condition holds is chosen. */
/* clang-format off */
static const struct estimate { double cost, rows; } plans[] = {
    /*                cost    rows     condition */
    [BLOCKED]      = {1e90,   1e9},  /* an argument comes from a table that is joined later */

    /* With all required arguments: */
    [COSTLY_CALL]  = {1e12,   1e4},  /* pm_fastx, which belongs in a join's outer loop */
    [PARTIAL_CALL] = {1e18,   1000}, /* the query reads the next optional argument, which is not
                                      * given here but may be on each side of an OR */
    [CALL]         = {1e5,    1000}, /* any other call */

    /* Without them: */
    [NO_CALL]      = {1.8e50, 1e9},  /* a function, which fails; or a stored table, which is listed,
                                      * if the query reads its first argument, as any UPDATE does */
    [LOOK_UP]      = {20,     1},    /* a key with = on the rowid or the first column */
    [IN_LOOK_UP]   = {500,    25},   /* a key with IN on either */
    [LISTING]      = {1e6,    1e5},  /* any other listing of a stored table */
};

/* Except for BLOCKED and the two look-ups, the figures are then multiplied by these factors. */
static const struct estimate
    per_key        = {0.92,   0.85}, /* once for each key (1) */
    unsafe_keys    = {1.25,   1.25}, /* instead, if a key may lose rows; rules out a look-up (2) */
    late_intervals = {1e9,    1};    /* CALL or PARTIAL_CALL of pm_index with literal arguments,
                                      * if tables joined later give both bounds of a column (3) */
/* clang-format on */

/* (1) All keys together never halve the cost. Otherwise SQLite would split an OR to get them, and
 *     its sides would lose an argument that is a subquery; or it would call us for each row of a
 *     table that it could index, which it does only if we promise 50 rows or more. It rounds both
 *     figures, so each key takes off enough rows to show.
 * (2) See may_lose_rows. SQLite also asks for a plan without those keys, and must prefer that one.
 *     It has no such choice for a LEFT JOIN, a correlated subquery or parameters.
 * (3) The search belongs in the inner loop, where the bounds find its hits, since no ordinary index
 *     finds the intervals around a hit quickly. But a pattern that is not a literal may be one of
 *     many from a third table, and searching for each in every interval would be far worse. */

/* sqlite3_vtab_in recognises an IN only among the first 32 constraints. */
enum { CONSTRAINTS_KNOWN = 32 };

struct planning {
    const struct pm_signature *signature;
    sqlite3_index_info *info;
    int first_argument; /* the first constraint that gives an argument, or -1 */
    unsigned offered;   /* a bit for each argument that a constraint gives */
    int taken;          /* how many arguments the plan takes */
    bool calls_by_list; /* SQLite calls xFilter for each value of an argument's IN */
    int values;         /* passed to xFilter so far */
    struct pm_plan plan;
    bool is_blocked, has_literal_arguments, has_unsafe_key;
};

/* Returns PM_RELATION_COUNT if the constraint is not a bound. */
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

/* A constraint's column. In `start >= s AND end <= e`, the second counts as a bound of `start`. */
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

static int refuse_extra_argument(sqlite3_vtab *table, const struct planning *planning)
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

/* An optional argument that is NULL counts as absent, so IS gives it as = does. But an unusable IS
 * does not block the plan, since its value may be another call's missing argument. */
static bool gives_argument(const struct planning *planning, int constraint)
{
    const struct pm_signature *signature = planning->signature;
    int column = column_of(planning, constraint), op = planning->info->aConstraint[constraint].op;
    bool is_optional = column >= signature->first_argument + signature->required;
    return pm_is_argument(signature, column) &&
           (op == SQLITE_INDEX_CONSTRAINT_EQ || (op == SQLITE_INDEX_CONSTRAINT_IS && is_optional &&
                                                 planning->info->aConstraint[constraint].usable));
}

/* Has the arguments passed in order, if the required ones are there. If not, xFilter reports it: an
 * error here would be wrong, since SQLite also asks about each side of an OR on its own. */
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
        planning->is_blocked |= is_offered && !usage[argument];
        given += is_offered && given == argument;
    }
    planning->plan.is_call = given >= signature->required;
    planning->taken = planning->plan.is_call && !planning->is_blocked ? given : 0;
    planning->has_literal_arguments = true;
    for (int argument = 0; argument < planning->taken; argument++) {
        planning->has_literal_arguments &=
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

/* If an equality from a row value is taken as a key, SQLite checks it without the subquery's
 * affinity, and so loses the id '7' against an INTEGER 7. Only INTEGER columns are safe. */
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

/* Returns PM_RELATION_COUNT if no key can express the constraint. */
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

/* Whether the key helps to find rows that rerun.c has saved. A literal, which never changes, does
 * not. */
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
        bool is_duplicate = taken->column == key.column && taken->relation == key.relation;
        if (is_duplicate || (are_bounds && taken->column != key.column))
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
        planning->has_unsafe_key |= may_lose_rows(planning, i);
        info->aConstraintUsage[i].argvIndex = ++planning->values;
        sqlite3_vtab_in(info, i, key.relation == PM_IS_IN);
    }
}

/* ---- Costs ---- */

static bool reads_argument(const struct planning *planning, int argument)
{
    return argument < planning->signature->argument_count &&
           planning->info->colUsed >> (planning->signature->first_argument + argument) & 1;
}

static bool has_late_intervals(const struct planning *planning)
{
    uint64_t columns[PM_RELATION_COUNT + 1] = {0};
    for (int i = 0; i < planning->info->nConstraint; i++) {
        int column = column_of(planning, i);
        if (!planning->info->aConstraint[i].usable && column >= 0)
            columns[relation_of(planning, i)] |= UINT64_C(1) << column;
    }
    return columns[PM_AT_LEAST] & columns[PM_AT_MOST];
}

static enum plan_kind kind_of(const struct planning *planning)
{
    const struct pm_plan *plan = &planning->plan;
    bool reads_next = reads_argument(planning, planning->taken);
    if (planning->is_blocked)
        return BLOCKED;
    if (plan->is_call)
        return planning->signature->is_costly ? COSTLY_CALL : reads_next ? PARTIAL_CALL : CALL;
    if (!planning->signature->listed_columns || reads_next)
        return NO_CALL;
    enum plan_kind kind = LISTING;
    for (int i = 0; i < plan->key_count && !planning->has_unsafe_key && kind != LOOK_UP; i++)
        if (plan->keys[i].relation < PM_AT_LEAST && is_looked_up(planning, plan->keys[i]))
            kind = plan->keys[i].relation == PM_EQUALS ? LOOK_UP : IN_LOOK_UP;
    return kind;
}

static struct estimate times(struct estimate estimate, struct estimate factor)
{
    return (struct estimate){estimate.cost * factor.cost, estimate.rows * factor.rows};
}

static void set_estimate(const struct planning *planning)
{
    enum plan_kind kind = kind_of(planning);
    struct estimate estimate = plans[kind];
    if (planning->has_unsafe_key && kind != BLOCKED)
        estimate = times(estimate, unsafe_keys);
    else if (kind != BLOCKED && kind != LOOK_UP && kind != IN_LOOK_UP)
        for (int i = 0; i < planning->plan.key_count; i++)
            estimate = times(estimate, per_key);
    if (has_late_intervals(planning) && (kind == CALL || kind == PARTIAL_CALL) &&
        planning->signature->ranged_column && planning->has_literal_arguments &&
        !planning->plan.takes_list)
        estimate = times(estimate, late_intervals);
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

/* The bits for pm_plan_lacks. A function with too few arguments has its own error, so those that it
 * was given do not count. */
static unsigned lacking_arguments(const struct planning *planning)
{
    bool is_failing_call = !planning->plan.is_call && !planning->signature->listed_columns;
    unsigned lacking = 0;
    for (int argument = planning->taken; argument < planning->signature->argument_count; argument++)
        lacking |= (unsigned)reads_argument(planning, argument) << argument;
    return is_failing_call ? lacking & ~planning->offered : lacking;
}

int pm_table_best_index(sqlite3_vtab *table, sqlite3_index_info *info)
{
    pm_forget_idle_statements((struct pm_table *)table);
    const struct pm_signature *signature = ((struct pm_table *)table)->signature;
    struct planning planning = {signature, info, .first_argument = -1};
    PM_SQL_TRY(refuse_extra_argument(table, &planning));
    take_arguments(&planning);
    for (enum key_rank rank = 0; rank < OF_NO_USE; rank++)
        take_keys(&planning, rank);
    set_estimate(&planning);

    /* A blocked plan gets a prohibitive cost. After SQLITE_CONSTRAINT, SQLite would stop asking for
     * plans in which IN gives an argument, and its own error does not say what to write. */
    if (planning.is_blocked) {
        info->idxNum = PM_BLOCKED_PLAN;
        return SQLITE_OK;
    }
    info->orderByConsumed = gives_order(&planning);
    return pm_plan_write(signature, &planning.plan, lacking_arguments(&planning), info);
}
