/* idxNum holds a bit for a call, and above it the columns read. idxStr names the keys, in words
 * that EXPLAIN QUERY PLAN shows: "search by id start> start<", and "search[]" for a list of
 * arguments. */
#include "table/plan.h"

static const char *const relation_marks[PM_RELATION_COUNT] = {
    [PM_EQUALS] = "",
    [PM_IS_IN] = "[]",
    [PM_AT_LEAST] = ">",
    [PM_AT_MOST] = "<",
};

static const char list_word[] = "search[]";

/* sqlite3_vtab_in does not know a later constraint for a list. */
enum { CONSTRAINTS_KNOWN = 32 };

struct planning {
    const struct pm_signature *signature;
    sqlite3_index_info *info;
    int first_argument;  /* the first constraint that gives one, or -1 */
    bool is_blocked;     /* an argument comes from a table that this plan would put later */
    bool calls_by_list;  /* an argument is given by IN, and so takes one value after another */
    bool is_last_resort; /* its keys may be those of a row value */
    int values;          /* passed to xFilter so far */
    struct pm_plan plan;
};

static int column_of(const struct planning *planning, int constraint)
{
    return pm_column_meant(planning->signature, planning->info->aConstraint[constraint].iColumn);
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

/* Passes them in their order if the required ones are there. Their absence is for xFilter to
 * complain of, since SQLite also asks about each side of an OR on its own. */
static void take_arguments(struct planning *planning)
{
    const struct pm_signature *signature = planning->signature;
    sqlite3_index_info *info = planning->info;
    struct sqlite3_index_constraint_usage *usage[PM_MOST_ARGUMENTS] = {NULL}; /* where usable */
    int lists = 0;
    bool is_given[PM_MOST_ARGUMENTS] = {false};
    for (int i = 0; i < info->nConstraint; i++) {
        if (info->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ ||
            !pm_is_argument(signature, column_of(planning, i)))
            continue;
        int argument = column_of(planning, i) - signature->first_argument;
        is_given[argument] = true;
        if (info->aConstraint[i].usable)
            usage[argument] = &info->aConstraintUsage[i];
        lists += sqlite3_vtab_in(info, i, -1);
        if (planning->first_argument < 0)
            planning->first_argument = i;
    }
    int given = 0;
    for (int argument = 0; argument < signature->argument_count; argument++) {
        planning->is_blocked |= is_given[argument] && !usage[argument];
        given += is_given[argument] && given == argument;
    }
    planning->plan.is_call = given >= signature->required;
    for (int argument = 0; argument < given && planning->plan.is_call && !planning->is_blocked;
         argument++) {
        usage[argument]->argvIndex = ++planning->values;
        usage[argument]->omit = true;
    }
    if (signature->takes_list && lists == 1 && planning->values > 0)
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
           (column < signature->first_argument || column == signature->fetched_column);
}

static bool is_literal(const struct planning *planning, int constraint)
{
    sqlite3_value *value;
    return sqlite3_vtab_rhs_value(planning->info, constraint, &value) == SQLITE_OK;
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
    switch (info->aConstraint[constraint].op) {
    case SQLITE_INDEX_CONSTRAINT_EQ:
        if (sqlite3_vtab_in(info, constraint, -1))
            return is_binary && !planning->calls_by_list ? PM_IS_IN : PM_RELATION_COUNT;
        return is_binary ? PM_EQUALS : PM_RELATION_COUNT;
    case SQLITE_INDEX_CONSTRAINT_GT:
    case SQLITE_INDEX_CONSTRAINT_GE:
        return of_integer ? PM_AT_LEAST : PM_RELATION_COUNT;
    case SQLITE_INDEX_CONSTRAINT_LT:
    case SQLITE_INDEX_CONSTRAINT_LE:
        return of_integer ? PM_AT_MOST : PM_RELATION_COUNT;
    default:
        return PM_RELATION_COUNT;
    }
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
        planning->is_last_resort |= may_lose_rows(planning, i);
        info->aConstraintUsage[i].argvIndex = ++planning->values;
        sqlite3_vtab_in(info, i, key.relation == PM_IS_IN);
    }
}

/* ---- Costs and order ---- */

static bool reads_argument(const struct planning *planning, int argument)
{
    return argument < planning->signature->argument_count &&
           planning->info->colUsed >> (planning->signature->first_argument + argument) & 1;
}

static void estimate(const struct planning *planning, double cost, double rows)
{
    planning->info->estimatedCost = cost;
    planning->info->estimatedRows = (sqlite3_int64)rows;
}

/* Keys make a plan cheaper, but never twice as cheap. SQLite must not split an OR for them, as its
 * sides lose an argument that is a subquery; or call us for each row of a table that it could
 * index, which it does only for 50 of our rows or more. It rounds both figures, so each key takes
 * off enough rows to show. */
static void estimate_with_keys(const struct planning *planning, double cost, double rows)
{
    /* For a row value, SQLite also asks for a plan without those keys, and must prefer that. It has
     * no such choice for a LEFT JOIN, a correlated subquery or parameters. */
    if (planning->is_last_resort) {
        estimate(planning, 1.25 * cost, 1.25 * rows);
        return;
    }
    for (int i = 0; i < planning->plan.key_count; i++) {
        cost *= 0.92;
        rows *= 0.85;
    }
    estimate(planning, cost, rows);
}

static void estimate_call(const struct planning *planning)
{
    int given = planning->values - planning->plan.key_count;
    if (planning->signature->is_costly)
        estimate_with_keys(planning, 1e12, 1e4);
    else if (reads_argument(planning, given)) /* then the sides of an OR may each have it */
        estimate_with_keys(planning, 1e18, 1000);
    else
        estimate_with_keys(planning, 1e5, 1000);
}

