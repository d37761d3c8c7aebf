/* pm_fasta(header, seq [, width]) and pm_fastq(header, seq, qual): one record as text. */
#include "base/decimal.h"
#include "base/message.h"
#include "glue/function.h"
#include "glue/values.h"
#include "io/writer.h"

enum { HEADER, SEQ, WIDTH, QUAL = WIDTH, MOST_ARGUMENTS };

typedef pm_status record_writer(sqlite3_context *, const struct pm_value *values,
                                struct pm_buffer *record, pm_error *);

static pm_status write_fasta(sqlite3_context *context, const struct pm_value *values,
                             struct pm_buffer *record, pm_error *error)
{
    size_t width = PM_USUAL_FASTA_WIDTH;
    pm_bytes given = values[WIDTH].bytes;
    if (values[WIDTH].type != SQLITE_NULL && !pm_parse_shifted_number(given, 0, INT32_MAX, &width))
        return PM_FAIL(error, "the width is '%s'; give a whole number, or 0 for one line",
                       pm_show(given.data, given.size).text);
    int limit = sqlite3_limit(sqlite3_context_db_handle(context), SQLITE_LIMIT_LENGTH, -1);
    if (pm_fasta_size(values[HEADER].bytes.size, values[SEQ].bytes.size, width) > (size_t)limit)
        return PM_REFUSE(error, "the record would be longer than the limit of %d bytes", limit);
    return pm_write_fasta(values[HEADER].bytes, values[SEQ].bytes, width, record, error);
}

static pm_status write_fastq(sqlite3_context *context, const struct pm_value *values,
                             struct pm_buffer *record, pm_error *error)
{
    (void)context;
    return values[QUAL].type == SQLITE_NULL
               ? PM_DONE
               : pm_write_fastq(values[HEADER].bytes, values[SEQ].bytes, values[QUAL].bytes, record,
                                error);
}

static pm_status give_record(sqlite3_context *context, int argc, sqlite3_value **argv,
                             record_writer *write, pm_error *error)
{
    struct pm_value values[MOST_ARGUMENTS];
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        PM_TRY(pm_value_read_optional(argc, argv, i, &values[i]));
    if (values[HEADER].type == SQLITE_NULL || values[SEQ].type == SQLITE_NULL)
        return PM_DONE;
    struct pm_buffer record = {.host = &pm_connection_of(context)->host};
    pm_status status = write(context, values, &record, error);
    if (status == PM_OK)
        pm_result_allocated(context, record.bytes, record.size, PM_UTF8);
    else
        pm_buffer_free(&record);
    return status;
}

static void sql_fasta(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    pm_function_outcome(context, "pm_fasta", give_record(context, argc, argv, write_fasta, &error),
                        &error);
}

static void sql_fastq(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    pm_function_outcome(context, "pm_fastq", give_record(context, argc, argv, write_fastq, &error),
                        &error);
}

const struct pm_function pm_fasta_function = {
    .name = "pm_fasta",
    .fewest_arguments = 2,
    .most_arguments = 3,
    .flags = PM_PURE,
    .call = sql_fasta,
};

const struct pm_function pm_fastq_function = {
    .name = "pm_fastq",
    .fewest_arguments = 3,
    .most_arguments = 3,
    .flags = PM_PURE,
    .call = sql_fastq,
};
