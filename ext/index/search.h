/* A search of an index is one or more passes. A pass scans one region after another for a group of
 * patterns. */
#ifndef PM_EXT_INDEX_SEARCH_H
#define PM_EXT_INDEX_SEARCH_H

#include "index/lookup.h"
#include "index/run.h"
#include "vtab/keys.h"
#include "vtab/listing.h"

/* ---- The range of starts that a query asks for ---- */

struct pm_range {
    size_t from, until; /* counted from 0, as in a pm_hit */
};

#define PM_ALL_STARTS ((struct pm_range){0, INT32_MAX})

/* A range with at least the starts that the call's keys allow. */
struct pm_range pm_range_of(const struct pm_call *call);

/* About how many letters of a row will be searched. */
size_t pm_letters_in_range(struct pm_range range, const struct pm_stored_row *row);

/* Shrinks a region, keeping exactly the hits that start in the range; those outside it may be
 * false. It overwrites the reader's letters and restarts the group's scan. */
int pm_range_clip(struct pm_range range, struct pm_block_reader *reader,
                  struct pm_pattern_group *group, pm_unit unit, struct pm_row_region *region);

/* ---- The search ---- */

struct pm_index_search {
    struct pm_block_reader reader;
    struct pm_effort *effort;
    struct pm_index_state state;     /* as the search began */
    uint64_t first_changes, changes; /* the table's count: then, and when last checked */
    struct pm_pattern_group group;
    struct pm_range range;
    uint64_t scope_letters; /* that a scan would search */

    /* Where the regions come from. Without a look-up, each is a whole row. */
    enum { PM_FROM_LOOK_UP, PM_FROM_WANTED, PM_FROM_BLOCKS, PM_FROM_ROWS } origin;
    struct pm_buffer wanted;  /* rowids */
    bool knows_wanted;        /* `wanted` is complete, so the key is no longer needed */
    struct pm_buffer regions; /* struct pm_row_region, from a look-up or `wanted` */
    size_t regions_taken;
    uint64_t next_position, letters_seen;
    struct pm_row_walk walk; /* over the rows that are still to come */
    struct pm_run run;
    enum { PM_NO_RUN, PM_IN_RUN, PM_IN_LAST_ROW_OF_RUN } joining;

    /* The fast paths that the planner allows. */
    bool makes_runs, clips, streams;

    struct pm_row_region region;
    bool is_scanning;        /* false between regions */
    struct pm_text row_text; /* from which a hit's letters are cut */
    int read_failure;        /* the result code behind PM_READ_FAILED */
    struct pm_hit_row row;
};

void pm_search_init(struct pm_index_search *search, struct pm_index_table *table,
                    struct pm_effort *effort);
void pm_search_free(struct pm_index_search *search);

/* Sets the patterns and the options of the passes to come. The list must stay in place. */
int pm_search_set_patterns(struct pm_index_search *search, const struct pm_list *patterns,
                           pm_bytes algo);

/* The estimated nanoseconds for reading and scanning `letters`. */
uint64_t pm_search_time(const struct pm_index_search *search, uint64_t letters);

/* Gives SQLITE_ROW with the hit in `row`, SQLITE_DONE or a failure. */
int pm_search_next(struct pm_index_search *search);

/* Gives a column that describes the current hit. */
int pm_search_column(struct pm_index_search *search, sqlite3_context *context, int column);

#endif
