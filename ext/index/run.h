/* A run is consecutive short rows, joined into one text so that one scan serves them all. A hit of
 * the run that lies within a row is a hit of that row. */
#ifndef PM_EXT_INDEX_RUN_H
#define PM_EXT_INDEX_RUN_H

#include "index/blocks.h"
#include "index/group.h"

struct pm_run {
    struct pm_buffer rows; /* struct pm_stored_row */
    struct pm_buffer ends; /* size_t: of each, in the run */
    size_t size;           /* of all of them */
    bool is_packed;        /* they are in `bases`, and not in `letters` */
    struct pm_bases bases;
    struct pm_buffer letters;
    size_t limit;         /* about the size of the next run; it grows, so a first hit comes soon */
    size_t index, offset; /* of the row that was last found */
};

void pm_run_init(struct pm_run *run, const pm_host *host);
void pm_run_free(struct pm_run *run);

static inline bool pm_joins_runs(const struct pm_stored_row *row)
{
    return row->size <= PM_LARGEST_UNPACKED && row->kind != PM_ROW_UTF8;
}

/* Reads a run that starts with `*row`, of rows before the position `end`. `*row` becomes its
 * last. */
int pm_run_read(struct pm_run *run, struct pm_block_reader *reader, uint64_t end, bool is_packed,
                struct pm_stored_row *row);

/* Starts the group's scan on the run. */
pm_status pm_run_start_scan(struct pm_run *run, struct pm_pattern_group *group);

/* Advances to the row that has this letter. */
static inline const struct pm_stored_row *pm_run_find(struct pm_run *run, size_t letter)
{
    const struct pm_stored_row *rows = (const struct pm_stored_row *)run->rows.bytes;
    PM_ASSERT(letter >= run->offset && letter < run->size);
    while (letter >= run->offset + rows[run->index].size)
        run->offset += rows[run->index++].size;
    return &rows[run->index];
}

#endif
