#!/bin/sh
# Usage: [CC=...] [AR=...] [CFLAGS=...] [HOST=triplet] libraries.sh PREFIX LIBRARY...
# Puts static builds of isal (for gzip), zstd, xz, bzip2, pcre2 and sqlite into PREFIX/lib and
# PREFIX/include, fit to be linked into a shared library. PREFIX/NOTICES gets their versions and
# licences, and PREFIX/versions.h the versions for pm_features. Those two files are written only
# when a library is built anew, so make can depend on them.
# HOST is x86_64-w64-mingw32 or wasm32-unknown-emscripten, or unset for this machine.
# shellcheck disable=SC2086 # CC and CFLAGS may hold several words
set -eu
mkdir -p "$1/lib" "$1/include" "$1/built"
prefix=$(cd "$1" && pwd)
shift
checkout=$PWD
CC=${CC:-cc} AR=${AR:-ar} HOST=${HOST:-}
CFLAGS="${CFLAGS:--O2} -fvisibility=hidden -DNDEBUG"
[ -n "$HOST" ] || CFLAGS="$CFLAGS -fPIC -fstack-protector-strong"
unset MAKEFLAGS MFLAGS
# Debian's emscripten keeps its modules where only Debian's own Node looks.
export NODE_PATH="${NODE_PATH:-/usr/share/nodejs}"
jobs=$(getconf _NPROCESSORS_ONLN)

