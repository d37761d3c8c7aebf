/* Takes blocks of text to their files, in order: packs them, on workers if there are any, and
 * writes them. A regular file is written as a hidden draft beside its final place. */
#ifndef PM_IO_SPOOL_H
#define PM_IO_SPOOL_H

#include "base/workers.h"
#include "io/packers.h"
#include "io/sink.h"

/* A file on its way to the disk. */
struct pm_spooled {
    const char *name;  /* for messages */
    const char *path;  /* in full; NULL for standard output */
    const char *draft; /* NULL for a pipe */
    const struct pm_compressor *packer;
    struct pm_sink sink;
    uint64_t size; /* written so far; lowering it takes the rest back */

    struct pm_buffer backlog; /* of a pipe: what it has not accepted yet, from `sent` on */
    size_t sent;
    bool is_served; /* it has been opened */
    struct pm_spooled *next_pipe;
};

enum { PM_MOST_SPOOL_JOBS = 2 * PM_MOST_WORKERS + 2 };

/* Starts out cleared but for its meter's host. */
struct pm_spool {
    struct pm_meter meter;
    size_t open_count;        /* of drafts */
    struct pm_spooled *pipes; /* a list */

    struct pm_spool_job {
        struct pm_job job;
        struct pm_spooled *file;
        struct pm_buffer text, packed, scratch;
    } jobs[PM_MOST_SPOOL_JOBS]; /* a ring, of which `depth` are in use */
    size_t depth, oldest, pending;
};

/* Creates the empty draft. PM_DONE if something of its name exists. */
pm_status pm_spool_create(struct pm_spool *spool, struct pm_spooled *file, bool replaces,
                          pm_error *error);

/* Copies a block for the file. A failure may be that of any earlier block. */
pm_status pm_spool_add(struct pm_spool *spool, struct pm_spooled *file, pm_bytes text,
                       pm_error *error);

/* Writes all blocks, so that each file's `size` is up to date. */
pm_status pm_spool_drain(struct pm_spool *spool, pm_error *error);

/* Makes a drained file valid as it stands, and closes its draft. More blocks may follow. */
pm_status pm_spool_seal(struct pm_spool *spool, struct pm_spooled *file, pm_error *error);

/* Waits until the pipes have accepted all. */
pm_status pm_spool_empty_pipes(struct pm_spool *spool, pm_error *error);

/* Forgets the blocks that are not written yet. */
void pm_spool_cancel(struct pm_spool *spool);

/* Closes a draft without a word, and leaves it in place. */
void pm_spool_close(struct pm_spool *spool, struct pm_spooled *file);

void pm_spool_free(struct pm_spool *spool);

#endif
