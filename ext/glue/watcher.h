/* Lets whoever runs a connection follow its long work: the command, to draw its progress bar, and
 * a function that has opened a connection of its own. This is no part of the public interface. */
#ifndef PM_EXT_GLUE_WATCHER_H
#define PM_EXT_GLUE_WATCHER_H

#include "pm.h"

#include <sqlite3.h>

struct pm_watcher {
    /* Called every few milliseconds on the connection's thread. True interrupts the work. */
    bool (*poll)(struct pm_watcher *);

    pm_bytes inputs; /* pm_file_identity: the files that pm_output must not replace */

    uint64_t bytes_done;    /* of all files, counted once the query has dealt with their rows */
    uint64_t bytes_in_hand; /* read beyond those: a long sequence, or a whole database */
    double share_searched;  /* of those, from 0 to 1, as far as can be told */
};

/* What the library has to warn of goes to sqlite3_log as SQLITE_WARNING, after these words. */
#define PM_WARNING_PREFIX "sqlite-pm: "

/* As sqlite3_pm_output_init, with a watcher that must outlive the connection. */
int pm_watched_init(sqlite3 *db, char **message, const sqlite3_api_routines *api,
                    struct pm_watcher *watcher);

#endif
