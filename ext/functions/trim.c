/* pm_trim(seq, qual, words): one row, with what is left of a read. The cursor keeps a trimmer for
 * each `words` that it has been given, since samples may differ in their adapters. */
#include "lab/trim.h"
#include "base/names.h"
#include "base/slices.h"
#include "vtab/table_function.h"

enum { KEPT, KEPT_QUAL, START, END, SIZE, ADAPTER5_DISTANCE, ADAPTER3_DISTANCE, COLUMN_COUNT };
enum { SEQ, QUAL, WORDS, ARGUMENT_COUNT };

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

static pm_status trim_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct trim_cursor *cursor = (struct trim_cursor *)base;
    const struct pm_value *seq = &call->values[SEQ], *qual = &call->values[QUAL];
    if (seq->type == SQLITE_NULL)
        return PM_DONE;
    PM_TRY(pm_cursor_keep(base, call));
    if (!cursor->present || cursor->version != base->arguments[WORDS].version)
        PM_TRY(choose_trimmer(cursor, error));
    return pm_trim(cursor->present, seq->bytes, qual->type == SQLITE_NULL ? NULL : &qual->bytes,
                   &cursor->trimmed, error);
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
    {PM_SURPLUS, "BLOB"},
};

static const struct pm_table_function table = {
    .usage = "pm_trim(seq, qual, words), with NULL for no quality values",
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = ARGUMENT_COUNT,
                  .argument_count = ARGUMENT_COUNT},
    .cursor_size = sizeof(struct trim_cursor),
    .open = trim_open,
    .start = trim_start,
    .advance = trim_advance,
    .column = trim_column,
    .close = forget_trimmers,
};

const struct pm_function pm_trim_function = PM_TABLE_FUNCTION("pm_trim", &table);
