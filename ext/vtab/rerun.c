/* Decides when to keep a call's rows, and takes each row from the spool or from the source. */
#include "vtab/rerun.h"

/* Nanoseconds, rounded from profiles of `make bench BENCH=joins`. They never change an answer. */
enum {
    OPENING_COST = 200000,
    KEEPING_COST = 400,  /* of a row */
    FINDING_COST = 1000, /* of a call's rows in the spool */
    REPLAYING_COST = 200,
    REJECTING_COST = 80, /* to SQLite, of a row that fails a key */
};

void pm_rerun_forget(struct pm_rerun *rerun)
{
    if (rerun->spool)
        pm_spool_free(rerun->spool);
    *rerun = (struct pm_rerun){0};
}

/* The spool knows nothing of lists. */
static bool depends_on_list(const struct pm_plan *plan)
{
    bool has[PM_RELATION_COUNT] = {false};
    for (int i = 0; i < plan->key_count; i++)
        has[plan->keys[i].relation] = true;
    return has[PM_IS_IN] && !has[PM_EQUALS];
}

static bool spool_would_pay(const struct pm_rerun *rerun, const struct pm_cursor *cursor)
{
    if (cursor->effort.is_unrepeatable || cursor->effort.is_direct ||
        depends_on_list(&cursor->plan))
        return false;
    double spent = (double)cursor->effort.spent, whole = (double)cursor->effort.whole;
    double rows = (double)rerun->rows;
    double wasted = spent + rows * (cursor->plan.key_count ? REJECTING_COST : -REPLAYING_COST) -
                    (double)rerun->calls * FINDING_COST;
    double all_rows = whole > 0 && spent > 0 ? rows * whole / spent : (double)rerun->most_rows;
    return wasted > OPENING_COST + whole + all_rows * KEEPING_COST;
}

/* Whether the keys may be those of a join. By the rowid, a source can simply go on. */
static bool may_be_called_again(const struct pm_call *call)
{
    bool may_change = false;
    for (int i = 0; i < call->plan->key_count; i++)
        may_change |= !sqlite3_value_frombind(call->keys[i]);
    return may_change && !pm_call_key(call, PM_ROWID_COLUMN, PM_EQUALS);
}

/* Passes on what the source gave. */
static int note(struct pm_rerun *rerun, int rc)
{
    rerun->is_replaying = false;
    rerun->is_complete = rc == SQLITE_DONE;
    if (rc != SQLITE_ROW)
        return rc;
    rerun->rows++;
    if (++rerun->rows_of_call > rerun->most_rows)
        rerun->most_rows = rerun->rows_of_call;
    if (rerun->spool)
        PM_SQL_TRY(pm_spool_add(rerun->spool));
    return SQLITE_ROW;
}

/* Passes on what the spool gave, or turns to the source at its end. */
static int replay(struct pm_rerun *rerun, struct pm_cursor *cursor, int rc)
{
    rerun->is_replaying = true;
    return rc == SQLITE_DONE && !rerun->is_complete
               ? note(rerun, cursor->table->source->advance(cursor))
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
    } else if (rerun->spool) {
        return replay(rerun, cursor, pm_spool_first(rerun->spool, call->keys));
    } else if (spool_would_pay(rerun, cursor)) {
        PM_SQL_TRY(pm_spool_new(cursor, &rerun->spool));
        call->keys = NULL;
    }
    rerun->calls++;
    rerun->rows_of_call = 0;
    int rc = source->start(cursor, call);
    if (cursor->effort.is_unrepeatable && rerun->calls == 1 && may_be_called_again(call))
        PM_SQL_TRY(pm_spool_new(cursor, &rerun->spool));
    return note(rerun, rc);
}

/* Leaves out the rows that have been deleted since they were kept. */
static int next_kept(struct pm_rerun *rerun, struct pm_cursor *cursor)
{
    const struct pm_source *source = cursor->table->source;
    uint64_t changes;
    if (!source->changes)
        return pm_spool_next(rerun->spool);
    PM_SQL_TRY(source->changes(cursor, &changes));
    for (;;) {
        int rc = pm_spool_next(rerun->spool);
        if (rc != SQLITE_ROW || changes == rerun->changes ||
            (rc = source->find_row(cursor)) != SQLITE_DONE)
            return rc;
    }
}

int pm_rerun_advance(struct pm_rerun *rerun, struct pm_cursor *cursor)
{
    return rerun->is_replaying ? replay(rerun, cursor, next_kept(rerun, cursor))
                               : note(rerun, cursor->table->source->advance(cursor));
}
