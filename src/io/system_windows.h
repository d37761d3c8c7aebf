/* What system_windows.c shares with sink_windows.c. */
#ifndef PM_IO_SYSTEM_WINDOWS_H
#define PM_IO_SYSTEM_WINDOWS_H

#include "base/buffer.h"

/* The path in full, and in the form that may be of any length: \\?\C:\... or \\?\UNC\server\...
 * Gives text for pm_free_wide, or NULL with the cause in GetLastError. */
wchar_t *pm_full_name(const char *path);

/* Leaves the last error as it was. */
void pm_free_wide(wchar_t *text);

/* Appends `text` as UTF-8, with a NUL that is not counted. */
pm_status pm_append_narrowed(struct pm_buffer *out, const wchar_t *text);

/* As GetFileAttributes. */
unsigned long pm_attributes_of(const char *path);

/* Whether an error's code says that there is no such file or folder. */
bool pm_means_absent(unsigned long cause);

pm_status pm_fail_with_cause(const char *action, unsigned long cause, pm_error *error);

#endif
