/* A plan is what xBestIndex decides and xFilter is told: whether the table is called, which columns
 * the query reads, and the keys.
 *
 * A key is a constraint of the query that may spare the table work. We cannot know its affinity, so
 * SQLite checks every row again, and a table may return too many rows but never too few. */
#ifndef PM_VTAB_PLAN_H
#define PM_VTAB_PLAN_H

#include "vtab/signature.h"

enum pm_relation {
    PM_EQUALS,   /* under BINARY; a host may give any other collation a meaning of its own */
    PM_IS_IN,    /* the value is a whole list, for sqlite3_vtab_in_first */
    PM_AT_LEAST, /* both bounds are of one INTEGER column */
    PM_AT_MOST,
    PM_RELATION_COUNT
};

struct pm_key {
    int column;
    enum pm_relation relation;
};

enum { PM_MOST_KEYS = 8 };

struct pm_plan {
    bool is_call;     /* the required arguments are there */
    bool takes_list;  /* the first argument is a list, for sqlite3_vtab_in_first */
    bool reads_hits;  /* the query reads more of a search than the stored row */
    unsigned columns; /* a bit for each result column that the query may read */
    int key_count;    /* the keys' values follow the arguments in xFilter's argv */
    struct pm_key keys[PM_MOST_KEYS];
};

/* The idxNum of a plan that must not run, since an argument comes from a table joined later. */
enum { PM_BLOCKED_PLAN = -1 };

/* Sets xBestIndex's idxNum and idxStr. `lacking` is for pm_plan_lacks. */
int pm_plan_write(const struct pm_signature *signature, const struct pm_plan *plan,
                  unsigned lacking, sqlite3_index_info *info);

void pm_plan_read(const struct pm_signature *signature, int number, const char *text,
                  struct pm_plan *plan);

/* From idxStr: a bit for each argument that the query reads, but that the plan does not get. */
unsigned pm_plan_lacks(const struct pm_signature *signature, const char *text);

#endif
