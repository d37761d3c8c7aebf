/* A pipe can be read only once, so a connection notes those that its open cursors have read. */
#ifndef PM_VTAB_PIPES_H
#define PM_VTAB_PIPES_H

#include "vtab/source.h"

/* Fails if any cursor has claimed this pipe. */
pm_status pm_claim_pipe(struct pm_cursor *cursor, pm_file_identity pipe, const char *path,
                        pm_error *error);

/* For when the cursor is closed. */
void pm_forget_pipes(const struct pm_cursor *cursor);

#endif
