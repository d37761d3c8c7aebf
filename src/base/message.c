/* Formats messages into fixed buffers, truncating what does not fit. */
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
    size_t written = pm_min(wanted > 0 ? (size_t)wanted : 0, pm_sub_sat(line->room, 1));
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

pm_status pm_quote_pattern(pm_status status, pm_error *error, pm_bytes pattern)
{
    if ((status != PM_INVALID && status != PM_TOO_BIG) || pattern.size == 0)
        return status;
    size_t size = strlen(error->message);
    pm_line_add(&(struct pm_line){error->message + size, sizeof error->message - size},
                "; the pattern is '%s'", pm_show(pattern.data, pattern.size).text);
    return status;
}

/* Controls, spaces, fillers and the marks that steer typesetting, beyond ASCII. */
static bool is_invisible(uint32_t code)
{
    static const uint32_t ranges[][2] = {
        {0x80, 0xa0},     {0xad, 0xad},     {0x34f, 0x34f},    {0x61c, 0x61c},   {0x115f, 0x1160},
        {0x1680, 0x1680}, {0x17b4, 0x17b5}, {0x180b, 0x180f},  {0x2000, 0x200f}, {0x2028, 0x202f},
        {0x205f, 0x206f}, {0x3000, 0x3000}, {0x3164, 0x3164},  {0xfe00, 0xfe0f}, {0xfeff, 0xfeff},
        {0xffa0, 0xffa0}, {0xfff0, 0xfffb}, {0xe0000, 0xe0fff}};
    for (size_t i = 0; i < PM_COUNT_OF(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

/* As pm_show, but fills all the room that the line has. */
static void show_in(struct pm_line *line, const void *bytes, size_t size)
{
    const uint8_t *text = bytes;
    for (size_t at = 0; at < size;) {
        size_t width = pm_utf8_valid_width(text + at, size - at);
        bool is_named = width > 1 && is_invisible(pm_utf8_get(text + at, width));
        if (line->room < (is_named ? sizeof "<U+E0FFF>..." : sizeof "\\xFF...")) {
            pm_line_add(line, "...");
            break;
        }
        if (is_named)
            pm_line_add(line, "<U+%04X>", (unsigned)pm_utf8_get(text + at, width));
        else if (width == 0 || text[at] < ' ' || text[at] == 0x7f)
            pm_line_add(line, "\\x%02X", text[at]);
        else
            pm_line_add(line, "%.*s", (int)width, (const char *)text + at);
        at += pm_max(width, 1);
    }
}

struct pm_shown pm_show(const void *bytes, size_t size)
{
    struct pm_shown shown = {""};
    show_in(&(struct pm_line){shown.text, sizeof shown.text}, bytes, size);
    return shown;
}

struct pm_shown pm_show_letter(const uint8_t *text, size_t size)
{
    return pm_show(text, pm_max(pm_utf8_valid_width(text, size), 1));
}

struct pm_shown_path pm_show_path(const char *path)
{
    struct pm_shown_path shown;
    size_t size = strlen(path), cut = pm_sub_sat(size, sizeof shown.text - 32);
    struct pm_line line = {shown.text, sizeof shown.text};
    pm_line_add(&line, "%s", cut ? "..." : size ? "" : "''");
    show_in(&line, path + cut, size - cut);
    return shown;
}
