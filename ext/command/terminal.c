/* Writes messages and the progress bar, and keeps them out of each other's way. */
#include "command/terminal.h"
#include "base/message.h"
#include "command/system.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_WARNINGS_SHOWN = 20, BAR_WIDTH = 24, LONGEST_LINE = 80 };

static struct {
    const char *job;
    size_t warnings;

    bool has_bar;
    int drawn_width;
    uint64_t total, done;
    double began_at, advanced_at; /* seconds; the second is when `done` last rose */
} state;

/* ---- Messages ---- */

void pm_speak_for(const char *job)
{
    state.job = job;
}

static void begin_message(void)
{
    pm_hide_progress();
    fprintf(stderr, "sqlite-pm%s%s: ", state.job ? " " : "", state.job ? state.job : "");
}

static void write_error(enum pm_exit_status status, const char *format, va_list arguments)
{
    begin_message();
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    if (status == PM_BAD_USAGE)
        fprintf(stderr, "Run 'sqlite-pm%s%s --help' for more.\n", state.job ? " " : "",
                state.job ? state.job : "");
}

enum pm_exit_status pm_report(enum pm_exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_error(status, format, arguments);
    va_end(arguments);
    return status;
}

void pm_give_up(enum pm_exit_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_error(status, format, arguments);
    va_end(arguments);
    exit((int)status);
}

void pm_show_warning(const char *text)
{
    if (++state.warnings > MOST_WARNINGS_SHOWN && pm_is_terminal(stderr))
        return;
    begin_message();
    fputs("warning: ", stderr);
    for (; *text; text++) /* a label may hold a line break, or a terminal's escape code */
        fputc((uint8_t)*text < ' ' ? ' ' : *text, stderr);
    fputc('\n', stderr);
}

void pm_end_warnings(void)
{
    if (state.warnings <= MOST_WARNINGS_SHOWN || !pm_is_terminal(stderr))
        return;
    begin_message();
    fprintf(stderr, "and %zu more; add 2>warnings.txt to keep all warnings\n",
            state.warnings - MOST_WARNINGS_SHOWN);
}

/* ---- The progress bar ---- */

static void add_size(struct pm_line *line, double bytes)
{
    if (bytes >= 1e9)
        pm_line_add(line, "%.1f GB", bytes / 1e9);
    else
        pm_line_add(line, bytes >= 1e7 ? "%.0f MB" : "%.1f MB", bytes / 1e6);
}

static void add_time(struct pm_line *line, double seconds)
{
    unsigned long whole = seconds < 1e7 ? (unsigned long)(seconds + 0.5) : 9999999;
    if (whole >= 3600)
        pm_line_add(line, "%lu:%02lu:%02lu", whole / 3600, whole / 60 % 60, whole % 60);
    else
        pm_line_add(line, "%lu:%02lu", whole / 60, whole % 60);
}

/* A chromosome is done all at once, so the rate is taken up to the latest advance. The first few
 * bytes are usually a sheet, which tells nothing of the rest. */
static void describe_progress(struct pm_line *line, double now)
{
    bool has_begun = state.done > state.total / 200 && state.advanced_at > state.began_at;
    double rate = has_begun ? (double)state.done / (state.advanced_at - state.began_at) : 0;
    bool knows_total = state.total > 0 && state.done <= state.total;
    if (knows_total) {
        double share = (double)state.done / (double)state.total;
        pm_line_add(line, "[");
        for (int i = 0; i < BAR_WIDTH; i++)
            pm_line_add(line, i < (int)(share * BAR_WIDTH) ? "#" : ".");
        pm_line_add(line, "] %3d%%  ", (int)(100 * share));
    } else {
        add_size(line, (double)state.done);
        pm_line_add(line, "  ");
    }
    add_size(line, rate);
    pm_line_add(line, "/s  ");
    double left = knows_total && rate > 0
                      ? (double)(state.total - state.done) / rate - (now - state.advanced_at)
                      : 0;
    add_time(line, left > 0 ? left : now - state.began_at);
    pm_line_add(line, left > 0 ? " left" : " so far");
}

void pm_begin_progress(uint64_t total)
{
    const char *kind = getenv("TERM");
    state.has_bar = pm_is_terminal(stderr) && !(kind && strcmp(kind, "dumb") == 0);
    state.total = total;
    state.began_at = pm_seconds();
}

void pm_show_progress(uint64_t done)
{
    if (!state.has_bar)
        return;
    double now = pm_seconds();
    if (done > state.done) {
        state.advanced_at = now;
        state.done = done;
    }
    int room = pm_foreground_width() - 1;
    if (now - state.began_at < 0.5 || room < 1)
        return;
    char text[LONGEST_LINE];
    describe_progress(&(struct pm_line){text, sizeof text}, now);
    int width = (int)pm_min(strlen(text), (size_t)room);
    fprintf(stderr, "\r%-*.*s", state.drawn_width, width, text);
    fflush(stderr);
    state.drawn_width = width;
}

void pm_hide_progress(void)
{
    if (state.drawn_width == 0)
        return;
    fprintf(stderr, "\r%*s\r", state.drawn_width, "");
    fflush(stderr);
    state.drawn_width = 0;
}
