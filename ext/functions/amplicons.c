/* pm_amplicons(seq, forward, reverse [, algo]): a row per product of a PCR. The text is copied only
 * if it has a product. */
#include "glue/scan_pool.h"
#include "lab/pcr.h"
#include "vtab/table_function.h"

enum { START, END, STRAND, SIZE, FORWARD_DISTANCE, REVERSE_DISTANCE, PRODUCT, COLUMN_COUNT };
enum { SEQ, FORWARD, REVERSE, ALGO, ARGUMENT_COUNT };
enum { FORWARD_ALIGNMENT = COLUMN_COUNT + ARGUMENT_COUNT + 1, REVERSE_ALIGNMENT, AMPLIFIED };

struct amplicons_cursor {
    struct pm_function_cursor function;
    struct pm_scan_pool pool;
    struct pm_pcr pcr;
    struct pm_product product;
    struct pm_buffer letters;
};

static void amplicons_open(struct pm_cursor *base)
{
    struct amplicons_cursor *cursor = (struct amplicons_cursor *)base;
    cursor->pool = pm_pool_new(base->table->connection);
    cursor->pcr = pm_pcr_new(pm_cursor_host(base));
    cursor->letters.host = pm_cursor_host(base);
}

static void amplicons_close(struct pm_cursor *base)
{
    struct amplicons_cursor *cursor = (struct amplicons_cursor *)base;
    pm_pool_free(&cursor->pool);
    pm_pcr_free(&cursor->pcr);
    pm_buffer_free(&cursor->letters);
}

static pm_status amplicons_advance(struct pm_cursor *base, pm_error *error)
{
    struct amplicons_cursor *cursor = (struct amplicons_cursor *)base;
    (void)error;
    return pm_pcr_next(&cursor->pcr, &cursor->product);
}

static pm_status amplicons_start(struct pm_cursor *base, const struct pm_call *call,
                                 pm_error *error)
{
    struct amplicons_cursor *cursor = (struct amplicons_cursor *)base;
    const struct pm_value *values = call->values;
    for (size_t i = SEQ; i < ALGO; i++)
        if (values[i].type == SQLITE_NULL)
            return PM_DONE;
    if (!pm_pool_is_for(&cursor->pool, &values[FORWARD], ARGUMENT_COUNT - FORWARD)) {
        const pm_bytes primers[] = {values[FORWARD].bytes, values[REVERSE].bytes};
        PM_TRY(pm_pool_reset(&cursor->pool, &values[FORWARD], ARGUMENT_COUNT - FORWARD));
        PM_TRY(pm_primers_read(&cursor->pcr.primers, primers, values[ALGO].bytes,
                               &cursor->pool.provider, error));
    }
    base->effort.spent += pm_pool_time(&cursor->pool, values[SEQ].bytes.size);
    PM_TRY(pm_pcr_start(&cursor->pcr, values[SEQ].bytes, pm_value_unit(&values[SEQ])));
    PM_TRY(amplicons_advance(base, error));

    PM_TRY(pm_cursor_keep(base, call));
    pm_pcr_move(&cursor->pcr, pm_cursor_argument(base, SEQ).bytes.data);
    return PM_OK;
}

static pm_status amplicons_column(struct pm_cursor *base, sqlite3_context *context, int column,
                                  pm_error *error)
{
    struct amplicons_cursor *cursor = (struct amplicons_cursor *)base;
    const struct pm_product *product = &cursor->product;
    (void)error;
    if (column == FORWARD_ALIGNMENT || column == REVERSE_ALIGNMENT) {
        PM_TRY(pm_product_alignment(&cursor->pcr, product,
                                    column == REVERSE_ALIGNMENT ? PM_REVERSE : PM_FORWARD,
                                    &cursor->letters));
        pm_result_letters(context, pm_buffer_contents(&cursor->letters), PM_UTF8);
    } else if (column == PRODUCT || column == AMPLIFIED) {
        PM_TRY((column == PRODUCT ? pm_product_letters
                                  : pm_product_amplified)(&cursor->pcr, product, &cursor->letters));
        pm_result_letters(context, pm_buffer_contents(&cursor->letters), cursor->pcr.dna.unit);
    } else if (column == STRAND) {
        sqlite3_result_text(context, product->strand == '+' ? "+" : "-", 1, SQLITE_STATIC);
    } else {
        const size_t numbers[] = {[START] = product->start + 1,
                                  [END] = product->end,
                                  [SIZE] = pm_product_size(&cursor->pcr, product),
                                  [FORWARD_DISTANCE] = product->sites[PM_FORWARD].distance,
                                  [REVERSE_DISTANCE] = product->sites[PM_REVERSE].distance};
        sqlite3_result_int64(context, (sqlite3_int64)numbers[column]);
    }
    return PM_OK;
}

static const struct pm_column columns[] = {
    {"start", "INTEGER"},
    {"end", "INTEGER"},
    {"strand", "TEXT"},
    {"size", "INTEGER"},
    {"forward_distance", "INTEGER"},
    {"reverse_distance", "INTEGER"},
    {"product", ""},
    {"pm_seq", "BLOB"},
    {"pm_forward", "BLOB"},
    {"pm_reverse", "BLOB"},
    {"pm_algo", "BLOB"},
    {PM_SURPLUS, "BLOB"},
    {"pm_forward_alignment", "TEXT"},
    {"pm_reverse_alignment", "TEXT"},
    {"pm_amplified", ""},
};

static const struct pm_table_function table = {
    .usage = "pm_amplicons(seq, forward, reverse) or pm_amplicons(seq, forward, reverse, algo)",
    .safety = SQLITE_VTAB_INNOCUOUS,
    .signature = {.columns = columns,
                  .column_count = PM_COUNT_OF(columns),
                  .first_argument = COLUMN_COUNT,
                  .required = ALGO,
                  .argument_count = ARGUMENT_COUNT,
                  .first_hidden_result = FORWARD_ALIGNMENT,
                  .sorted_by = {START, END, STRAND},
                  .sorted_count = 3},
    .cursor_size = sizeof(struct amplicons_cursor),
    .open = amplicons_open,
    .start = amplicons_start,
    .advance = amplicons_advance,
    .column = amplicons_column,
    .close = amplicons_close,
};

const struct pm_function pm_amplicons_function = PM_TABLE_FUNCTION("pm_amplicons", &table);
