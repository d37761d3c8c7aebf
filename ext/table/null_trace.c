/* One pass from top to bottom follows the NULL from register to register, and through sorters and
 * temporary tables, until a jump depends on it. That jump drops rows if it can lead to the next
 * turn of a loop; those of a CASE or a CHECK do not. `IS NULL` is a fair question, and never
 * counts.
 *
 * An optional argument's NULL means its default, which a query may well store, pass to one of our
 * functions, or compare by IS with a column. Those uses end its trail. */
#include "table/null_trace.h"
#include "base/map.h"

enum { ADDRESS, OPCODE, P1, P2, P3, P4, P5 }; /* the columns of EXPLAIN */
enum { COMPARES_AS_IS = 0x80 };               /* in P5 */

/* What is known of a register's value. */
enum {
    REQUIRED = 1,     /* it comes from a required argument's NULL */
    OPTIONAL = 2,     /* or from an optional one's */
    NULL_CHECKED = 4, /* as SQLite does before it looks a value up by =, but not by IS */
    FROM_COLUMN = 8,
};

struct trace {
    const struct pm_table *table;
    sqlite3_stmt *listing;
    const char *opcode, *p4; /* of the present instruction */

    struct pm_map registers;
    struct pm_map records; /* by register: a bit for each field that is REQUIRED */
    struct pm_map stores;  /* likewise by cursor, for the records that it was given */
    struct pm_map aliases; /* by cursor: one more than the cursor whose records it reads */

    /* By cursor on the table: a bit for each argument that it lacks at this point of the program,
     * and for each that all of its plans so far lack. */
    struct pm_map lacking, always_lacking;

    int required_column; /* the latest that was read */

    /* The stretch of the program whose course depends on such a value, if `suspect` is not 0. */
    uint64_t suspect;
    int from, until;

    uint64_t guilty; /* REQUIRED, OPTIONAL or both */
};

static int operand(const struct trace *trace, int column)
{
    return sqlite3_column_int(trace->listing, column);
}

static bool is_among(const char *word, size_t size, const char *words)
{
    for (const char *at = words; *at; at += strcspn(at, " "), at += *at == ' ')
        if (strncmp(at, word, size) == 0 && (at[size] == ' ' || at[size] == '\0'))
            return true;
    return false;
}

static bool is(const struct trace *trace, const char *opcodes)
{
    return is_among(trace->opcode, strlen(trace->opcode), opcodes);
}

static uint64_t get(const struct pm_map *map, int key)
{
    const uint64_t *value = pm_map_find(map, (uint64_t)key);
    return value ? *value : 0;
}

static pm_status put(struct pm_map *map, int key, uint64_t value)
{
    return value == get(map, key) ? PM_OK : pm_map_put(map, (uint64_t)key, value);
}

static uint64_t value_in(const struct trace *trace, int column)
{
    return get(&trace->registers, operand(trace, column));
}

/* P4 is "2" for a key of two registers, and "like(2)" for a function. */
static int count_in_p4(const struct trace *trace)
{
    const char *digits = strrchr(trace->p4, '(') ? strrchr(trace->p4, '(') + 1 : trace->p4;
    size_t count;
    return pm_parse_number((pm_bytes){digits, strspn(digits, "0123456789")}, INT16_MAX, &count)
               ? (int)count
               : 0;
}

/* Of the register that `column` names, and as many more as P4 says. */
static uint64_t values_from(const struct trace *trace, int column)
{
    uint64_t values = value_in(trace, column);
    for (int next = count_in_p4(trace) - 1; next > 0; next--)
        values |= get(&trace->registers, operand(trace, column) + next);
    return values;
}

/* ---- Where values go ---- */

enum { TRACED_FIELDS = 64 };

/* The cursor under which the records of the instruction's cursor are known. */
static int store_of(const struct trace *trace)
{
    int cursor = operand(trace, P1), alias = (int)get(&trace->aliases, cursor);
    return alias ? alias - 1 : cursor;
}

static uint64_t stored_fields(const struct trace *trace)
{
    return get(&trace->stores, store_of(trace));
}

