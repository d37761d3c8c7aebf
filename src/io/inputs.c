/* Builds a stack of streams: memory or a file at the bottom, and the decoders that it needs. */
#include "io/paths.h"
#include "io/system.h"

struct memory {
    struct pm_stream stream;
    pm_bytes rest;
};

static pm_status read_memory(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                             pm_error *error)
{
    pm_bytes *rest = &((struct memory *)stream)->rest;
    (void)error;
    *written = pm_min(room, rest->size);
    if (*written) {
        memcpy(out, rest->data, *written);
        *rest = (pm_bytes){(const uint8_t *)rest->data + *written, rest->size - *written};
    }
    return PM_OK;
}

pm_status pm_push_memory(struct pm_arena *arena, pm_bytes contents, struct pm_stream **top)
{
    struct memory *memory = pm_stream_push(arena, sizeof *memory, top);
    if (!memory)
        return PM_NO_MEMORY;
    memory->stream.read = read_memory;
    memory->rest = contents;
    return PM_OK;
}

struct file_stream {
    struct pm_stream stream;
    struct pm_file file;
    struct pm_file_facts *facts;
};

static pm_status read_file(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                           pm_error *error)
{
    struct file_stream *self = (struct file_stream *)stream;
    PM_TRY(pm_file_read(&self->file, &stream->meter, out, room, written, error));
    __atomic_add_fetch(&self->facts->bytes_read, *written, __ATOMIC_RELAXED);
    /* Ctrl-C also kills the program that feeds a pipe, which must not pass for the input's end. */
    return pm_meter_spend(&stream->meter,
                          *written || self->file.is_regular ? 0 : PM_WORK_BETWEEN_CHECKS);
}

static void close_file(struct pm_stream *stream)
{
    pm_file_close(&((struct file_stream *)stream)->file);
}

pm_status pm_push_file(struct pm_arena *arena, const char *path, struct pm_stream **top,
                       struct pm_file_facts *facts, pm_error *error)
{
    struct file_stream *self = pm_stream_push(arena, sizeof *self, top);
    if (!self)
        return PM_NO_MEMORY;
    struct pm_file *file = &self->file;
    PM_TRY(pm_file_open(strcmp(path, "-") == 0 ? NULL : path, file, error));
    self->stream.read = read_file;
    self->stream.close = close_file;
    self->facts = facts;
    *facts = (struct pm_file_facts){.is_rereadable = file->is_regular && !file->is_standard_input,
                                    .identity = file->identity};
    return PM_OK;
}

enum { MOST_ARCHIVES = 3 }; /* within each other, as browsers sometimes leave them */

pm_status pm_push_decoders(struct pm_arena *arena, struct pm_stream **top, pm_error *error)
{
    for (size_t archives = 0; archives <= MOST_ARCHIVES; archives++) {
        PM_TRY(pm_stream_fill(*top, PM_BYTES_TO_RECOGNISE, error));
        pm_status pushed = pm_push_decompressor(arena, top, error);
        if (pushed != PM_OK)
            return pushed == PM_DONE ? pm_push_utf16(arena, top) : pushed;
    }
    return PM_REFUSE(error, "more than %d archives lie within each other; unpack them first",
                     MOST_ARCHIVES);
}

void pm_close_streams(struct pm_stream *top)
{
    for (; top; top = top->below)
        if (top->close)
            top->close(top);
}

pm_status pm_read_contents(struct pm_arena *arena, struct pm_stream **top, size_t limit,
                           struct pm_buffer *text, pm_error *error)
{
    pm_status pushed = pm_push_decoders(arena, top, error);
    PM_TRY(pushed == PM_DONE ? PM_OK : pushed);
    return pm_stream_read_all(*top, limit, text, error);
}
