/* The pm_source of a stored table: it lists the rows itself, and leaves searches to the kind. */
#ifndef PM_VTAB_LISTING_H
#define PM_VTAB_LISTING_H

#include "vtab/wanted.h"

/* The first member of a stored table's cursor. */
struct pm_stored_cursor {
    struct pm_cursor base;
    struct pm_buffer wanted; /* rowids */

    /* If set, a shared cache may show another connection's writes between any two steps. */
    bool reads_uncommitted;
    uint64_t fingerprint;

    sqlite3_stmt *listing;
    uint64_t renames; /* shared->renames when `listing` was prepared */
    bool lists_wanted;
    size_t wanted_taken;
};

/* A listing's pm_cigar column carries a pointer of this type to the cursor, for named.c. */
#define PM_CURSOR_POINTER "pm stored cursor"

static inline struct pm_shadow *pm_shadow_of(const struct pm_cursor *cursor)
{
    return (struct pm_shadow *)cursor->table;
}

struct pm_source pm_stored_source(const struct pm_shadow_kind *kind);

int pm_notice_uncommitted(struct pm_stored_cursor *cursor);

/* Updates shared->changes. Call it before trusting what an earlier step has read. */
static inline int pm_notice_changes(struct pm_stored_cursor *cursor)
{
    return cursor->reads_uncommitted ? pm_notice_uncommitted(cursor) : SQLITE_OK;
}

#endif
