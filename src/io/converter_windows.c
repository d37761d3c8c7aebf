/* Converts text to UTF-8 with Windows' code pages. A converter is the number of its page. */
#include "base/decimal.h"
#include "io/system.h"

#if defined(_WIN32)
#include <windows.h>

enum {
    FIRST_CODE_PAGE = 37, /* lower numbers stand for the machine's settings */
    LAST_CODE_PAGE = 65535,
    UTF16_CODE_PAGE =
        1200, /* may be named, for a file with a byte-order mark, but converts nothing */
};

/* Not ASCII or EUC-JP: the pages nearest to those misread some bytes, and report no error. */
static const struct {
    const char *name;
    size_t page;
    bool is_family; /* a number follows the name, and is added to `page` */
} code_pages[] = {
    {"cp", 0, true},
    {"windows", 0, true},
    {"ibm", 0, true},
    {"iso8859", 28590, true},
    {"latin1", 28591, false},
    {"latin2", 28592, false},
    {"utf8", 65001, false},
    {"utf16", 1200, false},
    {"utf16le", 1200, false},
    {"utf16be", 1200, false},
    {"koi8r", 20866, false},
    {"koi8u", 21866, false},
    {"macintosh", 10000, false},
    {"gbk", 936, false},
    {"gb2312", 936, false},
    {"gb18030", 54936, false},
    {"big5", 950, false},
    {"shiftjis", 932, false},
    {"sjis", 932, false},
    {"euckr", 949, false},
};

/* Case, '-' and '_' do not count. 0 if the name is unknown. */
static size_t code_page_named(const char *encoding)
{
    char name[16] = "";
    for (size_t size = 0; *encoding; encoding++) {
        if (size + 1 == sizeof name)
            return 0;
        if (*encoding != '-' && *encoding != '_')
            name[size++] = (char)pm_to_lower((uint8_t)*encoding);
    }
    for (size_t i = 0; i < PM_COUNT_OF(code_pages); i++) {
        size_t size = strlen(code_pages[i].name), number = 0;
        if (strncmp(name, code_pages[i].name, size) == 0 &&
            (code_pages[i].is_family
                 ? pm_parse_number(pm_string_bytes(name + size), LAST_CODE_PAGE, &number)
                 : name[size] == '\0'))
            return code_pages[i].page + number;
    }
    return 0;
}

pm_status pm_converter_open(const char *encoding, void **converter, pm_error *error)
{
    size_t page = code_page_named(encoding);
    /* This also turns down the pages that cannot report a bad letter, such as UTF-7. */
    if (page != UTF16_CODE_PAGE &&
        (page < FIRST_CODE_PAGE ||
         !MultiByteToWideChar((UINT)page, MB_ERR_INVALID_CHARS, "A", 1, NULL, 0)))
        return PM_FAIL(error,
                       "unknown encoding '%s'; give a code page of Windows, such as cp1251, GBK, "
                       "cp932 or cp949",
                       pm_show(encoding, strlen(encoding)).text);
    *converter = (void *)page;
    return PM_OK;
}

void pm_converter_close(void *converter)
{
    (void)converter;
}

enum { LONGEST_PIECE = 256, LONGEST_ENCODED_LETTER = 4 };

/* Takes the first `size` bytes of `*text` if they are whole, sound letters. */
static pm_status convert_piece(UINT page, pm_bytes *text, size_t size, struct pm_buffer *out)
{
    wchar_t wide[LONGEST_PIECE];
    int length =
        MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, text->data, (int)size, wide, LONGEST_PIECE);
    if (length == 0)
        return PM_INVALID;
    int room = 3 * length;
    PM_TRY(pm_buffer_reserve(out, (size_t)room));
    out->size += (size_t)WideCharToMultiByte(CP_UTF8, 0, wide, length,
                                             (char *)out->bytes + out->size, room, NULL, NULL);
    *text = (pm_bytes){(const char *)text->data + size, text->size - size};
    return PM_OK;
}

/* Windows does not say where a text is invalid, so after a failure go letter by letter. */
pm_status pm_convert(void *converter, pm_bytes *text, struct pm_buffer *out)
{
    UINT page = (UINT)(uintptr_t)converter;
    PM_TRY(pm_buffer_reserve(out, 1));
    pm_status status = PM_OK;
    while (text->size > 0 && status == PM_OK)
        status = convert_piece(page, text, pm_min(text->size, LONGEST_PIECE), out);
    for (size_t size = 1; text->size > 0 && status != PM_NO_MEMORY;) {
        if (size > pm_min(text->size, LONGEST_ENCODED_LETTER))
            return PM_INVALID;
        status = convert_piece(page, text, size, out);
        size = status == PM_OK ? 1 : size + 1;
    }
    return status;
}
#endif
