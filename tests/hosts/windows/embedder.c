/* What no shell can show of pm.dll: silent and named pipes, the mode of standard input, the
 * workers' threads, and that it stays loaded. windows.test runs it beside build/pm.dll. */
#if defined(_WIN32)
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <sqlite3.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <tlhelp32.h>

static sqlite3 *db;
static int passes, failures;

static void check(const char *name, bool passed)
{
    passes += passed;
    failures += !passed;
    if (!passed)
        printf("FAILED %s\n", name);
}

/* Whether the first value, or else the error, holds `expected`. */
static bool gives(const char *sql, const char *expected)
{
    char **table = NULL, *message = NULL;
    int rows = 0, columns = 0;
    sqlite3_get_table(db, sql, &table, &rows, &columns, &message);
    const char *got = message ? message : rows ? table[columns] : NULL;
    bool is_right = got && strstr(got, expected);
    if (!is_right)
        printf("%s gives %s\n", sql, got ? got : "nothing");
    sqlite3_free_table(table);
    sqlite3_free(message);
    return is_right;
}

static void put(HANDLE pipe, const char *text)
{
    DWORD written;
    WriteFile(pipe, text, (DWORD)strlen(text), &written, NULL);
}

/* Gives the end to write to. */
static HANDLE new_standard_input(void)
{
    HANDLE from, to;
    CreatePipe(&from, &to, NULL, 0);
    SetStdHandle(STD_INPUT_HANDLE, from);
    return to;
}

static HANDLE new_named_pipe(const wchar_t *name)
{
    return CreateNamedPipeW(name, PIPE_ACCESS_OUTBOUND, PIPE_TYPE_MESSAGE, PIPE_UNLIMITED_INSTANCES,
                            4096, 0, 0, NULL);
}

static DWORD WINAPI write_slowly(void *pipe)
{
    ConnectNamedPipe(pipe, NULL);
    put(pipe, ">a\nAC\n");
    Sleep(100);
    put(pipe, "");
    Sleep(100);
    put(pipe, ">b\nGT\n");
    FlushFileBuffers(pipe);
    CloseHandle(pipe);
    return 0;
}

static HANDLE in_background(LPTHREAD_START_ROUTINE run, void *context)
{
    return CreateThread(NULL, 0, run, context, 0, NULL);
}

static DWORD WINAPI interrupt_soon(void *unused)
{
    (void)unused;
    Sleep(300);
    sqlite3_interrupt(db);
    return 0;
}

static bool is_interrupted(const char *sql)
{
    ULONGLONG start = GetTickCount64();
    in_background(interrupt_soon, NULL);
    return gives(sql, "interrupted") && GetTickCount64() - start < 3000;
}

static void check_pipes(void)
{
    HANDLE input = new_standard_input();
    check("silent input is interrupted", is_interrupted("SELECT id FROM pm_fastx('-')"));
    in_background(write_slowly, input);
    check("and can then be read", gives("SELECT group_concat(id) FROM pm_fastx('-')", "a,b"));
    check("its mode is still text", _setmode(0, _O_TEXT) == _O_TEXT);

    SetStdHandle(STD_INPUT_HANDLE, NULL);
    check("no standard input", gives("SELECT id FROM pm_fastx('-')", "this program has none"));

    new_named_pipe(L"\\\\.\\pipe\\silent");
    check("a silent named pipe is interrupted",
          is_interrupted("SELECT id FROM pm_fastx('\\\\.\\pipe\\silent')"));

    in_background(write_slowly, new_named_pipe(L"\\\\.\\pipe\\one"));
    in_background(write_slowly, new_named_pipe(L"\\\\.\\pipe\\other"));
    check("two pipes are told apart, and a load does not read them ahead",
          gives("BEGIN; CREATE TABLE pairs AS SELECT a.id || b.id AS ids FROM pm_fastx("
                "'//./pipe/one') a JOIN pm_fastx('//./pipe/other') b ON b.rowid = a.rowid;"
                "COMMIT; SELECT group_concat(ids) FROM pairs",
                "aa,bb"));

    for (int instance = 0; instance < 2; instance++)
        in_background(write_slowly, new_named_pipe(L"\\\\.\\pipe\\twice"));
    check("one pipe under two names", gives("SELECT id FROM pm_fastx('//./pipe/twice') UNION ALL "
                                            "SELECT id FROM pm_fastx('\\\\.\\pipe\\TWICE')",
                                            "a pipe can be read only once"));
}

static void check_locked_file(void)
{
    HANDLE file = CreateFileW(L"locked.fa", GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL);
    check("a locked file", gives("SELECT id FROM pm_fastx('locked.fa')", "another program"));
    CloseHandle(file);
}

static int running_threads(void)
{
    HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 thread = {.dwSize = sizeof thread};
    int count = 0;
    for (BOOL has_one = Thread32First(all, &thread); has_one; has_one = Thread32Next(all, &thread))
        count += thread.th32OwnerProcessID == GetCurrentProcessId();
    CloseHandle(all);
    return count;
}

static void check_workers(void)
{
    sqlite3_exec(db,
                 "CREATE VIRTUAL TABLE g USING pm_index(dna); PRAGMA threads = 3;"
                 "INSERT INTO g(seq) SELECT seq FROM pm_fastx('genome.fa')",
                 NULL, NULL, NULL);
    int before = running_threads();
    sqlite3_stmt *search;
    sqlite3_prepare_v2(db, "SELECT start FROM g('GATTACAGATTACAGG', 'edits=4')", -1, &search, NULL);
    check("workers start", sqlite3_step(search) == SQLITE_ROW && running_threads() == before + 3);
    sqlite3_finalize(search);
    for (int turn = 0; turn < 200 && running_threads() != before; turn++)
        Sleep(10);
    check("and end", running_threads() == before);
}

int main(void)
{
    sqlite3_open(":memory:", &db);
    sqlite3_enable_load_extension(db, 1);
    check("it loads", sqlite3_load_extension(db, "build/pm", NULL, NULL) == SQLITE_OK);
    check_workers();
    check_pipes();
    check_locked_file();
    check("it stays loaded", sqlite3_close(db) == SQLITE_OK && GetModuleHandleW(L"pm.dll"));
    printf("%d passed, %d failed\n", passes, failures);
    return failures > 0;
}
#endif
