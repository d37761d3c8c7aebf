/* Workers only pack. All writing is done on the host's thread, oldest block first. */
#include "io/spool.h"

static pm_status blame(const struct pm_spooled *file, pm_status status, pm_error *error)
{
    return status == PM_OK ? PM_OK : pm_blame(status, error, "%s", pm_show_path(file->name).text);
}

/* ---- Pipes ----
 *
 * A program that reads pairs from two pipes may wait for either, even before it opens the other.
 * So one that is full must not hold the others up, and its text goes into a backlog. */

enum { LARGEST_BACKLOG = 32 << 20 }; /* bytes, of all pipes */

static pm_status offer_backlog(struct pm_spooled *pipe, pm_error *error)
{
    struct pm_buffer *backlog = &pipe->backlog;
    pm_bytes rest = {backlog->bytes + pipe->sent, backlog->size - pipe->sent};
    PM_TRY(pm_sink_offer(pipe->path, &pipe->sink, &rest, error));
    pipe->sent = backlog->size - rest.size;
    if (pipe->sent >= rest.size) {
        memmove(backlog->bytes, rest.data, backlog->size = rest.size);
        pipe->sent = 0;
    }
    return PM_OK;
}

/* Feeds the pipes until at most `allowed` bytes are left. At the end each is closed once it has
 * all, since its reader may wait for that before it turns to another. */
static pm_status feed_pipes(struct pm_spool *spool, size_t allowed, bool is_at_end, pm_error *error)
{
    for (;;) {
        const struct pm_sink *full[PM_MOST_AWAITED];
        size_t count = 0, left = 0;
        for (struct pm_spooled *pipe = spool->pipes; pipe; pipe = pipe->next_pipe) {
            if (pipe->backlog.size > 0 || (is_at_end && !pipe->is_served))
                PM_TRY(blame(pipe, offer_backlog(pipe, error), error));
            pipe->is_served |= pipe->sink.is_open;
            left += pipe->backlog.size - pipe->sent + (is_at_end && !pipe->is_served);
            if (count < PM_MOST_AWAITED && (pipe->backlog.size > 0 || !pipe->is_served))
                full[count++] = &pipe->sink;
        }
        if (left <= allowed)
            return PM_OK;
        for (struct pm_spooled *pipe = spool->pipes; pipe && is_at_end; pipe = pipe->next_pipe)
            if (pipe->backlog.size == 0)
                PM_TRY(blame(pipe, pm_sink_close(&pipe->sink, error), error));
        pm_sinks_await(full, count);
        PM_TRY(pm_meter_spend(&spool->meter, PM_WORK_BETWEEN_CHECKS));
    }
}

pm_status pm_spool_empty_pipes(struct pm_spool *spool, pm_error *error)
{
    return feed_pipes(spool, 0, true, error);
}

static pm_status add_pipe(struct pm_spool *spool, struct pm_spooled *pipe)
{
    if (!pipe->backlog.host) {
        pipe->backlog.host = spool->meter.host;
        pipe->next_pipe = spool->pipes;
        spool->pipes = pipe;
    }
    return pm_buffer_reserve(&pipe->backlog, 0);
}

/* A reader that is waiting for a pipe to be opened must still get its end. */
static void free_pipes(struct pm_spool *spool)
{
    for (struct pm_spooled *pipe = spool->pipes; pipe; pipe = pipe->next_pipe) {
        pm_error ignored;
        if (!pipe->is_served)
            (void)pm_sink_offer(pipe->path, &pipe->sink, &(pm_bytes){0}, &ignored);
        (void)pm_sink_close(&pipe->sink, &ignored);
        pm_buffer_free(&pipe->backlog);
    }
}

/* ---- Drafts ---- */

static pm_status open_file(struct pm_spool *spool, struct pm_spooled *file, pm_error *error)
{
    if (file->sink.is_open)
        return PM_OK;
    PM_TRY(pm_sink_reopen(file->draft, &file->sink, error));
    spool->open_count++;
    return PM_OK;
}

static pm_status close_file(struct pm_spool *spool, struct pm_spooled *file, pm_error *error)
{
    spool->open_count -= file->sink.is_open;
    return pm_sink_close(&file->sink, error);
}

/* The first drafts stay open, and the others are opened for each block. */
static pm_status close_if_too_many(struct pm_spool *spool, struct pm_spooled *file, pm_error *error)
{
    return spool->open_count > pm_most_open_sinks() ? close_file(spool, file, error) : PM_OK;
}

void pm_spool_close(struct pm_spool *spool, struct pm_spooled *file)
{
    pm_error ignored;
    if (file->draft)
        (void)close_file(spool, file, &ignored);
}

pm_status pm_spool_create(struct pm_spool *spool, struct pm_spooled *file, bool replaces,
                          pm_error *error)
{
    file->size = 0;
    if (!file->draft)
        return add_pipe(spool, file);
    pm_status status =
        pm_sink_create(file->draft, replaces ? file->path : NULL, &file->sink, error);
    PM_TRY(blame(file, status, error));
    spool->open_count++;
    if ((status = close_if_too_many(spool, file, error)) != PM_OK)
        pm_remove_draft(file->draft);
    return blame(file, status, error);
}

