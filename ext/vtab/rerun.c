/* Decides when to save a call's rows, and takes each row from those or from the source. */
#include "vtab/rerun.h"

/* Nanoseconds, rounded from profiles of `make bench BENCH=joins`. They never change an answer. */
enum {
    OPENING_COST = 200000,
    SAVING_COST = 400,   /* of a row */
    FINDING_COST = 1000, /* of a call's saved rows */
    REPLAYING_COST = 200,
    REJECTING_COST = 80, /* to SQLite, of a row that fails a key */
};

void pm_rerun_forget(struct pm_rerun *rerun)
{
    if (rerun->temp)
        pm_temp_table_free(rerun->temp);
    *rerun = (struct pm_rerun){0};
}

/* Saved rows cannot be looked up by an IN. */
static bool depends_on_list(const struct pm_plan *plan)
{
    bool has[PM_RELATION_COUNT] = {false};
    for (int i = 0; i < plan->key_count; i++)
        has[plan->keys[i].relation] = true;
    return has[PM_IS_IN] && !has[PM_EQUALS];
}

static bool saving_would_pay(const struct pm_rerun *rerun, const struct pm_cursor *cursor)
{
    if (cursor->effort.is_unrepeatable || cursor->effort.is_direct ||
        depends_on_list(&cursor->plan))
        return false;
    double spent = (double)cursor->effort.spent, whole = (double)cursor->effort.whole;
    double rows = (double)rerun->rows;
    double wasted = spent + rows * (cursor->plan.key_count ? REJECTING_COST : -REPLAYING_COST) -
                    (double)rerun->calls * FINDING_COST;
    double all_rows = whole > 0 && spent > 0 ? rows * whole / spent : (double)rerun->most_rows;
    return wasted > OPENING_COST + whole + all_rows * SAVING_COST;
}

/* Whether the keys may come from a join. A rowid key does not count, as the source just reads
 * on. */
static bool may_be_called_again(const struct pm_call *call)
{
    bool may_change = false;
    for (int i = 0; i < call->plan->key_count; i++)
        may_change |= !sqlite3_value_frombind(call->keys[i]);
    return may_change && !pm_call_key(call, PM_ROWID_COLUMN, PM_EQUALS);
}

/* Counts and saves the row that the source gave, if any. Returns `rc`, unless saving fails. */
static int from_source(struct pm_rerun *rerun, int rc)
{
    rerun->is_replaying = false;
    rerun->is_complete = rc == SQLITE_DONE;
    if (rc != SQLITE_ROW)
        return rc;
    rerun->rows++;
    if (++rerun->rows_of_call > rerun->most_rows)
        rerun->most_rows = rerun->rows_of_call;
    if (rerun->temp)
        PM_SQL_TRY(pm_temp_table_add(rerun->temp));
    return SQLITE_ROW;
}

/* Takes the temporary table's result. After its last row, reads on from the source. */
static int replay(struct pm_rerun *rerun, struct pm_cursor *cursor, int rc)
{
    rerun->is_replaying = true;
    return rc == SQLITE_DONE && !rerun->is_complete
               ? from_source(rerun, cursor->table->source->advance(cursor))
               : rc;
}

int pm_rerun_start(struct pm_rerun *rerun, struct pm_cursor *cursor, struct pm_call *call)
{
    const struct pm_source *source = cursor->table->source;
    uint64_t changes = 0;
    if (source->changes)
        PM_SQL_TRY(source->changes(cursor, &changes));
    if (!call->is_repeat || changes != rerun->changes) {
        pm_rerun_forget(rerun);
        rerun->changes = changes;
        cursor->effort = (struct pm_effort){0};
    } else if (rerun->temp) {
        return replay(rerun, cursor, pm_temp_table_first(rerun->temp, call->keys));
    } else if (saving_would_pay(rerun, cursor)) {
        PM_SQL_TRY(pm_temp_table_new(cursor, &rerun->temp));
        call->keys = NULL;
    }
    rerun->calls++;
    rerun->rows_of_call = 0;
    int rc = source->start(cursor, call);
    if (cursor->effort.is_unrepeatable && rerun->calls == 1 && may_be_called_again(call))
        PM_SQL_TRY(pm_temp_table_new(cursor, &rerun->temp));
    return from_source(rerun, rc);
}

/* Skips the rows that have been deleted since they were saved. */
static int next_saved(struct pm_rerun *rerun, struct pm_cursor *cursor)
{
    const struct pm_source *source = cursor->table->source;
    uint64_t changes;
    if (!source->changes)
        return pm_temp_table_next(rerun->temp);
    PM_SQL_TRY(source->changes(cursor, &changes));
    for (;;) {
        int rc = pm_temp_table_next(rerun->temp);
        if (rc != SQLITE_ROW || changes == rerun->changes ||
            (rc = source->find_row(cursor)) != SQLITE_DONE)
            return rc;
    }
}

int pm_rerun_advance(struct pm_rerun *rerun, struct pm_cursor *cursor)
{
    return rerun->is_replaying ? replay(rerun, cursor, next_saved(rerun, cursor))
                               : from_source(rerun, cursor->table->source->advance(cursor));
}
