/* All that the command writes to standard error: errors, warnings and the progress bar. Unlike the
 * library, the command owns its process, so it may keep state and exit. */
#ifndef PM_COMMAND_TERMINAL_H
#define PM_COMMAND_TERMINAL_H

#include "base/common.h"

enum pm_exit_status { PM_SUCCESS, PM_BAD_INPUT, PM_BAD_USAGE };

/* Messages begin with this job's name from now on. */
void pm_speak_for(const char *job);

/* Reports an error, and gives `status`. After bad usage it points to the help. */
enum pm_exit_status pm_report(enum pm_exit_status status, const char *format, ...) PM_PRINTF(2);

/* As pm_report, and then exits. It is for errors before any file has been begun. */
_Noreturn void pm_give_up(enum pm_exit_status status, const char *format, ...) PM_PRINTF(2);

/* A terminal shows only the first warnings, until pm_end_warnings says how many more there were. */
void pm_show_warning(const char *text);
void pm_end_warnings(void);

/* Starts the clock for the bar. `total` is the size of the input, or 0 if that is unknown. */
void pm_begin_progress(uint64_t total);

/* Draws the bar if standard error is a terminal and the work has proved to be long. */
void pm_show_progress(uint64_t done);

/* Must come before anything else is written to the terminal. */
void pm_hide_progress(void);

#endif
