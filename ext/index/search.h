/* A search of an index: the pattern's scan, run over one region of one row after another. */
#ifndef PM_EXT_INDEX_SEARCH_H
#define PM_EXT_INDEX_SEARCH_H

#include "glue/cache.h"
#include "index/lookup.h"
#include "search/scan.h"
#include "stored/listing.h"

struct pm_index_search {
    struct pm_block_reader reader;
    struct pm_effort *effort;
    struct pm_index_state state;     /* as the search began */
    uint64_t first_changes, changes; /* the table's: then, and when last looked at */
    pm_unit unit;                    /* of the pattern */
    struct pm_buffer letters, options;
    struct pm_cached *patterns[2]; /* by pm_unit, once a row needs it */
    pm_scan *scans[2];

    /* Where the regions come from. Without a look-up, each is a whole row. */
    enum { PM_FROM_LOOK_UP, PM_FROM_WANTED, PM_FROM_BLOCKS, PM_FROM_ROWS } way;
    struct pm_buffer wanted;  /* rowids */
    struct pm_buffer regions; /* of the first two */
    size_t regions_taken;
    uint64_t next_position, letters_seen;
    struct pm_row_walk walk; /* over the rows that are still to come */
    bool may_join_rows;      /* short rows can be ruled out many at a time */
    uint64_t no_hits_until;  /* no hit of a row that ends here or before is left */

    struct pm_row_region region;
    pm_scan *scan;           /* the one at work in it; NULL between regions */
    struct pm_view row_view; /* from which a hit's letters are cut */
    size_t letters_in_circle;
    struct pm_buffer excerpt;
    int read_failure; /* behind the core's PM_READ_FAILED */
    struct pm_hit_row row;
};

void pm_search_init(struct pm_index_search *search, struct pm_index_table *table,
                    struct pm_effort *effort);
void pm_search_free(struct pm_index_search *search);

/* Sets the pattern of the searches to come. */
int pm_search_aim(struct pm_index_search *search, const struct pm_value *pattern, pm_bytes algo);

/* Gives SQLITE_ROW with the hit in `row`, SQLITE_DONE or a failure. */
int pm_search_next(struct pm_index_search *search);

/* Gives one of the table's columns that tell of the hit. */
int pm_search_column(struct pm_index_search *search, sqlite3_context *context, int column);

#endif
