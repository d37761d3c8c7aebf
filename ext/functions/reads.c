/* pm_reads(path [, mates]): a row per read, beside its mate if there is a second file. Unlike a
 * join of two pm_fastx, it notices a read that is left over without reading a file twice. */
#include "base/message.h"
#include "functions/file_input.h"
#include "vtab/table_function.h"

enum { ID, HEADER, SEQ, QUAL, COLUMNS_OF_A_SIDE };
enum { FIRST, MATE, SIDES };
enum { FIRST_ARGUMENT = SIDES * COLUMNS_OF_A_SIDE };

struct reads_cursor {
    struct pm_function_cursor function;
    struct side {
        struct pm_file_input input; /* without a reader if there are no mates */
        pm_record record;
    } sides[SIDES];
};

static pm_status read_record(struct pm_cursor *base, pm_fastx *reader, bool is_trial,
                             pm_error *error)
{
    struct side *sides = ((struct reads_cursor *)base)->sides;
    pm_record *record = &sides[reader == sides[MATE].input.reader].record;
    (void)is_trial;
    PM_TRY(pm_fastx_next(reader, record, error));
    return pm_fastx_check_header(reader, pm_whole_header(record), error);
}

/* Mates' ids may differ in a last digit that is set apart, as in r7/1 and r7/2. */
static bool are_mates(pm_bytes first, pm_bytes mate)
{
    const uint8_t *a = first.data, *b = mate.data;
    if (first.size != mate.size)
        return false;
    size_t same = pm_common_prefix(a, b, first.size);
    return same == first.size ||
           (same > 0 && same + 1 == first.size && pm_is_among(a[same - 1], "/._:") &&
            pm_is_digit(a[same]) && pm_is_digit(b[same]));
}

static pm_status reads_advance(struct pm_cursor *base, pm_error *error)
{
    struct side *sides = ((struct reads_cursor *)base)->sides;
    pm_status first = pm_file_input_next(&sides[FIRST].input, error);
    if (!sides[MATE].input.reader || (first != PM_OK && first != PM_DONE))
        return first;
    pm_status mate = pm_file_input_next(&sides[MATE].input, error);
    if (mate != PM_OK && (mate != PM_DONE || first == PM_DONE))
        return mate;
    if (first == mate && are_mates(sides[FIRST].record.id, sides[MATE].record.id))
        return PM_OK;
    pm_bytes id = sides[first == PM_OK ? FIRST : MATE].record.id;
    return PM_FAIL(error,
                   "read %llu, '%s', has no mate; do both files have the same reads in order?",
                   (unsigned long long)*pm_row_number(base), pm_show(id.data, id.size).text);
}

static pm_status reads_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct side *sides = ((struct reads_cursor *)base)->sides;
    if (call->values[FIRST].type == SQLITE_NULL)
        return PM_DONE;
    pm_file_input_close(&sides[FIRST].input);
    pm_file_input_close(&sides[MATE].input);
    PM_TRY(pm_cursor_keep(base, call));
    for (size_t side = FIRST; side < SIDES && call->values[side].type != SQLITE_NULL; side++)
        PM_TRY(pm_file_input_open(&sides[side].input, &base->arguments[side], !call->is_repeat,
                                  error));
    return reads_advance(base, error);
}

static pm_status reads_column(struct pm_cursor *base, sqlite3_context *context, int column,
                              pm_error *error)
{
    const struct side *side = &((struct reads_cursor *)base)->sides[column / COLUMNS_OF_A_SIDE];
    const pm_record *record = &side->record;
    (void)error;
    column %= COLUMNS_OF_A_SIDE;
    if (!side->input.reader || (column == QUAL && !record->has_qual))
        return PM_DONE;
    pm_result_letters(context,
                      column == ID       ? record->id
                      : column == HEADER ? pm_whole_header(record)
                      : column == SEQ    ? record->seq
                                         : record->qual,
                      PM_UTF8);
    return PM_OK;
}

static void reads_open(struct pm_cursor *base)
{
    for (size_t side = FIRST; side < SIDES; side++)
        ((struct reads_cursor *)base)->sides[side].input = (struct pm_file_input){
            base, .read = read_record,
            .source = {.wants_header = true, .wants_seq = true, .wants_qual = true}};
}

static void reads_close(struct pm_cursor *base)
{
    for (size_t side = FIRST; side < SIDES; side++)
        pm_file_input_free(&((struct reads_cursor *)base)->sides[side].input);
}

static const struct pm_column columns[] = {
    {"id", "TEXT"},      {"header", "TEXT"},      {"seq", "TEXT"},      {"qual", "TEXT"},
    {"mate_id", "TEXT"}, {"mate_header", "TEXT"}, {"mate_seq", "TEXT"}, {"mate_qual", "TEXT"},
    {"pm_path", "BLOB"}, {"pm_mates", "BLOB"},    {PM_SURPLUS, "BLOB"}};

static const struct pm_table_function table = {
    .usage = "pm_reads(path) or pm_reads(path, mates)",
    .safety = SQLITE_VTAB_DIRECTONLY,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = FIRST_ARGUMENT,
                  .required = 1,
                  .argument_count = SIDES,
                  .is_costly = true},
    .cursor_size = sizeof(struct reads_cursor),
    .open = reads_open,
    .start = reads_start,
    .advance = reads_advance,
    .column = reads_column,
    .close = reads_close,
};

const struct pm_function pm_reads_function = PM_TABLE_FUNCTION("pm_reads", &table);
