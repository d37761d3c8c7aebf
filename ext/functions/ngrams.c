/* The aggregate pm_ngrams(seq [, max_distance]): counts of letters and pairs, for scan orders. */
#include "base/decimal.h"
#include "base/message.h"
#include "glue/function.h"
#include "glue/values.h"

struct gathering {
    pm_ngrams *ngrams;
    size_t max_distance;
};

/* Gives 0, which pm_ngrams_new refuses, for anything but a whole number within the limit. */
static pm_status read_distance(int argc, sqlite3_value **argv, size_t *distance)
{
    int type = argc < 2 ? SQLITE_NULL : sqlite3_value_type(argv[1]);
    *distance = type == SQLITE_NULL ? PM_USUAL_DISTANCE : 0;
    if (type == SQLITE_TEXT) {
        struct pm_value text;
        PM_TRY(pm_value_read(argv[1], &text));
        if (text.bytes.size &&
            !pm_parse_number(pm_without_spaces(text.bytes), PM_GREATEST_DISTANCE, distance))
            *distance = 0;
    } else if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
        /* Not through its text, which SQLite rounds to 15 digits. */
        double number = sqlite3_value_double(argv[1]);
        if (number >= 1 && number <= PM_GREATEST_DISTANCE && number == (double)(size_t)number)
            *distance = (size_t)number;
    }
    return PM_OK;
}

static pm_status gather(sqlite3_context *context, int argc, sqlite3_value **argv, pm_error *error)
{
    struct gathering *gathering = sqlite3_aggregate_context(context, sizeof *gathering);
    if (!gathering)
        return PM_NO_MEMORY;
    size_t distance;
    PM_TRY(read_distance(argc, argv, &distance));
    if (!gathering->ngrams) {
        gathering->max_distance = distance;
        PM_TRY(
            pm_ngrams_new(&pm_connection_of(context)->host, distance, &gathering->ngrams, error));
    }
    if (distance != gathering->max_distance)
        return PM_FAIL(error, "max_distance changes between rows; give a constant");
    struct pm_value seq;
    PM_TRY(pm_value_read(argv[0], &seq));
    return pm_ngrams_add(gathering->ngrams, seq.bytes);
}

static void sql_ngrams_step(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    pm_function_outcome(context, "pm_ngrams", gather(context, argc, argv, &error), &error);
}

static void sql_ngrams_final(sqlite3_context *context)
{
    struct gathering *gathering = sqlite3_aggregate_context(context, 0);
    if (!gathering || !gathering->ngrams)
        return;
    pm_bytes saved;
    if (pm_ngrams_save(gathering->ngrams, &saved) == PM_OK)
        pm_result_letters(context, saved, PM_BYTES);
    else
        sqlite3_result_error_nomem(context);
    pm_ngrams_free(gathering->ngrams);
}

const struct pm_function pm_ngrams_function = {
    .name = "pm_ngrams",
    .fewest_arguments = 1,
    .most_arguments = 2,
    .flags = PM_PURE,
    .call = sql_ngrams_step,
    .finish = sql_ngrams_final,
};
