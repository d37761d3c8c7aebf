/* Usage: old_glibc LIBRARY SQL. A host for the portable library that itself runs on glibc 2.17, as
 * Debian's sqlite3 does not. It prints the version of glibc, and then each row's first value. */
#include <gnu/libc-version.h>
#include <sqlite3.h>
#include <stdio.h>

static int print_row(void *unused, int count, char **values, char **names)
{
    (void)unused, (void)count, (void)names;
    return puts(values[0]) < 0;
}

int main(int argc, char **argv)
{
    sqlite3 *db;
    char *message = NULL;
    if (argc != 3 || sqlite3_open(":memory:", &db) != SQLITE_OK)
        return 2;
    puts(gnu_get_libc_version());
    if (sqlite3_enable_load_extension(db, 1) != SQLITE_OK ||
        sqlite3_load_extension(db, argv[1], NULL, &message) != SQLITE_OK ||
        sqlite3_exec(db, argv[2], print_row, NULL, &message) != SQLITE_OK) {
        puts(message ? message : "failed");
        return 1;
    }
    return sqlite3_close(db);
}
