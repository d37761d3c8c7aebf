/* Reads EXPLAIN from top to bottom, and follows the NULL of a missing argument from register to
 * register until a jump depends on it. `IS NULL` is a fair question, and does not count.
 *
 * SQLite does not promise to keep its opcodes, so the tests run on a current one too. If a listing
 * cannot be had or is not understood, the statement goes ahead. */
#include "table/withheld.h"
#include "base/map.h"

enum { ADDRESS, OPCODE, P1, P2, P3, P4 }; /* the columns of EXPLAIN */
enum { NONE = 0 };

/* What the opcodes do with registers. One that writes none decides a jump. */
static const struct effect {
    const char *opcodes;
    int reads[2], writes;
    bool reads_many; /* as many as P4 says, from the first on */
} effects[] = {
    {"Eq Ne Lt Le Gt Ge", .reads = {P1, P3}},
    {"If IfNot", .reads = {P1}},
    {"NotFound SeekGE SeekGT SeekLE SeekLT SeekRowid", .reads = {P3}, .reads_many = true},
    {"Function PureFunc", .reads = {P2}, .reads_many = true, .writes = P3},
    {"Concat And Or", .reads = {P1, P2}, .writes = P3},
    {"Copy SCopy Move Not IsTrue", .reads = {P1}, .writes = P2},
    {"Column VColumn MakeRecord RowSetRead Add Subtract Multiply Divide Remainder BitAnd BitOr "
     "ShiftLeft ShiftRight",
     .writes = P3},
    {"Null Integer Int64 Real String String8 Blob Variable Param Rowid IdxRowid NewRowid RowData "
     "SorterData Sequence Count IntCopy BitNot ZeroOrNull",
     .writes = P2},
};

/* All values here are sets of arguments, with a bit for each. */
struct trace {
    const struct pm_table *table;
    sqlite3_stmt *listing;
    struct pm_map registers; /* those that a register's NULL comes from */
    struct pm_map missing;   /* by cursor: those that it lacks at this point of the program */
    struct pm_map common;    /* by cursor on the table: those that all its plans so far lack */
    uint64_t tested;
};

static int operand(const struct trace *trace, int column)
{
    return sqlite3_column_int(trace->listing, column);
}

static uint64_t arguments_at(const struct pm_map *map, int key)
{
    const uint64_t *arguments = pm_map_find(map, (uint64_t)key);
    return arguments ? *arguments : 0;
}

static pm_status set_arguments(struct pm_map *map, int key, uint64_t arguments)
{
    return arguments == arguments_at(map, key) ? PM_OK : pm_map_put(map, (uint64_t)key, arguments);
}

static bool has_word(const char *words, const char *word)
{
    size_t size = strlen(word);
    for (const char *at = words; size && (at = strstr(at, word)); at += size)
        if ((at == words || at[-1] == ' ') && (at[size] == ' ' || at[size] == '\0'))
            return true;
    return false;
}

/* P4 is "2" for a key, and "like(2)" for a function. */
static int registers_read(const char *p4)
{
    const char *digits = strrchr(p4, '(') ? strrchr(p4, '(') + 1 : p4;
    size_t count;
    return pm_parse_number((pm_bytes){digits, strspn(digits, "0123456789")}, INT16_MAX, &count) &&
                   count > 1
               ? (int)count
               : 1;
}

/* `offset` counts the registers of a Copy, which does several at once. */
static uint64_t arguments_read(const struct trace *trace, const struct effect *effect,
                               const char *p4, int offset)
{
    uint64_t arguments = 0;
    int count = effect->reads_many ? registers_read(p4) : 1;
    for (size_t i = 0; i < PM_COUNT_OF(effect->reads) && effect->reads[i] != NONE; i++)
        for (int next = offset; next < offset + count; next++)
            arguments |= arguments_at(&trace->registers, operand(trace, effect->reads[i]) + next);
    return arguments;
}

static pm_status follow_registers(struct trace *trace, const char *opcode, const char *p4)
{
    const struct effect *effect = effects;
    while (!has_word(effect->opcodes, opcode))
        if (++effect == effects + PM_COUNT_OF(effects))
            return PM_OK;
    if (effect->writes == NONE) {
        trace->tested |= arguments_read(trace, effect, p4, 0);
        return PM_OK;
    }
    int more = strcmp(opcode, "Copy") == 0 ? operand(trace, P3) : 0;
    for (int offset = 0; offset <= more; offset++)
        PM_TRY(set_arguments(&trace->registers, operand(trace, effect->writes) + offset,
                             arguments_read(trace, effect, p4, offset)));
    return PM_OK;
}

/* The sides of an OR share a cursor, and each runs its own plan from VFilter to VNext. After those
 * SQLite may test the whole OR again, and with it an argument that only some sides give. */
