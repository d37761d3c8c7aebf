/* Gives every connection of the WebAssembly build the extension. SQLite calls this as it starts,
 * since it is compiled with the name as SQLITE_EXTRA_INIT. */
#include "sqlite_pm.h"

int pm_register_everywhere(const char *unused)
{
    (void)unused;
    return sqlite3_auto_extension((void (*)(void))sqlite3_pm_init);
}
