/* See inputs.h. */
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
};

static pm_status read_file(struct pm_stream *stream, uint8_t *out, size_t room, size_t *written,
                           pm_error *error)
{
    return pm_file_read(&((struct file_stream *)stream)->file, &stream->meter, out, room, written,
                        error);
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
    *facts = (struct pm_file_facts){file->is_regular && !file->is_standard_input, file->identity};
    return PM_OK;
}