static pm_status follow_records(struct trace *trace)
{
    int p1 = operand(trace, P1), p2 = operand(trace, P2), p3 = operand(trace, P3);
    if (is(trace, "Insert IdxInsert SorterInsert"))
        return put(&trace->stores, store_of(trace),
                   stored_fields(trace) | get(&trace->records, p2));
    if (is(trace, "OpenDup"))
        return put(&trace->aliases, p1, (uint64_t)p2 + 1);
    if (is(trace, "SorterData"))
        return put(&trace->aliases, p3, (uint64_t)p1 + 1);
    if (!is(trace, "MakeRecord"))
        return PM_OK;
    uint64_t fields = 0;
    for (int field = 0; field < p2 && field < TRACED_FIELDS; field++)
        fields |= (get(&trace->registers, p1 + field) & REQUIRED) << field;
    return put(&trace->records, p3, fields);
}

static uint64_t value_of_column(struct trace *trace)
{
    const struct pm_signature *signature = trace->table->signature;
    int column = operand(trace, P2), argument = column - signature->first_argument;
    if (is(trace, "Column"))
        return column < TRACED_FIELDS ? stored_fields(trace) >> column & REQUIRED : 0;
    if (!pm_is_argument(signature, column) ||
        !(get(&trace->lacking, operand(trace, P1)) >> argument & 1))
        return 0;
    if (argument >= signature->required)
        return OPTIONAL;
    trace->required_column = column;
    return REQUIRED;
}

/* Our own functions take NULL for the default, and two of SQLite's only ask what a value is. */
static uint64_t value_of_function(const struct trace *trace)
{
    if (is_among(trace->p4, strcspn(trace->p4, "("), "typeof quote"))
        return 0;
    bool is_ours = strncmp(trace->p4, "pm_", 3) == 0;
    return values_from(trace, P2) & (is_ours ? REQUIRED : REQUIRED | OPTIONAL);
}

static pm_status follow_registers(struct trace *trace)
{
    struct pm_map *registers = &trace->registers;
    int p1 = operand(trace, P1), p2 = operand(trace, P2), p3 = operand(trace, P3);
    if (is(trace, "Column VColumn"))
        return put(registers, p3, FROM_COLUMN | value_of_column(trace));
    if (is(trace, "Function PureFunc"))
        return put(registers, p3, value_of_function(trace));
    if (is(trace, "Concat Add Subtract Multiply Divide Remainder And Or BitAnd BitOr ShiftLeft "
                  "ShiftRight"))
        return put(registers, p3, (value_in(trace, P1) | value_in(trace, P2)) & REQUIRED);
    if (is(trace, "MakeRecord RowSetRead"))
        return put(registers, p3, 0);
    if (is(trace, "Null Integer Int64 Real String String8 Blob Variable Param Rowid IdxRowid "
                  "NewRowid RowData SorterData Sequence Count IntCopy BitNot ZeroOrNull"))
        return put(registers, p2, 0);
    if (is(trace, "IsNull"))
        return put(registers, p1, value_in(trace, P1) | NULL_CHECKED);
    int copies = is(trace, "Copy")   ? p3 + 1
                 : is(trace, "Move") ? p3
                                     : is(trace, "SCopy Not IsTrue");
    for (int i = 0; i < copies; i++)
        PM_TRY(put(registers, p2 + i, get(registers, p1 + i)));
    return PM_OK;
}

/* The sides of an OR share a cursor, and each runs its own plan from VFilter to VNext. After those
 * SQLite may test the whole OR again, and with it an argument that only some sides give. */
static pm_status follow_plans(struct trace *trace)
{
    int cursor = operand(trace, P1);
    char address[32];
    if (!pm_map_find(&trace->always_lacking, (uint64_t)cursor))
        return is(trace, "VOpen") &&
                       strcmp(trace->p4, sqlite3_snprintf(sizeof address, address, "vtab:%p",
                                                          trace->table)) == 0
                   ? put(&trace->always_lacking, cursor, UINT64_MAX)
                   : PM_OK;
    uint64_t always = get(&trace->always_lacking, cursor);
    if (is(trace, "VNext"))
        return put(&trace->lacking, cursor, always);
    if (!is(trace, "VFilter"))
        return PM_OK;
    uint64_t lacking = pm_plan_lacks(trace->table->signature, trace->p4);
    PM_TRY(put(&trace->always_lacking, cursor, always & lacking));
    return put(&trace->lacking, cursor, lacking);
}

/* ---- What depends on them ---- */

#define COMPARISONS "Eq Ne Lt Le Gt Ge"

