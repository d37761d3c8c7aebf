/* Converts text to UTF-8 with iconv. */
#include "io/system.h"

#if !defined(_WIN32)
#include <errno.h>
#include <iconv.h>

pm_status pm_converter_open(const char *encoding, void **converter, pm_error *error)
{
    iconv_t opened = iconv_open("UTF-8", encoding);
    if ((intptr_t)opened == -1)
        return errno == ENOMEM ? PM_NO_MEMORY
                               : PM_FAIL(error,
                                         "unknown encoding '%s'; give a name that `iconv -l` "
                                         "lists, such as cp1251, GBK, Shift_JIS or cp949",
                                         pm_show(encoding, strlen(encoding)).text);
    *converter = opened;
    return PM_OK;
}

void pm_converter_close(void *converter)
{
    (void)iconv_close(converter);
}

/* Converts as far as it can, or with `in` NULL, writes what is held back. Gives errno or 0. */
static int convert_some(void *converter, char **in, size_t *size, struct pm_buffer *out)
{
    char *end = (char *)out->bytes + out->size;
    size_t room = out->capacity - out->size;
    int cause = iconv(converter, in, size, &end, &room) == (size_t)-1 ? errno : 0;
    out->size = out->capacity - room;
    return cause;
}

pm_status pm_convert(void *converter, pm_bytes *text, struct pm_buffer *out)
{
    enum { ROOM_FOR_A_LETTER = 32 };
    while (text->size > 0) {
        PM_TRY(pm_buffer_reserve(out, text->size + ROOM_FOR_A_LETTER));
        char *in = (char *)text->data;
        int cause = convert_some(converter, &in, &text->size, out);
        text->data = in;
        if (cause != 0 && cause != E2BIG)
            return PM_INVALID;
    }
    PM_TRY(pm_buffer_reserve(out, ROOM_FOR_A_LETTER));
    (void)convert_some(converter, NULL, NULL, out);
    return PM_OK;
}
#endif
