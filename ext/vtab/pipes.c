/* See pipes.h. */
#include "vtab/pipes.h"
#include "base/message.h"

/* An entry of the connection's `pipes`. */
struct claim {
    pm_file_identity pipe;
    const struct pm_cursor *cursor;
};

pm_status pm_claim_pipe(struct pm_cursor *cursor, pm_file_identity pipe, const char *path,
                        pm_error *error)
{
    struct pm_buffer *pipes = &cursor->table->connection->pipes;
    const struct claim *claims = (const struct claim *)pipes->bytes;
    for (size_t i = 0; i < pipes->size / sizeof *claims; i++)
        if (claims[i].pipe.device == pipe.device && claims[i].pipe.number == pipe.number)
            return PM_FAIL(error,
                           "%s: a pipe can be read only once, and the query needs it again; "
                           "load it into a table first",
                           pm_show_path(path).text);
    cursor->effort.is_unrepeatable = true;
    return pm_buffer_append(pipes, &(struct claim){pipe, cursor}, sizeof *claims);
}

void pm_forget_pipes(const struct pm_cursor *cursor)
{
    struct pm_buffer *pipes = &cursor->table->connection->pipes;
    struct claim *claims = (struct claim *)pipes->bytes;
    size_t kept = 0;
    for (size_t i = 0; i < pipes->size / sizeof *claims; i++)
        if (claims[i].cursor != cursor)
            claims[kept++] = claims[i];
    pipes->size = kept * sizeof *claims;
}
