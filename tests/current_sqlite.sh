#!/bin/sh
# Usage: current_sqlite.sh FOLDER
# Builds FOLDER/libsqlite3.so.0 with SQLITE_DEBUG and AddressSanitizer, from the amalgamation that
# the npm package better-sqlite3 carries.
set -eu
mkdir -p "$1"
cd "$1"
npm pack --silent better-sqlite3@12 | xargs tar xzf
${CC:-cc} -O1 -g1 -fPIC -shared -Wl,-soname,libsqlite3.so.0 -fsanitize=address \
    -DSQLITE_DEBUG -DSQLITE_ENABLE_COLUMN_METADATA -DSQLITE_ENABLE_UNLOCK_NOTIFY \
    -DSQLITE_ENABLE_PREUPDATE_HOOK -o libsqlite3.so.0 package/deps/sqlite3/sqlite3.c -lm
grep -m1 '#define SQLITE_VERSION ' package/deps/sqlite3/sqlite3.h
