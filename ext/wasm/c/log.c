/* Passes SQLite's error log, and so the extension's warnings, to the loader's option `log`. */
#include <sqlite3.h>
#include <stddef.h>

#if defined(__EMSCRIPTEN__)
#include <emscripten.h>

/* clang-format off */
EM_JS(void, pm_log_in_javascript, (int code, const char *message), {
    if (Module['log']) Module['log'](UTF8ToString(message), code);
})
/* clang-format on */

static void pass_on(void *unused, int code, const char *message)
{
    (void)unused;
    pm_log_in_javascript(code, message);
}

/* SQLite 3.40 takes a log only before it has started. */
__attribute__((constructor)) static void set_log(void)
{
    sqlite3_config(SQLITE_CONFIG_LOG, pass_on, NULL);
}
#endif
