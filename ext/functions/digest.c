/* pm_digest(seq, enzymes [, 'circular']): a row per fragment. */
#include "lab/digest.h"
#include "base/decimal.h"
#include "base/spelling.h"
#include "glue/scan_pool.h"
#include "vtab/table_function.h"

enum { START, END, SIZE, LEFT_ENZYME, RIGHT_ENZYME, FRAGMENT, COLUMN_COUNT };
enum { SEQ, ENZYMES, SHAPE, ARGUMENT_COUNT };
enum { LEFT_OVERHANG = COLUMN_COUNT + ARGUMENT_COUNT + 1 }; /* after the surplus */

struct digest_cursor {
    struct pm_function_cursor function;
    struct pm_scan_pool pool;
    struct pm_digest digest;
    struct pm_buffer letters;
};

static void digest_open(struct pm_cursor *base)
{
    struct digest_cursor *cursor = (struct digest_cursor *)base;
    cursor->pool = pm_pool_new(base->table->connection);
    cursor->digest = pm_digest_new(pm_cursor_host(base));
    cursor->letters.host = pm_cursor_host(base);
}

static void digest_close(struct pm_cursor *base)
{
    struct digest_cursor *cursor = (struct digest_cursor *)base;
    pm_pool_free(&cursor->pool);
    pm_digest_free(&cursor->digest);
    pm_buffer_free(&cursor->letters);
}

/* 1 and 0 are what pm_fastx has in pm_circular. */
static pm_status read_shape(pm_bytes word, bool *is_circular, pm_error *error)
{
    size_t flag = 0;
    bool is_known = word.size == 0 || pm_spells(word, "linear") || pm_parse_number(word, 1, &flag);
    *is_circular = flag == 1 || pm_spells(word, "circular");
    return is_known || *is_circular
               ? PM_OK
               : PM_FAIL(error, "the third argument is '%s'; write 'circular' or 'linear'",
                         pm_show(word.data, word.size).text);
}

static pm_status digest_advance(struct pm_cursor *base, pm_error *error)
{
    (void)error;
    return pm_digest_next(&((struct digest_cursor *)base)->digest);
}

static pm_status digest_start(struct pm_cursor *base, const struct pm_call *call, pm_error *error)
{
    struct digest_cursor *cursor = (struct digest_cursor *)base;
    const struct pm_value *values = call->values;
    if (values[SEQ].type == SQLITE_NULL || values[ENZYMES].type == SQLITE_NULL)
        return PM_DONE;
    bool is_circular;
    PM_TRY(read_shape(values[SHAPE].bytes, &is_circular, error));
    if (!pm_pool_is_for(&cursor->pool, &values[ENZYMES], 1)) {
        PM_TRY(pm_pool_reset(&cursor->pool, &values[ENZYMES], 1));
        PM_TRY(
            pm_mix_read(&cursor->digest.mix, values[ENZYMES].bytes, &cursor->pool.provider, error));
    }
    base->effort.spent += pm_pool_time(&cursor->pool, values[SEQ].bytes.size);

    PM_TRY(pm_cursor_keep(base, call));
    PM_TRY(pm_digest_start(&cursor->digest, pm_cursor_argument(base, SEQ).bytes,
                           pm_value_unit(&values[SEQ]), is_circular));
    return digest_advance(base, error);
}

static pm_status digest_column(struct pm_cursor *base, sqlite3_context *context, int column,
                               pm_error *error)
{
    struct digest_cursor *cursor = (struct digest_cursor *)base;
    struct pm_digest *digest = &cursor->digest;
    size_t from = digest->left.position, until = digest->right.position;
    (void)error;
    if (column >= LEFT_OVERHANG) {
        PM_TRY(pm_digest_overhang(digest, column == LEFT_OVERHANG, &cursor->letters));
        pm_result_letters(context, pm_buffer_contents(&cursor->letters), PM_UTF8);
    } else if (column == FRAGMENT) {
        cursor->letters.size = 0;
        PM_TRY(pm_template_copy(&digest->dna, from, until - from, &cursor->letters));
        pm_result_letters(context, pm_buffer_contents(&cursor->letters), digest->dna.unit);
    } else if (column == LEFT_ENZYME || column == RIGHT_ENZYME) {
        const struct pm_break *side = column == LEFT_ENZYME ? &digest->left : &digest->right;
        if (side->enzymes.size > 0)
            pm_result_letters(context, pm_buffer_contents(&side->enzymes), PM_UTF8);
    } else {
        const size_t numbers[] = {[START] = from + 1, [END] = until, [SIZE] = until - from};
        sqlite3_result_int64(context, (sqlite3_int64)numbers[column]);
    }
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"start", "INTEGER"},    {"end", "INTEGER"},           {"size", "INTEGER"},
    {"left_enzyme", "TEXT"}, {"right_enzyme", "TEXT"},     {"fragment", ""},
    {"pm_seq", "BLOB"},      {"pm_enzymes", "BLOB"},       {"pm_shape", "BLOB"},
    {PM_SURPLUS, "BLOB"},    {"pm_left_overhang", "TEXT"}, {"pm_right_overhang", "TEXT"},
};

static const struct pm_table_function table = {
    .usage = "pm_digest(seq, enzymes) or pm_digest(seq, enzymes, 'circular')",
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = 2,
                  .argument_count = ARGUMENT_COUNT,
                  .first_hidden_result = LEFT_OVERHANG,
                  .sorted_by = {START},
                  .sorted_count = 1},
    .cursor_size = sizeof(struct digest_cursor),
    .open = digest_open,
    .start = digest_start,
    .advance = digest_advance,
    .column = digest_column,
    .close = digest_close,
};

const struct pm_function pm_digest_function = PM_TABLE_FUNCTION("pm_digest", &table);
