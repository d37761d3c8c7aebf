/* Implements system.h for POSIX systems. */
#define _DEFAULT_SOURCE      /* NOLINT(bugprone-reserved-identifier) */
#define _XOPEN_SOURCE 700    /* NOLINT(bugprone-reserved-identifier) */
#define _DARWIN_C_SOURCE     /* NOLINT(bugprone-reserved-identifier) */
#define _FILE_OFFSET_BITS 64 /* NOLINT(bugprone-reserved-identifier) */

#include "command/system.h"

#if !defined(_WIN32)
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#endif

bool pm_prepare_process(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    /* The write then fails, and the job can remove its unfinished files. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return true;
}

static volatile sig_atomic_t stop_signal;

static void note_signal(int number)
{
    stop_signal = number;
}

/* Without SA_RESTART, a write to a full pipe ends too. What nohup ignores stays ignored. */
void pm_catch_stop_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction noting = {.sa_handler = note_signal}, earlier;
    sigemptyset(&noting.sa_mask);
    for (size_t i = 0; i < PM_COUNT_OF(numbers); i++)
        if (sigaction(numbers[i], NULL, &earlier) == 0 && earlier.sa_handler != SIG_IGN)
            sigaction(numbers[i], &noting, NULL);
}

bool pm_is_asked_to_stop(void)
{
    return stop_signal != 0;
}

void pm_die_of_signal(void)
{
    signal(stop_signal, SIG_DFL);
    raise(stop_signal);
    _exit(128 + stop_signal);
}

bool pm_is_output_abandoned(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    return poll(&output, 1, 0) > 0 && output.revents & (POLLERR | POLLHUP);
}

bool pm_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

int pm_foreground_width(void)
{
    struct winsize size;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    if (foreground > 0 && foreground != getpgrp())
        return 0;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

double pm_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

struct pm_path_facts pm_facts_of(const char *path)
{
    struct stat status;
    if ((strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0 ||
        S_ISDIR(status.st_mode))
        return (struct pm_path_facts){.kind = PM_NO_FILE};
    return (struct pm_path_facts){S_ISREG(status.st_mode) ? PM_REGULAR_FILE : PM_STREAM,
                                  (uint64_t)status.st_size,
                                  {(uint64_t)status.st_dev, (uint64_t)status.st_ino}};
}

pm_status pm_append_own_path(struct pm_buffer *path)
{
    char link[PATH_MAX] = "/proc/self/exe", real[PATH_MAX];
#if defined(__APPLE__)
    _NSGetExecutablePath(link, &(uint32_t){sizeof link});
#endif
    return realpath(link, real) ? pm_buffer_append(path, real, strlen(real)) : PM_DONE;
}
#endif
