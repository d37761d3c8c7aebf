/* Formatting that cannot fail and cannot overflow. */
#include "base/message.h"
#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

void pm_error_set(pm_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void pm_line_add(struct pm_line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int wanted = vsnprintf(line->end, line->room, format, arguments);
    va_end(arguments);
    size_t written = pm_min(wanted > 0 ? (size_t)wanted : 0, pm_less(line->room, 1));
    line->end += written;
    line->room -= written;
}

pm_status pm_blame(pm_status status, pm_error *error, const char *format, ...)
{
    if (status != PM_INVALID && status != PM_TOO_BIG)
        return status;
    pm_error cause = *error, subject;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(subject.message, sizeof subject.message, format, arguments);
    va_end(arguments);
    pm_error_set(error, "%s: %s", subject.message, cause.message);
    return status;
}

void pm_line_show(struct pm_line *line, const void *bytes, size_t size)
{
    const uint8_t *text = bytes;
    for (size_t at = 0; at < size;) {
        if (line->room < sizeof "\\xFF...") {
            pm_line_add(line, "...");
            break;
        }
        size_t width = pm_utf8_valid_width(text + at, size - at);
        if (width == 0 || text[at] < ' ' || text[at] == 0x7f) {
            pm_line_add(line, "\\x%02X", text[at++]);
        } else {
            pm_line_add(line, "%.*s", (int)width, (const char *)text + at);
            at += width;
        }
    }
}

struct pm_shown pm_show(const void *bytes, size_t size)
{
    struct pm_shown shown = {""};
    pm_line_show(&(struct pm_line){shown.text, sizeof shown.text}, bytes, size);
    return shown;
}

struct pm_shown pm_show_letter(const uint8_t *text, size_t size)
{
    return pm_show(text, pm_max(pm_utf8_valid_width(text, size), 1));
}

struct pm_shown_path pm_show_path(const char *path)
{
    struct pm_shown_path shown;
    size_t size = strlen(path), cut = pm_less(size, sizeof shown.text - 32);
    struct pm_line line = {shown.text, sizeof shown.text};
    pm_line_add(&line, "%s", cut ? "..." : size ? "" : "''");
    pm_line_show(&line, path + cut, size - cut);
    return shown;
}
