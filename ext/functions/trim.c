/* pm_trim(seq, qual, words [, skip]): one row, with what is left of a read. The cursor keeps a
 * trimmer for each `words` that it has been given, since samples may differ in their adapters. */
#include "lab/trim.h"
#include "base/decimal.h"
#include "base/message.h"
#include "base/names.h"
#include "base/slices.h"
#include "vtab/table_function.h"

enum { KEPT, KEPT_QUAL, START, END, SIZE, ADAPTER5_DISTANCE, ADAPTER3_DISTANCE, COLUMN_COUNT };
enum { SEQ, QUAL, WORDS, SKIP, ARGUMENT_COUNT };

enum { MOST_KEPT = 32 << 20 }; /* bytes, of trimmers */

struct trim_cursor {
    struct pm_function_cursor function;
    struct pm_names words;
    struct pm_buffer trimmers; /* pointers, in the order of `words` */
    size_t footprint;
    struct pm_trimmer *present;
    uint64_t version; /* of the words, when `present` was chosen */
    struct pm_trimmed trimmed;
};

static void trim_open(struct pm_cursor *base)
{
    struct trim_cursor *cursor = (struct trim_cursor *)base;
    cursor->words = pm_names_new(pm_cursor_host(base));
    cursor->trimmers.host = pm_cursor_host(base);
}

static void forget_trimmers(struct pm_cursor *base)
{
    struct trim_cursor *cursor = (struct trim_cursor *)base;
    struct pm_trimmer **trimmers = (struct pm_trimmer **)cursor->trimmers.bytes;
    for (size_t i = 0; i < cursor->trimmers.size / sizeof(struct pm_trimmer *); i++)
        pm_trimmer_free(trimmers[i]);
    pm_buffer_free(&cursor->trimmers);
    pm_names_free(&cursor->words);
    cursor->footprint = 0;
}

static pm_status choose_trimmer(struct trim_cursor *cursor, pm_error *error)
{
    struct pm_cursor *base = &cursor->function.base;
    pm_bytes words = pm_cursor_argument(base, WORDS).bytes;
    size_t number;
    cursor->version = base->arguments[WORDS].version;
    if (pm_names_find(&cursor->words, words, &number)) {
        cursor->present = ((struct pm_trimmer **)cursor->trimmers.bytes)[number];
        return PM_OK;
    }
    if (cursor->footprint > MOST_KEPT)
        forget_trimmers(base);
    PM_TRY(pm_buffer_reserve(&cursor->trimmers, sizeof(struct pm_trimmer *)));
    PM_TRY(pm_trimmer_new(pm_cursor_host(base), words, &cursor->present, error));
    PM_TRY(pm_buffer_append(&cursor->trimmers, &cursor->present, sizeof(struct pm_trimmer *)));
    cursor->footprint += pm_trimmer_footprint(cursor->present) + words.size;
    return pm_names_add(&cursor->words, words, &number);
}

static pm_status read_skip(const struct pm_call *call, size_t *skip, pm_error *error)
{
    const struct pm_value *given = &call->values[SKIP];
    sqlite3_int64 number =
        given->type == SQLITE_INTEGER ? sqlite3_value_int64(call->argv[SKIP]) : 0;
    *skip = number < INT32_MAX ? (size_t)number : INT32_MAX;
    bool is_number = given->type == SQLITE_NULL || given->type == SQLITE_INTEGER ||
                     pm_parse_number(given->bytes, INT32_MAX, skip);
    return is_number && number >= 0
               ? PM_OK
               : PM_FAIL(error, "the letters to skip must be a whole number from 0");
}

static pm_status trim_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct trim_cursor *cursor = (struct trim_cursor *)base;
    const struct pm_value *seq = &call->values[SEQ], *qual = &call->values[QUAL];
    if (seq->type == SQLITE_NULL)
        return PM_DONE;
    PM_TRY(pm_cursor_keep(base, call));
    if (!cursor->present || cursor->version != base->arguments[WORDS].version)
        PM_TRY(choose_trimmer(cursor, error));
    size_t skip;
    PM_TRY(read_skip(call, &skip, error));
    bool has_qual = qual->type != SQLITE_NULL;
    skip = pm_min(skip, pm_min(seq->bytes.size, has_qual ? qual->bytes.size : SIZE_MAX));
    pm_bytes rest = pm_slice(seq->bytes, skip, seq->bytes.size);
    pm_bytes rest_qual = has_qual ? pm_slice(qual->bytes, skip, qual->bytes.size) : qual->bytes;
    PM_TRY(pm_trim(cursor->present, rest, has_qual ? &rest_qual : NULL, &cursor->trimmed, error));
    cursor->trimmed.from += skip;
    cursor->trimmed.until += skip;
    return PM_OK;
}

static pm_status trim_advance(struct pm_cursor *base, pm_error *error)
{
    (void)base, (void)error;
    return PM_DONE;
}

static pm_status trim_column(struct pm_cursor *base, sqlite3_context *context, int column,
                             pm_error *error)
{
    const struct pm_trimmed *trimmed = &((struct trim_cursor *)base)->trimmed;
    (void)error;
    if (column <= KEPT_QUAL) {
        struct pm_value whole = pm_cursor_argument(base, column == KEPT ? SEQ : QUAL);
        if (whole.type != SQLITE_NULL)
            pm_result_letters(context, pm_slice(whole.bytes, trimmed->from, trimmed->until),
                              pm_value_unit(&whole));
        return PM_OK;
    }
    const size_t numbers[] = {[START] = trimmed->from + 1,
                              [END] = trimmed->until,
                              [SIZE] = trimmed->until - trimmed->from,
                              [ADAPTER5_DISTANCE] = trimmed->distances[PM_ADAPTER5],
                              [ADAPTER3_DISTANCE] = trimmed->distances[PM_ADAPTER3]};
    if (numbers[column] != SIZE_MAX)
        sqlite3_result_int64(context, (sqlite3_int64)numbers[column]);
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"kept", ""},
    {"kept_qual", ""},
    {"start", "INTEGER"},
    {"end", "INTEGER"},
    {"size", "INTEGER"},
    {"adapter5_distance", "INTEGER"},
    {"adapter3_distance", "INTEGER"},
    {"pm_seq", "BLOB"},
    {"pm_qual", "BLOB"},
    {"pm_words", "BLOB"},
    {"pm_skip", "BLOB"},
    {PM_SURPLUS, "BLOB"},
};

static const struct pm_table_function table = {
    .usage = "pm_trim(seq, qual, words), with NULL for no quality values",
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = SKIP,
                  .argument_count = ARGUMENT_COUNT,
                  .counted_arguments = 1 << SKIP},
    .cursor_size = sizeof(struct trim_cursor),
    .open = trim_open,
    .start = trim_start,
    .advance = trim_advance,
    .column = trim_column,
    .close = forget_trimmers,
};

const struct pm_function pm_trim_function = PM_TABLE_FUNCTION("pm_trim", &table);