static pm_status follow_cursor(struct trace *trace, const char *opcode, const char *p4)
{
    const struct pm_signature *signature = trace->table->signature;
    int cursor = operand(trace, P1), column = operand(trace, P2);
    uint64_t common = arguments_at(&trace->common, cursor);
    if (strcmp(opcode, "VFilter") == 0) {
        PM_TRY(set_arguments(&trace->common, cursor, common & pm_plan_lacks(signature, p4)));
        return set_arguments(&trace->missing, cursor, pm_plan_lacks(signature, p4));
    }
    if (strcmp(opcode, "VNext") == 0)
        return set_arguments(&trace->missing, cursor, common);
    if (strcmp(opcode, "VColumn") == 0 && pm_is_argument(signature, column))
        return set_arguments(&trace->registers, operand(trace, P3),
                             arguments_at(&trace->missing, cursor) &
                                 1U << (column - signature->first_argument));
    return follow_registers(trace, opcode, p4);
}

static void forget_program(struct trace *trace)
{
    pm_map_clear(&trace->registers);
    pm_map_clear(&trace->missing);
    pm_map_clear(&trace->common);
}

static bool opens_table(const struct trace *trace, const char *opcode, const char *p4)
{
    char address[32];
    return strcmp(opcode, "VOpen") == 0 &&
           strcmp(p4, sqlite3_snprintf(sizeof address, address, "vtab:%p", trace->table)) == 0;
}

static pm_status follow_instruction(struct trace *trace)
{
    bool has_p4 = sqlite3_column_type(trace->listing, P4) != SQLITE_NULL;
    const char *opcode = (const char *)sqlite3_column_text(trace->listing, OPCODE);
    const char *p4 = has_p4 ? (const char *)sqlite3_column_text(trace->listing, P4) : "";
    if (!opcode || !p4)
        return PM_NO_MEMORY;
    if (operand(trace, ADDRESS) == 0) /* a trigger's program has numbers of its own */
        forget_program(trace);
    uint64_t cursor = (uint64_t)operand(trace, P1);
    if (pm_map_find(&trace->common, cursor))
        return follow_cursor(trace, opcode, p4);
    return opens_table(trace, opcode, p4) ? pm_map_put(&trace->common, cursor, UINT64_MAX)
                                          : follow_registers(trace, opcode, p4);
}

/* Adds to `*tested` the missing arguments that the statement tests. */
static int trace_statement(const struct pm_table *table, const char *sql, uint64_t *tested)
{
    const pm_host *host = &table->connection->host;
    struct trace trace = {table, .registers.host = host, .missing.host = host, .common.host = host};
    char *explained = sqlite3_mprintf("EXPLAIN %s", sql);
    int rc = explained
                 ? sqlite3_prepare_v2(table->connection->db, explained, -1, &trace.listing, NULL)
                 : SQLITE_NOMEM;
    sqlite3_free(explained);
    while (rc == SQLITE_OK && (rc = sqlite3_step(trace.listing)) == SQLITE_ROW)
        rc = pm_result_code(follow_instruction(&trace));
    sqlite3_finalize(trace.listing);
    forget_program(&trace);
    *tested |= trace.tested;
    return rc == SQLITE_NOMEM || rc == SQLITE_INTERRUPT ? rc : SQLITE_OK;
}

/* Passes over the white space, comments and empty statements that SQLite keeps before it. */
static const char *first_keyword(const char *sql)
{
    for (;;) {
        sql += strspn(sql, " \t\n\f\r;");
        const char *closing = strncmp(sql, "--", 2) == 0   ? "\n"
                              : strncmp(sql, "/*", 2) == 0 ? "*/"
                                                           : NULL;
        const char *end = closing ? strstr(sql + 2, closing) : NULL;
        if (!end)
            return sql;
        sql = end + strlen(closing);
    }
}

/* NULL unless the statement may be the one that reads the table. A PRAGMA must not be prepared
 * again, since that alone can change a setting. */
static const char *text_if_running(sqlite3_stmt *statement)
{
    if (!sqlite3_stmt_busy(statement) || sqlite3_stmt_isexplain(statement) ||
        !sqlite3_sql(statement))
        return NULL;
    const char *sql = first_keyword(sqlite3_sql(statement));
    return sqlite3_strnicmp(sql, "PRAGMA", 6) == 0 ? NULL : sql;
}

int pm_refuse_withheld(struct pm_table *table)
{
    uint64_t tested = 0;
    sqlite3_stmt *statement = NULL;
    while (!tested && (statement = sqlite3_next_stmt(table->connection->db, statement))) {
        const char *sql = text_if_running(statement);
        if (sql)
            PM_SQL_TRY(trace_statement(table, sql, &tested));
    }
    if (!tested)
        return SQLITE_OK;
    int column = table->signature->first_argument + (int)pm_lowest_bit(tested);
    const char *name = table->source->name(table);
    return pm_table_error(
        &table->base, SQLITE_ERROR,
        "%s: the query tests %s, but SQLite cannot pass it as an argument. Give every argument in "
        "parentheses, or with = or IN on each side of an OR. Put the tables that they come from "
        "first, as in t CROSS JOIN %s(t.x), and write t RIGHT JOIN %s(...) as %s(...) LEFT JOIN t",
        name, table->signature->columns[column].name, name, name, name);
}
