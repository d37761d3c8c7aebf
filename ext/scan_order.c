/* The aggregate pm_ngrams(seq [, max_distance]), and pm_scan_order(pat, approach, ngrams). */
#include "base/host.h"
#include "base/message.h"
#include "values.h"

struct gathering {
    pm_ngrams *ngrams;
    size_t max_distance;
};

static const pm_host *host_of(sqlite3_context *context)
{
    return &((const struct pm_connection *)sqlite3_user_data(context))->host;
}

static pm_bytes trimmed(pm_bytes text)
{
    const uint8_t *bytes = text.data;
    size_t start = 0, end = text.size;
    while (start < end && pm_is_space(bytes[start]))
        start++;
    while (start < end && pm_is_space(bytes[end - 1]))
        end--;
    return (pm_bytes){bytes + start, end - start};
}

/* Gives 0, which the core refuses, for anything but a whole number within the limit. */
static pm_status read_distance(int argc, sqlite3_value **argv, size_t *distance)
{
    int type = argc < 2 ? SQLITE_NULL : sqlite3_value_type(argv[1]);
    *distance = type == SQLITE_NULL ? PM_USUAL_DISTANCE : 0;
    if (type == SQLITE_TEXT) {
        struct pm_value text;
        PM_TRY(pm_value_read(argv[1], &text));
        if (text.bytes.size &&
            !pm_parse_number(trimmed(text.bytes), PM_GREATEST_DISTANCE, distance))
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
        PM_TRY(pm_ngrams_new(host_of(context), distance, &gathering->ngrams, error));
    }
    if (distance != gathering->max_distance)
        return PM_FAIL(error, "max_distance changes between rows; give a constant");
    struct pm_value seq;
    PM_TRY(pm_value_read(argv[0], &seq));
    return pm_ngrams_add(gathering->ngrams, seq.bytes);
}

void pm_sql_ngrams_step(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    pm_function_outcome(context, "pm_ngrams", gather(context, argc, argv, &error), &error);
}

void pm_sql_ngrams_final(sqlite3_context *context)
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

static pm_status result_order(sqlite3_context *context, const uint32_t *order, size_t length)
{
    sqlite3_str *text = sqlite3_str_new(sqlite3_context_db_handle(context));
    for (size_t i = 0; i < length; i++)
        sqlite3_str_appendf(text, "%s%u", i ? ":" : "order=", order[i] + 1);
    int rc = sqlite3_str_errcode(text);
    sqlite3_result_text(context, sqlite3_str_finish(text), -1, sqlite3_free);
    if (rc == SQLITE_TOOBIG)
        sqlite3_result_error_toobig(context);
    return rc == SQLITE_NOMEM ? PM_NO_MEMORY : PM_OK;
}

static pm_status scan_order(sqlite3_context *context, sqlite3_value **argv, pm_error *error)
{
    const pm_host *host = host_of(context);
    struct pm_value pattern, approach, saved;
    PM_TRY(pm_value_read(argv[0], &pattern));
    PM_TRY(pm_value_read(argv[1], &approach));
    PM_TRY(pm_value_read(argv[2], &saved));
    if (pattern.type == SQLITE_NULL || approach.type == SQLITE_NULL)
        return PM_DONE;

    pm_ngrams *statistics = NULL;
    if (saved.type != SQLITE_NULL)
        PM_TRY(pm_ngrams_load(host, saved.bytes, &statistics, error));
    uint32_t *order;
    pm_status status =
        pm_scan_order(host, pattern.bytes, approach.bytes, statistics, &order, error);
    if (status == PM_OK)
        status = result_order(context, order, pattern.bytes.size);
    pm_free(host, order);
    pm_ngrams_free(statistics);
    return status;
}

void pm_sql_scan_order(sqlite3_context *context, int argc, sqlite3_value **argv)
{
    pm_error error;
    (void)argc;
    pm_function_outcome(context, "pm_scan_order", scan_order(context, argv, &error), &error);
}