static pm_status write_draft(struct pm_spool *spool, struct pm_spooled *file, pm_bytes bytes,
                             pm_error *error)
{
    PM_TRY(open_file(spool, file, error));
    PM_TRY(pm_sink_write(&file->sink, file->size, bytes, error));
    return close_if_too_many(spool, file, error);
}

static pm_status write_bytes(struct pm_spool *spool, struct pm_spooled *file, pm_bytes bytes,
                             pm_error *error)
{
    if (file->draft) {
        PM_TRY(blame(file, write_draft(spool, file, bytes, error), error));
    } else {
        PM_TRY(pm_buffer_append(&file->backlog, bytes.data, bytes.size));
        PM_TRY(feed_pipes(spool, spool->pipes->next_pipe ? LARGEST_BACKLOG : 0, false, error));
    }
    file->size += bytes.size;
    return pm_meter_spend(&spool->meter, bytes.size);
}

/* ---- Packing ---- */

static pm_status pack(struct pm_job *base, size_t thread, struct pm_meter *meter)
{
    struct pm_spool_job *job = (struct pm_spool_job *)base;
    const struct pm_compressor *packer = job->file->packer;
    (void)thread;
    PM_TRY(packer->pack(pm_buffer_contents(&job->text), job->scratch.bytes, &job->packed));
    return pm_meter_spend(meter, job->text.size * packer->work_per_byte);
}

static pm_status write_oldest(struct pm_spool *spool, pm_error *error)
{
    struct pm_spool_job *job = &spool->jobs[spool->oldest];
    PM_TRY(pm_job_await(spool->meter.host->workers, &job->job, &spool->meter));
    spool->oldest = (spool->oldest + 1) % spool->depth;
    spool->pending--;
    return write_bytes(spool, job->file, pm_buffer_contents(&job->packed), error);
}

pm_status pm_spool_drain(struct pm_spool *spool, pm_error *error)
{
    while (spool->pending > 0)
        PM_TRY(write_oldest(spool, error));
    spool->oldest = 0;
    return PM_OK;
}

pm_status pm_spool_add(struct pm_spool *spool, struct pm_spooled *file, pm_bytes text,
                       pm_error *error)
{
    const pm_host *host = spool->meter.host;
    if (!file->packer)
        return write_bytes(spool, file, text, error);
    /* Without workers the ring has one job, which this thread runs when it awaits it. */
    size_t workers = pm_workers_start(host->workers), depth = workers ? 2 * workers + 2 : 1;
    if (depth != spool->depth)
        PM_TRY(pm_spool_drain(spool, error));
    spool->depth = depth;

    struct pm_spool_job *job = &spool->jobs[(spool->oldest + spool->pending) % depth];
    job->job.run = pack;
    job->file = file;
    job->text.host = job->packed.host = job->scratch.host = host;
    PM_TRY(pm_buffer_assign(&job->text, text));
    PM_TRY(pm_buffer_reset(&job->packed, pm_packed_bound(text.size)));
    PM_TRY(pm_buffer_reset(&job->scratch, file->packer->scratch_size));
    pm_job_submit(host->workers, &job->job);
    return ++spool->pending == depth ? write_oldest(spool, error) : PM_OK;
}

void pm_spool_cancel(struct pm_spool *spool)
{
    for (size_t i = 0; i < spool->depth; i++)
        pm_job_cancel(spool->meter.host->workers, &spool->jobs[i].job);
    spool->oldest = spool->pending = 0;
}

void pm_spool_free(struct pm_spool *spool)
{
    pm_spool_cancel(spool);
    free_pipes(spool);
    for (struct pm_spool_job *job = spool->jobs; job < spool->jobs + PM_MOST_SPOOL_JOBS; job++) {
        if (!job->file)
            continue;
        pm_buffer_free(&job->text);
        pm_buffer_free(&job->packed);
        pm_buffer_free(&job->scratch);
    }
}

/* ---- Ending a file ---- */

static pm_status end_draft(struct pm_spool *spool, struct pm_spooled *file, pm_error *error)
{
    PM_TRY(open_file(spool, file, error));
    PM_TRY(pm_sink_truncate(&file->sink, file->size, error));
    return close_file(spool, file, error);
}

pm_status pm_spool_seal(struct pm_spool *spool, struct pm_spooled *file, pm_error *error)
{
    PM_ASSERT(spool->pending == 0);
    if (file->size == 0) { /* an archive needs a member, even an empty one */
        PM_TRY(pm_spool_add(spool, file, (pm_bytes){0}, error));
        PM_TRY(pm_spool_drain(spool, error));
    }
    PM_TRY(write_bytes(spool, file, file->packer ? file->packer->trailer : (pm_bytes){0}, error));
    return file->draft ? blame(file, end_draft(spool, file, error), error) : PM_OK;
}
