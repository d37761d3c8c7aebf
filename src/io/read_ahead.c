/* The stream that lets a worker unpack the next part of an archive while this one is parsed. Once
 * it is pushed, the streams below it are used only by its job. */
#include "base/workers.h"
#include "io/stream.h"

struct read_ahead {
    struct pm_stream stream;
    struct filling {
        struct pm_job job;
        struct pm_stream *below;
        bool is_under_way;
        pm_error error;
    } filling;
    bool is_submitted;
    pm_status failure; /* held back until what came before it has been read */
};

static pm_status fill_below(struct pm_job *job, size_t thread, struct pm_meter *meter)
{
    struct filling *filling = (struct filling *)job;
    (void)thread;
    if (filling->is_under_way)
        return PM_FAIL(&filling->error, "the process forked while it was being unpacked; run the "
                                        "statement again");
    filling->is_under_way = true;
    for (struct pm_stream *stream = filling->below; stream; stream = stream->below)
        stream->meter.host = meter->host;
    pm_status status = pm_stream_fill(filling->below, PM_STREAM_CAPACITY / 2, &filling->error);
    filling->is_under_way = false;
    return status;
}

static void submit(struct read_ahead *self)
{
    self->is_submitted = self->failure == PM_OK && !self->stream.below->ended;
    if (self->is_submitted)
        pm_job_submit(self->stream.meter.host->workers, &self->filling.job);
}

static void cancel(struct pm_stream *stream)
{
    pm_job_cancel(stream->meter.host->workers, &((struct read_ahead *)stream)->filling.job);
}

static pm_status read_filled(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                             pm_error *error)
{
    struct read_ahead *self = (struct read_ahead *)stream;
    struct pm_stream *below = stream->below;
    if (self->is_submitted)
        self->failure =
            pm_job_await(stream->meter.host->workers, &self->filling.job, &stream->meter);
    if (self->failure == PM_INTERRUPTED)
        return PM_INTERRUPTED; /* the job may still be running */
    *written = pm_min(room, pm_stream_ready(below));
    memcpy(out, below->at, *written);
    below->at += *written;
    submit(self);
    if (*written > 0 || self->failure == PM_OK)
        return PM_OK;
    *error = self->filling.error;
    return self->failure;
}

pm_status pm_push_read_ahead(struct pm_arena *arena, struct pm_stream **top)
{
    if (!(*top)->suits_workers)
        return PM_OK;
    struct read_ahead *self = pm_stream_push(arena, sizeof *self, top);
    if (!self)
        return PM_NO_MEMORY;
    self->stream.read = read_filled;
    self->stream.close = cancel;
    self->filling.job.run = fill_below;
    self->filling.below = self->stream.below;
    submit(self);
    return PM_OK;
}
