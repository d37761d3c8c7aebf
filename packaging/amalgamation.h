/* All of sqlite-pm in one file. `make amalgamation` writes it, so change the sources instead.
 *
 *   cc -O2 -shared -fPIC sqlite-pm.c -o pm.so -lm      an extension to load
 *   cc -O2 -DSQLITE_CORE -c sqlite-pm.c                to link in; see sqlite-pm.h
 *
 * It needs gcc, clang or MinGW (add -static), and the headers of SQLite 3.40 or later. It may also
 * be included after sqlite3.c. The optional libraries are off unless their macros are defined, and
 * `SELECT * FROM pm_features` says what a build has.
 *
 *   -DPM_HAVE_ZLIB -lz             gzip
 *   -DPM_HAVE_ISAL -lisal          gzip, faster
 *   -DPM_HAVE_ZSTD -lzstd          zstd
 *   -DPM_HAVE_XZ -llzma            xz
 *   -DPM_HAVE_BZIP2 -lbz2          bzip2
 *   -DPM_HAVE_PCRE2 -lpcre2-8      regex
 *   -DPM_OMIT_FASTX                leaves out all that reads or writes files
 */
#if !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif
#if !defined(_FILE_OFFSET_BITS)
#define _FILE_OFFSET_BITS 64
#endif

/* So that the command above needs no -z nodelete. */
#if !defined(SQLITE_CORE)
#define PM_PIN_AT_RUN_TIME
#endif

#if defined(PM_OMIT_FASTX)
#undef PM_HAVE_ZLIB
#undef PM_HAVE_ISAL
#undef PM_HAVE_ZSTD
#undef PM_HAVE_XZ
#undef PM_HAVE_BZIP2
#endif

#if defined(_WIN32)
#define PM_BEGIN_HIDDEN
#define PM_END_HIDDEN
#else
#define PM_BEGIN_HIDDEN _Pragma("GCC visibility push(hidden)")
#define PM_END_HIDDEN _Pragma("GCC visibility pop")
#endif
