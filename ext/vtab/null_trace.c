/* A taint analysis of SQLite's bytecode: does the NULL of a missing argument make it drop rows?
 *
 * One pass from top to bottom follows the NULL through registers, sorters and temporary tables,
 * until a jump depends on it. The jump drops rows if it can lead to the next turn of a loop; those
 * of a CASE or a CHECK cannot. Testing `IS NULL` is always allowed. An optional argument's NULL
 * means its default, so it may also be passed to our functions, compared with a column by IS, or
 * used after `IS NULL OR`.
 *
 * SQLite may change its opcodes, so the tests also run on a current version. A statement that is
 * not understood here is allowed. */
#include "base/decimal.h"
#include "base/map.h"
#include "vtab/argument_check.h"

enum { ADDRESS, OPCODE, P1, P2, P3, P4, P5 }; /* the columns of EXPLAIN */
enum { COMPARES_AS_IS = 0x80 };               /* in P5 */

/* What is known of a register's value. */
enum {
    REQUIRED = 1,     /* it comes from a required argument's NULL */
    OPTIONAL = 2,     /* or from an optional one's */
    NULL_CHECKED = 4, /* as SQLite does before it looks a value up by =, but not by IS */
    FROM_COLUMN = 8,
    MISSING = REQUIRED | OPTIONAL,
};

struct trace {
    const struct pm_table *table;
    sqlite3_stmt *program;
    const char *opcode, *p4; /* of the present instruction */

    struct pm_map registers, yielded;
    int first_missing, last_missing; /* of the registers that have had a MISSING value */
    struct pm_map records;           /* by register: the MISSING bits of each field, side by side */
    struct pm_map tables;            /* the same by cursor, for the records inserted */
    struct pm_map aliases; /* by cursor: one more than the cursor whose records it reads */

    /* By cursor on the table: a bit for each argument that it lacks at this point of the program,
     * and for each that all of its plans so far lack. */
    struct pm_map lacking, always_lacking;

    int required_column; /* the latest that was read */

    /* An `IS NULL` test of an optional argument jumps to this address, past the uses that it
     * guards. */
    int guarded_until;
    bool has_guarded_use;

    /* If `suspect` is not 0, the course of the program from `from` to `until` depends on a NULL
     * with those MISSING bits. */
    uint64_t suspect;
    int from, until;
    bool ends_by_goto; /* as OR IGNORE leaves a row; a WHERE does so by a conditional jump */
    int if_found;      /* where the latest Found leads; NOT IN leaves a row by a Goto there */

    uint64_t drops_rows; /* the verdict: REQUIRED, OPTIONAL, both or 0 */
};