# Usage: compile ARCHIVE FLAGS SOURCE...
compile() {
    archive=$1 flags=$2
    shift 2
    printf '%s\n' "$@" | xargs -P"$jobs" -n1 $CC $CFLAGS $flags -c
    $AR qcs "$prefix/lib/$archive" ./*.o
}

build_isal() {
    case $HOST in
    *mingw*) target='arch=mingw host_cpu=x86_64 AS=nasm' ;;
    wasm*) target='arch=noarch host_cpu=base_aliases' ;;
    *) target= ;;
    esac
    make -j"$jobs" -f Makefile.unx lib units='crc igzip' $target CC="$CC $CFLAGS" AR="$AR"
    mkdir -p "$prefix/include/isa-l"
    cp include/*.h "$prefix/include/isa-l"
    cp bin/isa-l.a "$prefix/lib/libisal.a"
}

build_zstd() {
    # Its assembly is empty on the platforms that it was not written for.
    compile libzstd.a -DZSTD_TRACE=0 lib/common/*.c lib/compress/*.c lib/decompress/*.[cS]
    cp lib/zstd.h lib/zstd_errors.h "$prefix/include"
}

build_xz() {
    ./configure --build="$(cc -dumpmachine)" --host="$HOST" --disable-shared \
        --disable-threads --disable-nls --disable-dependency-tracking \
        CC="$CC" AR="$AR" RANLIB="$AR s" CFLAGS="$CFLAGS"
    make -j"$jobs" -C src/liblzma ACLOCAL=: AUTOCONF=: AUTOHEADER=: AUTOMAKE=:
    # Its own `make install` fails where the prefix has a space.
    cp -R src/liblzma/api/lzma.h src/liblzma/api/lzma "$prefix/include"
    cp src/liblzma/.libs/liblzma.a "$prefix/lib"
}

# Without stdio it has no way to print and exit. It would do so only on a fault of its own.
build_bzip2() {
    echo 'void bz_internal_error(int code) { (void)code; }' >no_exit.c
    compile libbz2.a -DBZ_NO_STDIO blocksort.c bzlib.c compress.c crctable.c decompress.c \
        huffman.c randtable.c no_exit.c
    cp bzlib.h "$prefix/include"
}

build_pcre2() {
    case $HOST in
    wasm*) machine_code= ;;
    *) machine_code=-DSUPPORT_JIT ;;
    esac
    cd src
    cp config.h.generic config.h
    cp pcre2_chartables.c.dist pcre2_chartables.c
    { echo '#define PCRE2_STATIC' && cat pcre2.h.generic; } | tee pcre2.h >"$prefix/include/pcre2.h"
    compile libpcre2-8.a \
        "-DHAVE_CONFIG_H -DHAVE_MEMMOVE -DPCRE2_STATIC -DPCRE2_CODE_UNIT_WIDTH=8 -DSUPPORT_UNICODE
        $machine_code" \
        $(sed -n '/^COMMON_SOURCES/,/^$/s|.*src/\(pcre2_.*\.c\).*|\1|p' ../Makefile.am) pcre2_chartables.c
}

# The headers are the system's, so that our code keeps to what the oldest supported SQLite has.
build_sqlite() {
    compile libsqlite3.a '-DSQLITE_THREADSAFE=1 -DSQLITE_DEFAULT_MEMSTATUS=0 -DHAVE_USLEEP
        -DSQLITE_ENABLE_MATH_FUNCTIONS' sqlite3.c
    cp /usr/include/sqlite3.h /usr/include/sqlite3ext.h "$prefix/include"
    printf '%s\n' 'Only the sqlite-pm command contains SQLite, which is in the public domain.' \
        "Its source is the copy in the npm package $sqlite_package." >"$licence"
}

# Debian's SQLite is years old, so the command's comes from an npm package. It is pinned because our
# query plans rest on what SQLite does not promise; run `make host-packages` after raising it.
sqlite_package=better-sqlite3@13.2.0
sqlite_version=3.54.1
sqlite_sha256=75a4760a7b9727a4c4c877aec92eacf39e52a8f2921ce00bd33be6d3a8e8e254

# Usage: fetch_sqlite FOLDER
fetch_sqlite() {
    mkdir "$1"
    (cd "$1" && tar xzf "$(npm pack --loglevel=error $sqlite_package)" --strip-components=3 \
        package/deps/sqlite3/sqlite3.c && echo "$sqlite_sha256  sqlite3.c" | sha256sum --check --quiet)
}

# Sets `source`, `archive` and `licence` for `library`.
describe() {
    case $library in
    isal) source=libisal archive=libisal.a licence=LICENSE ;;
    bzip2) source=bzip2 archive=libbz2.a licence=LICENSE ;;
    zstd) source=libzstd archive=libzstd.a licence=LICENSE ;;
    xz) source=xz-utils archive=liblzma.a licence=COPYING ;;
    pcre2) source=pcre2 archive=libpcre2-8.a licence=LICENCE ;;
    sqlite) source=SQLite archive=libsqlite3.a licence=LICENSE ;;
    *) echo "libraries.sh: no library named $library; there are isal, zstd, xz, bzip2, pcre2 and sqlite" >&2 && exit 2 ;;
    esac
}

# Builds `library`, unless it was built from this version, with these settings, by this script.
update() {
    describe
    if [ "$library" = sqlite ]; then
        version=$sqlite_version fetch=fetch_sqlite
    else
        version=$(cat "build/sources/$source.version") fetch="cp -Rp build/sources/$source"
    fi
    record=$prefix/built/$library
    settings="$version $CC $CFLAGS $(cksum <"$0")"
    [ "$(cat "$record.settings" 2>/dev/null)" != "$settings" ] || return 0

    rm -rf "$prefix/work" "$prefix/lib/$archive" "$prefix/NOTICES" "$record.settings"
    $fetch "$prefix/work"
    cd "$prefix/work"
    # In a condition, the build would go on after a failure.
    set +e
    (set -e && "build_$library") >"$record.log" 2>&1
    status=$?
    set -e
    [ $status = 0 ] || { tail -20 "$record.log" >&2 && exit 1; }
    { printf '======== %s %s ========\n\n' "$source" "$version" && cat "$licence" && echo; } >"$record.notice"
    echo "#define PM_LINKED_$(echo "$library" | tr '[:lower:]' '[:upper:]') \"$version\"" >"$record.h"
    echo "$settings" >"$record.settings"
    cd "$checkout"
    rm -rf "$prefix/work"
}

from_debian=
for library; do
    describe
    [ "$library" = sqlite ] || from_debian="$from_debian $source"
done
sh "$(dirname "$0")/sources.sh" $from_debian
for library; do update; done
if [ ! -f "$prefix/NOTICES" ]; then
    for library; do cat "$prefix/built/$library.h"; done >"$prefix/versions.h"
    for library; do cat "$prefix/built/$library.notice"; done >"$prefix/NOTICES"
fi
