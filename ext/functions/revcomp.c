/* pm_revcomp(seq): the reverse complement. */
#include "glue/function.h"
#include "glue/values.h"

static pm_status reverse_complement(sqlite3_context *context, sqlite3_value *argument)
{
    struct pm_value seq;
    PM_TRY(pm_value_read(argument, &seq));
    if (seq.type == SQLITE_NULL)
        return PM_DONE;
    char *copy = sqlite3_malloc64(seq.bytes.size + 1);
    if (!copy)
        return PM_NO_MEMORY;
    if (seq.bytes.size)
        memcpy(copy, seq.bytes.data, seq.bytes.size);
    pm_reverse_complement(copy, seq.bytes.size, pm_value_unit(&seq));
    pm_result_allocated(context, copy, seq.bytes.size, pm_value_unit(&seq));
    return PM_OK;
}

static void sql_revcomp(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    (void)argc;
    if (reverse_complement(context, argv[0]) == PM_NO_MEMORY)
        sqlite3_result_error_nomem(context);
}

const struct pm_function pm_revcomp_function = {
    .name = "pm_revcomp",
    .fewest_arguments = 1,
    .most_arguments = 1,
    .flags = PM_PURE,
    .call = sql_revcomp,
};