/* Of a look-up: in the key that is sought, or in those that were stored. */
static uint64_t values_in_keys(const struct trace *trace)
{
    size_t fields = pm_min((size_t)count_in_p4(trace), TRACED_FIELDS);
    return values_from(trace, P3) | (stored_fields(trace) & pm_low_bits(fields) ? REQUIRED : 0);
}

static uint64_t values_that_decide(const struct trace *trace)
{
    if (is(trace, "If IfNot"))
        return value_in(trace, P1);
    if (is(trace, "NotFound"))
        return values_in_keys(trace);
    if (!is(trace, COMPARISONS))
        return 0;
    uint64_t left = value_in(trace, P1), right = value_in(trace, P3);
    bool is_fair = operand(trace, P5) & COMPARES_AS_IS && left & right & FROM_COLUMN;
    return (left | right) & (is_fair ? REQUIRED : REQUIRED | OPTIONAL);
}

static void judge_seek(struct trace *trace)
{
    trace->guilty |= values_in_keys(trace) & REQUIRED;
    for (int next = 0; next < count_in_p4(trace); next++) {
        uint64_t value = get(&trace->registers, operand(trace, P3) + next);
        trace->guilty |= value & NULL_CHECKED ? value & OPTIONAL : 0;
    }
}

/* A jump within the suspect stretch makes it longer, as from one side of an OR to the next. */
static void judge_jump(struct trace *trace)
{
    int address = operand(trace, ADDRESS), target = operand(trace, P2);
    if (address >= trace->until) {
        /* A subroutine's row is done, or a LEFT JOIN's has not matched, or a loop turns. */
        bool ends_row = is(trace, "Return IfPos") ||
                        (is(trace, "Next VNext Prev SorterNext Goto") && target <= trace->from);
        trace->guilty |= ends_row ? trace->suspect : 0;
        trace->suspect = 0;
        trace->from = trace->until = address;
    }
    trace->suspect |= values_that_decide(trace) & (REQUIRED | OPTIONAL);
    if (!trace->suspect || !is(trace, COMPARISONS " If IfNot IsNull NotNull Found NotFound Goto "
                                                  "Next VNext Prev SorterNext"))
        return;
    trace->guilty |= target <= trace->from ? trace->suspect : 0;
    trace->until = target > trace->until ? target : trace->until;
}

/* ---- The program ---- */

static void forget_program(struct trace *trace)
{
    struct pm_map *maps[] = {&trace->registers, &trace->records, &trace->stores,
                             &trace->aliases,   &trace->lacking, &trace->always_lacking};
    for (size_t i = 0; i < PM_COUNT_OF(maps); i++) {
        maps[i]->host = &trace->table->connection->host;
        pm_map_clear(maps[i]);
    }
    trace->suspect = 0;
    trace->until = 0;
}

static pm_status follow_instruction(struct trace *trace)
{
    bool has_p4 = sqlite3_column_type(trace->listing, P4) != SQLITE_NULL;
    trace->opcode = (const char *)sqlite3_column_text(trace->listing, OPCODE);
    trace->p4 = has_p4 ? (const char *)sqlite3_column_text(trace->listing, P4) : "";
    if (!trace->opcode || !trace->p4)
        return PM_NO_MEMORY;
    if (operand(trace, ADDRESS) == 0) /* a trigger's program has numbers of its own */
        forget_program(trace);
    PM_TRY(follow_plans(trace));
    if (trace->lacking.count == 0)
        return PM_OK;
    if (is(trace, "SeekGE SeekGT SeekLE SeekLT SeekRowid"))
        judge_seek(trace);
    judge_jump(trace);
    PM_TRY(follow_records(trace));
    return follow_registers(trace);
}

int pm_trace_nulls(const struct pm_table *table, sqlite3_stmt *listing, int *column)
{
    struct trace trace = {.table = table, .listing = listing};
    forget_program(&trace);
    int rc = SQLITE_OK;
    while (rc == SQLITE_OK && !trace.guilty && (rc = sqlite3_step(listing)) == SQLITE_ROW)
        rc = pm_result_code(follow_instruction(&trace));
    forget_program(&trace);
    if (trace.guilty)
        *column = trace.guilty & REQUIRED
                      ? trace.required_column
                      : table->signature->first_argument + table->signature->required;
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}
