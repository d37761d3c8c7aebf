/* What the command needs of the operating system, beyond what the library does. Paths are UTF-8 on
 * Windows too. system_posix.c and system_windows.c each implement all of it. */
#ifndef PM_COMMAND_SYSTEM_H
#define PM_COMMAND_SYSTEM_H

#include "base/buffer.h"

#include <stdio.h>

/* Makes the arguments UTF-8, and the standard streams pass bytes unchanged. False without memory.
 */
bool pm_prepare_process(int *argc, char ***argv);

/* From now on, Ctrl-C and the like are only noted, so that unfinished files can be removed. */
void pm_catch_stop_signals(void);
bool pm_is_asked_to_stop(void);

/* Ends the process as that signal would have, which also stops a shell's loop around it. */
_Noreturn void pm_die_of_signal(void);

/* Whether standard output is a pipe that nobody reads any more. */
bool pm_is_output_abandoned(void);

bool pm_is_terminal(FILE *stream);

/* The columns of the terminal on standard error; 0 while the command runs in the background. */
int pm_foreground_width(void);

/* On a clock that never goes back. */
double pm_seconds(void);

struct pm_path_facts {
    enum { PM_NO_FILE, PM_REGULAR_FILE, PM_STREAM } kind; /* a folder is no file */
    uint64_t size;
    pm_file_identity identity;
};

/* "-" is standard input. It never opens a pipe. */
struct pm_path_facts pm_facts_of(const char *path);

/* Appends the command's own path, with symbolic links followed. PM_DONE if that is unknown. */
pm_status pm_append_own_path(struct pm_buffer *path);

#endif