static int operand(const struct trace *trace, int column)
{
    return sqlite3_column_int(trace->program, column);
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

/* ---- Where values go ---- */

enum { TRACED_FIELDS = 32, BITS_PER_FIELD = 2 };
_Static_assert(MISSING >> BITS_PER_FIELD == 0 && TRACED_FIELDS * BITS_PER_FIELD <= 64, "one word");

/* The cursor under which the records of the instruction's cursor are known. */
static int record_cursor(const struct trace *trace)
{
    int cursor = operand(trace, P1), alias = (int)get(&trace->aliases, cursor);
    return alias ? alias - 1 : cursor;
}

static uint64_t stored_fields(const struct trace *trace)
{
    return get(&trace->tables, record_cursor(trace));
}

static uint64_t stored_value(const struct trace *trace, int field)
{
    return field < TRACED_FIELDS ? stored_fields(trace) >> BITS_PER_FIELD * field & MISSING : 0;
}

static pm_status follow_records(struct trace *trace)
{
    int p1 = operand(trace, P1), p2 = operand(trace, P2), p3 = operand(trace, P3);
    if (is(trace, "Insert IdxInsert SorterInsert"))
        return put(&trace->tables, record_cursor(trace),
                   stored_fields(trace) | get(&trace->records, p2));
    if (is(trace, "OpenDup"))
        return put(&trace->aliases, p1, (uint64_t)p2 + 1);
    if (is(trace, "SorterData"))
        return put(&trace->aliases, p3, (uint64_t)p1 + 1);
    if (!is(trace, "MakeRecord"))
        return PM_OK;
    uint64_t fields = 0;
    for (int field = 0; field < p2 && field < TRACED_FIELDS; field++)
        fields |= (get(&trace->registers, p1 + field) & MISSING) << BITS_PER_FIELD * field;
    return put(&trace->records, p3, fields);
}

static uint64_t value_of_column(struct trace *trace)
{
    const struct pm_signature *signature = trace->table->signature;
    int column = operand(trace, P2), argument = column - signature->first_argument;
    if (is(trace, "Column"))
        return stored_value(trace, column);
    if (!pm_is_argument(signature, column) ||
        !(get(&trace->lacking, operand(trace, P1)) >> argument & 1))
        return 0;
    if (argument >= signature->required)
        return OPTIONAL;
    trace->required_column = column;
    return REQUIRED;
}

static uint64_t unless_guarded(struct trace *trace, uint64_t value)
{
    if (value != OPTIONAL || operand(trace, ADDRESS) >= trace->guarded_until)
        return value;
    trace->has_guarded_use = true;
    return 0;
}

/* Our own functions take NULL for the default, and two of SQLite's only ask what a value is. */
static uint64_t value_of_function(const struct trace *trace)
{
    if (is_among(trace->p4, strcspn(trace->p4, "("), "typeof quote"))
        return 0;
    bool is_ours = strncmp(trace->p4, "pm_", 3) == 0;
    uint64_t values = value_in(trace, P2);
    for (int next = 1; next < count_in_p4(trace); next++)
        values |= get(&trace->registers, operand(trace, P2) + next);
    return values & (is_ours ? REQUIRED : MISSING);
}

static pm_status set_register(struct trace *trace, int number, uint64_t value)
{
    if (value & MISSING && number < trace->first_missing)
        trace->first_missing = number;
    if (value & MISSING && number > trace->last_missing)
        trace->last_missing = number;
    return put(&trace->registers, number, value);
}

static pm_status follow_registers(struct trace *trace)
{
    int p1 = operand(trace, P1), p2 = operand(trace, P2), p3 = operand(trace, P3);
    if (is(trace, "Column VColumn"))
        return set_register(trace, p3, FROM_COLUMN | unless_guarded(trace, value_of_column(trace)));
    if (is(trace, "Function PureFunc"))
        return set_register(trace, p3, value_of_function(trace));
    if (is(trace, "Concat Add Subtract Multiply Divide Remainder And Or BitAnd BitOr ShiftLeft "
                  "ShiftRight"))
        return set_register(trace, p3, (value_in(trace, P1) | value_in(trace, P2)) & MISSING);
    if (is(trace, "MakeRecord RowSetRead"))
        return set_register(trace, p3, 0);
    if (is(trace, "Null Integer Int64 Real String String8 Blob Variable Param Rowid IdxRowid "
                  "NewRowid RowData SorterData Sequence Count IntCopy BitNot ZeroOrNull"))
        return set_register(trace, p2, 0);
    if (is(trace, "IsNull"))
        return set_register(trace, p1, value_in(trace, P1) | NULL_CHECKED);
    int copies = is(trace, "Copy")   ? p3 + 1
                 : is(trace, "Move") ? p3
                                     : is(trace, "SCopy Not IsTrue");
    for (int i = 0; i < copies; i++)
        PM_TRY(set_register(trace, p2 + i, get(&trace->registers, p1 + i)));
    return PM_OK;
}

/* The arms of a UNION ALL yield their rows in the same registers, so after a co-routine those hold
 * what any arm has left there. */
static pm_status follow_yields(struct trace *trace)
{
    bool ends = is(trace, "EndCoroutine");
    if (!ends && !is(trace, "Yield"))
        return PM_OK;
    for (int number = trace->first_missing; number <= trace->last_missing; number++) {
        uint64_t value = get(&trace->registers, number) | get(&trace->yielded, number);
        PM_TRY(put(&trace->yielded, number, ends ? 0 : value & MISSING));
        if (ends)
            PM_TRY(put(&trace->registers, number, value));
    }
    return PM_OK;
}

static bool opens_table(const struct trace *trace)
{
    char address[32];
    return is(trace, "VOpen") && strcmp(trace->p4, sqlite3_snprintf(sizeof address, address,
                                                                    "vtab:%p", trace->table)) == 0;
}

/* The sides of an OR share a cursor, and each runs its own plan from VFilter to VNext. After those
 * SQLite may test the whole OR again, and with it an argument that only some sides give. */
static pm_status follow_plans(struct trace *trace)
{
    int cursor = operand(trace, P1);
    if (!pm_map_find(&trace->always_lacking, (uint64_t)cursor))
        return opens_table(trace) ? put(&trace->always_lacking, cursor, UINT64_MAX) : PM_OK;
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

/* The MISSING bits of a look-up's key, both as it is sought and as it was stored. */
static uint64_t values_in_keys(const struct trace *trace, bool may_be_by_is)
{
    uint64_t values = 0;
    for (int field = 0; field < count_in_p4(trace); field++) {
        uint64_t sought = get(&trace->registers, operand(trace, P3) + field);
        bool is_allowed = may_be_by_is && !(sought & NULL_CHECKED);
        values |= (sought | stored_value(trace, field)) & (is_allowed ? REQUIRED : MISSING);
    }
    return values;
}

static uint64_t values_that_decide(const struct trace *trace)
{
    if (is(trace, "If IfNot"))
        return value_in(trace, P1);
    if (is(trace, "NotFound"))
        return values_in_keys(trace, false);
    if (!is(trace, COMPARISONS))
        return 0;
    uint64_t left = value_in(trace, P1), right = value_in(trace, P3);
    bool is_allowed = operand(trace, P5) & COMPARES_AS_IS && left & right & FROM_COLUMN;
    return (left | right) & (is_allowed ? REQUIRED : MISSING);
}

/* Whether the instruction ends the work on a row: it returns from a subroutine, handles a LEFT
 * JOIN's unmatched row, or turns a loop that holds the address `from`. */
static bool ends_row(const struct trace *trace, int from)
{
    return is(trace, "Return IfPos") ||
           (is(trace, "Next VNext Prev SorterNext Goto") && operand(trace, P2) <= from);
}

/* `IS NULL OR` and `IS NOT NULL AND` both jump past the next condition, but the second drops the
 * row. */
static void follow_guard(struct trace *trace)
{
    int address = operand(trace, ADDRESS);
    if (address < trace->guarded_until)
        return;
    trace->drops_rows |= trace->has_guarded_use && ends_row(trace, address) ? OPTIONAL : 0;
    trace->has_guarded_use = false;
    if (is(trace, "IsNull") && value_in(trace, P1) & OPTIONAL)
        trace->guarded_until = operand(trace, P2);
}

/* A jump out of the suspect range extends it, as from one side of an OR to the next. */
static void follow_jump(struct trace *trace)
{
    int address = operand(trace, ADDRESS), target = operand(trace, P2);
    if (is(trace, "Found"))
        trace->if_found = target;
    if (address >= trace->until) {
        trace->drops_rows |=
            ends_row(trace, trace->from) && !trace->ends_by_goto ? trace->suspect : 0;
        trace->suspect = 0;
        trace->from = trace->until = address;
    }
    trace->suspect |= values_that_decide(trace) & MISSING;
    if (!trace->suspect || !is(trace, COMPARISONS " If IfNot IsNull NotNull Found NotFound Goto "
                                                  "Next VNext Prev SorterNext"))
        return;
    trace->drops_rows |= target <= trace->from ? trace->suspect : 0;
    bool is_plain_goto = is(trace, "Goto") && address != trace->if_found;
    if (target > trace->until || (target == trace->until && !is_plain_goto)) {
        trace->until = target;
        trace->ends_by_goto = is_plain_goto;
    }
}

/* ---- The program ---- */

static void forget_program(struct trace *trace)
{
    struct pm_map *maps[] = {&trace->registers,     &trace->yielded, &trace->records,
                             &trace->tables,        &trace->aliases, &trace->lacking,
                             &trace->always_lacking};
    for (size_t i = 0; i < PM_COUNT_OF(maps); i++) {
        maps[i]->host = &trace->table->connection->host;
        pm_map_clear(maps[i]);
    }
    trace->suspect = 0;
    trace->has_guarded_use = false;
    trace->until = trace->if_found = trace->guarded_until = trace->last_missing = 0;
    trace->first_missing = INT32_MAX;
}

static pm_status follow_instruction(struct trace *trace)
{
    bool has_p4 = sqlite3_column_type(trace->program, P4) != SQLITE_NULL;
    trace->opcode = (const char *)sqlite3_column_text(trace->program, OPCODE);
    trace->p4 = has_p4 ? (const char *)sqlite3_column_text(trace->program, P4) : "";
    if (!trace->opcode || !trace->p4)
        return PM_NO_MEMORY;
    if (operand(trace, ADDRESS) == 0) /* a trigger's program has numbers of its own */
        forget_program(trace);
    PM_TRY(follow_plans(trace));
    if (trace->lacking.count == 0)
        return PM_OK;
    if (is(trace, "SeekGE SeekGT SeekLE SeekLT"))
        trace->drops_rows |= values_in_keys(trace, true);
    follow_guard(trace);
    follow_jump(trace);
    PM_TRY(follow_records(trace));
    PM_TRY(follow_yields(trace));
    return follow_registers(trace);
}

int pm_trace_nulls(const struct pm_table *table, sqlite3_stmt *program, int *column)
{
    struct trace trace = {.table = table, .program = program};
    forget_program(&trace);
    int rc = SQLITE_OK;
    while (rc == SQLITE_OK && !trace.drops_rows && (rc = sqlite3_step(program)) == SQLITE_ROW)
        rc = pm_result_code(follow_instruction(&trace));
    forget_program(&trace);
    if (trace.drops_rows)
        *column = trace.drops_rows & REQUIRED
                      ? trace.required_column
                      : table->signature->first_argument + table->signature->required;
    return rc == SQLITE_DONE ? SQLITE_OK : rc;
}
