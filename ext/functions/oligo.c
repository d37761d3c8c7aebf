/* pm_oligo(text): the bare bases of an oligo. */
#include "base/oligo.h"
#include "glue/function.h"
#include "glue/values.h"

static pm_status give_bases(sqlite3_context *context, sqlite3_value *argument, pm_error *error)
{
    struct pm_value text;
    PM_TRY(pm_value_read(argument, &text));
    uint8_t *bases = sqlite3_malloc64(text.bytes.size + 1);
    if (!bases)
        return PM_NO_MEMORY;
    size_t count;
    pm_status status = pm_read_oligo(text.bytes, bases, &count, error);
    if (status == PM_OK)
        pm_result_allocated(context, bases, count, PM_UTF8);
    else
        sqlite3_free(bases);
    return status;
}

static void sql_oligo(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    (void)argc;
    pm_function_outcome(context, "pm_oligo", give_bases(context, argv[0], &error), &error);
}

const struct pm_function pm_oligo_function = {
    .name = "pm_oligo",
    .fewest_arguments = 1,
    .most_arguments = 1,
    .flags = PM_PURE,
    .call = sql_oligo,
};
