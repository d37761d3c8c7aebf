/* pm_quality(qual): the Phred score of the mean chance of error. */
#include "lab/quality.h"
#include "glue/function.h"
#include "glue/values.h"

static pm_status give_score(sqlite3_context *context, sqlite3_value *argument, pm_error *error)
{
    struct pm_value qual;
    double score;
    PM_TRY(pm_value_read(argument, &qual));
    if (qual.type == SQLITE_NULL)
        return PM_DONE;
    PM_TRY(pm_mean_quality(qual.bytes, &score, error));
    sqlite3_result_double(context, score);
    return PM_OK;
}

static void sql_quality(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    (void)argc;
    pm_function_outcome(context, "pm_quality", give_score(context, argv[0], &error), &error);
}

const struct pm_function pm_quality_function = {
    .name = "pm_quality",
    .fewest_arguments = 1,
    .most_arguments = 1,
    .flags = PM_PURE,
    .call = sql_quality,
};
