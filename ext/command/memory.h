/* Memory that lasts as long as the command does. Without any left, these end it. */
#ifndef PM_COMMAND_MEMORY_H
#define PM_COMMAND_MEMORY_H

#include "base/buffer.h"

/* For buffers. */
extern const pm_host pm_command_host;

/* Cleared room for `count` items of `size` bytes. */
void *pm_lasting(size_t count, size_t size);

/* A copy of the text, with a NUL after it. */
char *pm_lasting_text(pm_bytes text);

/* Takes the status of an operation on a buffer. */
void pm_need_memory(pm_status status);

#endif