static void estimate_listing(const struct planning *planning)
{
    estimate_with_keys(planning, 1e6, 1e5);
    for (int i = 0; i < planning->plan.key_count && !planning->is_last_resort; i++) {
        struct pm_key key = planning->plan.keys[i];
        bool is_indexed = key.column == PM_ROWID_COLUMN ||
                          (key.column == 0 && planning->signature->indexes_first_column);
        double rows = key.relation == PM_EQUALS ? 1 : 25;
        if (is_indexed && (key.relation == PM_EQUALS || key.relation == PM_IS_IN) &&
            20 * rows < planning->info->estimatedCost)
            estimate(planning, 20 * rows, rows);
    }
}

static bool is_sorted_as_asked(const struct planning *planning, const int *columns, int count)
{
    const sqlite3_index_info *info = planning->info;
    for (int i = 0; i < info->nOrderBy; i++)
        if (i == count || info->aOrderBy[i].desc ||
            pm_column_meant(planning->signature, info->aOrderBy[i].iColumn) != columns[i])
            return false;
    return true;
}

/* ---- The plan as a number and a text ---- */

static int describe(const struct planning *planning)
{
    const struct pm_signature *signature = planning->signature;
    const struct pm_plan *plan = &planning->plan;
    sqlite3_index_info *info = planning->info;
    uint64_t optional = 0;
    for (int column = signature->listed_columns; column < signature->column_count; column++)
        optional |= (uint64_t)pm_is_result(signature, column) << column;
    info->idxNum = plan->is_call ? (int)((info->colUsed & optional) << 1 | 1) : 0;

    sqlite3_str *text = sqlite3_str_new(NULL);
    if (signature->listed_columns && (plan->is_call || plan->key_count == 0))
        sqlite3_str_appendall(text, plan->takes_list ? list_word
                                    : plan->is_call  ? "search"
                                                     : "list");
    if (plan->key_count > 0)
        sqlite3_str_appendall(text, sqlite3_str_length(text) ? " by" : "by");
    for (const struct pm_key *key = plan->keys; key < plan->keys + plan->key_count; key++)
        sqlite3_str_appendf(text, " %s%s", pm_column_at(signature, key->column)->name,
                            relation_marks[key->relation]);
    int rc = sqlite3_str_errcode(text);
    info->idxStr = sqlite3_str_finish(text);
    info->needToFreeIdxStr = info->idxStr != NULL;
    return rc;
}

static void read_key(const struct pm_signature *signature, pm_bytes word, struct pm_plan *plan)
{
    size_t length = strcspn(word.data, " [<>");
    pm_bytes name = {word.data, length},
             mark = {(const char *)word.data + length, word.size - length};
    for (int column = PM_ROWID_COLUMN; column < signature->column_count; column++) {
        const char *known = pm_column_at(signature, column)->name;
        if (!known || !pm_bytes_equal(name, pm_string_bytes(known)))
            continue;
        for (enum pm_relation relation = 0; relation < PM_RELATION_COUNT; relation++)
            if (pm_bytes_equal(mark, pm_string_bytes(relation_marks[relation])))
                plan->keys[plan->key_count++] = (struct pm_key){column, relation};
    }
}

void pm_plan_read(const struct pm_signature *signature, int number, const char *text,
                  struct pm_plan *plan)
{
    unsigned optional = (unsigned)number >> 1;
    *plan = (struct pm_plan){.is_call = number & 1,
                             .takes_list = strncmp(text, list_word, sizeof list_word - 1) == 0,
                             .tells_hits = optional != 0,
                             .columns = optional |
                                        (unsigned)pm_low_bits((size_t)signature->listed_columns)};
    for (size_t size; *text; text += size + (text[size] == ' ')) {
        size = strcspn(text, " ");
        read_key(signature, (pm_bytes){text, size}, plan);
    }
}

/* If an argument is given by IN, SQLite also asks for a plan without it. Were that refused, SQLite
 * would not go on to ask for one without the keys of a join, and might find no order for its
 * tables. So a plan with keys is offered at a price that none will pay. */
static int offer_blocked(const struct planning *planning)
{
    estimate(planning, 1e90, 1e9);
    planning->info->idxNum = PM_BLOCKED_PLAN;
    return planning->plan.key_count > 0 ? SQLITE_OK : SQLITE_CONSTRAINT;
}

int pm_plan_choose(sqlite3_vtab *table, const struct pm_signature *signature,
                   sqlite3_index_info *info)
{
    struct planning planning = {signature, info, .first_argument = -1};
    PM_SQL_TRY(refuse_surplus(table, &planning));
    take_arguments(&planning);
    for (enum key_rank rank = 0; rank < OF_NO_USE; rank++)
        take_keys(&planning, rank);
    if (planning.is_blocked)
        return offer_blocked(&planning);
    if (planning.plan.is_call) {
        estimate_call(&planning);
        info->orderByConsumed =
            !planning.plan.takes_list &&
            is_sorted_as_asked(&planning, signature->sorted_by, signature->sorted_count);
    } else if (signature->listed_columns && !reads_argument(&planning, 0)) {
        estimate_listing(&planning);
        info->orderByConsumed = is_sorted_as_asked(&planning, (int[]){PM_ROWID_COLUMN}, 1);
    } else {
        /* The argument may yet come with another plan. If not, as in an UPDATE, which counts as
         * reading every column, a stored table is listed all the same. */
        estimate_with_keys(&planning, 1.8e50, 1e9);
    }
    return describe(&planning);
}
