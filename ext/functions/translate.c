/* pm_translate(seq [, frame [, code [, 'cds']]]): the residues of one frame. */
#include "base/decimal.h"
#include "base/spelling.h"
#include "glue/function.h"
#include "glue/values.h"
#include "pattern/translation.h"

enum { SEQ, FRAME, CODE, KIND, MOST_ARGUMENTS };

static pm_status read_frame(pm_bytes given, int *frame, pm_error *error)
{
    pm_bytes digits = given;
    bool is_minus = pm_take_sign(&digits);
    size_t number;
    if (!pm_parse_number(digits, 3, &number) || number == 0)
        return PM_FAIL(
            error, "the frame is '%s'; give 1, 2 or 3, or for the reverse complement -1, -2 or -3",
            pm_show(given.data, given.size).text);
    *frame = is_minus ? -(int)number : (int)number;
    return PM_OK;
}

static pm_status translate(sqlite3_context *context, int argc, sqlite3_value **argv,
                           pm_error *error)
{
    struct pm_value values[MOST_ARGUMENTS];
    int frame = 1;
    size_t code = 1;
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        PM_TRY(pm_value_read_optional(argc, argv, i, &values[i]));
    if (values[SEQ].type == SQLITE_NULL)
        return PM_DONE;
    if (values[FRAME].type != SQLITE_NULL)
        PM_TRY(read_frame(values[FRAME].bytes, &frame, error));
    if (values[CODE].type != SQLITE_NULL)
        PM_TRY(pm_genetic_code_read(values[CODE].bytes, &code, error));
    bool is_cds = values[KIND].type != SQLITE_NULL;
    if (is_cds && !pm_spells(values[KIND].bytes, "cds"))
        return PM_FAIL(error, "the fourth argument is '%s'; write 'cds', or leave it out",
                       pm_show(values[KIND].bytes.data, values[KIND].bytes.size).text);

    struct pm_buffer residues = {.host = &pm_connection_of(context)->host};
    pm_unit unit = pm_value_unit(&values[SEQ]);
    pm_status status = pm_translate(values[SEQ].bytes, unit, frame, code, is_cds, &residues);
    if (status == PM_OK)
        pm_result_allocated(context, residues.bytes, residues.size, unit);
    else
        pm_buffer_free(&residues);
    return status;
}

static void sql_translate(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    pm_function_outcome(context, "pm_translate", translate(context, argc, argv, &error), &error);
}

const struct pm_function pm_translate_function = {
    .name = "pm_translate",
    .fewest_arguments = 1,
    .most_arguments = MOST_ARGUMENTS,
    .flags = PM_PURE,
    .call = sql_translate,
};
