/* Implements system.h with the Windows API. */
#include "command/system.h"

#if defined(_WIN32)
#include "io/paths.h"
#include "io/system.h"
#include "io/system_windows.h"

#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <windows.h>

#include <shellapi.h>

static UINT earlier_code_page;

static void restore_code_page(void)
{
    fflush(NULL);
    SetConsoleOutputCP(earlier_code_page);
}

/* main's arguments are in the system's code page, which cannot spell every path. */
bool pm_prepare_process(int *argc, char ***argv)
{
    static const pm_host host = {.resize = pm_resize_with_libc};
    _setmode(_fileno(stdout), _O_BINARY);
    if ((earlier_code_page = GetConsoleOutputCP()) != 0 && SetConsoleOutputCP(CP_UTF8))
        atexit(restore_code_page);
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), argc);
    if (!wide || !(*argv = pm_allocate(&host, (size_t)*argc + 1, sizeof **argv)))
        return false;
    for (int i = 0; i < *argc; i++) {
        struct pm_buffer narrow = {.host = &host};
        if (pm_append_narrowed(&narrow, wide[i]) != PM_OK)
            return false;
        (*argv)[i] = (char *)narrow.bytes;
    }
    LocalFree(wide);
    return true;
}

static volatile LONG is_stopping;

static BOOL WINAPI note_event(DWORD event)
{
    InterlockedExchange(&is_stopping, 1);
    /* After the other events, Windows ends the process as soon as this returns. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    return TRUE;
}

void pm_catch_stop_signals(void)
{
    SetConsoleCtrlHandler(note_event, TRUE);
}

bool pm_is_asked_to_stop(void)
{
    return is_stopping != 0;
}

void pm_die_of_signal(void)
{
    if (earlier_code_page)
        SetConsoleOutputCP(earlier_code_page);
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

/* Writing nothing to a pipe fails once its reader has gone. Under Wine, only a real write does. */
bool pm_is_output_abandoned(void)
{
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
    DWORD written;
    return GetFileType(output) == FILE_TYPE_PIPE &&
           (ferror(stdout) || !WriteFile(output, "", 0, &written, NULL));
}

bool pm_is_terminal(FILE *stream)
{
    DWORD mode;
    return GetConsoleMode((HANDLE)_get_osfhandle(_fileno(stream)), &mode);
}

int pm_foreground_width(void)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    return GetConsoleScreenBufferInfo(GetStdHandle(STD_ERROR_HANDLE), &screen) ? screen.dwSize.X
                                                                               : 80;
}

double pm_seconds(void)
{
    return (double)GetTickCount64() / 1e3;
}

struct pm_path_facts pm_facts_of(const char *path)
{
    bool is_standard_input = strcmp(path, "-") == 0;
    struct pm_file file;
    pm_error unused;
    LARGE_INTEGER size;
    if ((!is_standard_input && !pm_is_regular_file(path)) ||
        pm_file_open(is_standard_input ? NULL : path, &file, &unused) != PM_OK)
        return (struct pm_path_facts){.kind = PM_NO_FILE};
    struct pm_path_facts facts = {.kind = PM_STREAM};
    if (file.is_regular && GetFileSizeEx((HANDLE)file.handle, &size))
        facts = (struct pm_path_facts){PM_REGULAR_FILE, (uint64_t)size.QuadPart, file.identity};
    pm_file_close(&file);
    return facts;
}

pm_status pm_append_own_path(struct pm_buffer *path)
{
    static wchar_t wide[1 << 15];
    DWORD length = GetModuleFileNameW(NULL, wide, PM_COUNT_OF(wide));
    return length > 0 && length < PM_COUNT_OF(wide) ? pm_append_narrowed(path, wide) : PM_DONE;
}
#endif
