#!/bin/sh
# Usage: [CC=...] [AR=...] [CFLAGS=...] [HOST=triplet] libraries.sh PREFIX LIBRARY...
# Puts static builds of isal (for gzip), zstd, xz, bzip2 and pcre2 into PREFIX/lib and
# PREFIX/include, fit to be linked into a shared library, and their licences into PREFIX/NOTICES.
# HOST is x86_64-w64-mingw32 or wasm32-unknown-emscripten, or unset for this machine.
# shellcheck disable=SC2086 # CC and CFLAGS may hold several words
set -eu
mkdir -p "$1/lib" "$1/include" "$1/notices"
prefix=$(cd "$1" && pwd)
shift
checkout=$PWD
CC=${CC:-cc} AR=${AR:-ar} HOST=${HOST:-}
CFLAGS="${CFLAGS:--O2} -fvisibility=hidden -DNDEBUG"
[ -n "$HOST" ] || CFLAGS="$CFLAGS -fPIC"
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
    compile libzstd.a '-DZSTD_DISABLE_ASM -DZSTD_TRACE=0' lib/common/*.c lib/compress/*.c \
        lib/decompress/*.c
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
        "-DHAVE_CONFIG_H -DPCRE2_STATIC -DPCRE2_CODE_UNIT_WIDTH=8 -DSUPPORT_UNICODE $machine_code" \
        $(sed -n '/^COMMON_SOURCES/,/^$/s|.*src/\(pcre2_.*\.c\).*|\1|p' ../Makefile.am) pcre2_chartables.c
}

# Usage: notice NAME VERSION COPYRIGHT-FILE
notice() {
    { printf '======== %s %s ========\n\n' "$1" "$2" && cat "$3" && echo; } >"$prefix/notices/$library"
}

from_source() {
    sh packaging/sources.sh "$source"
    rm -rf "$prefix/work" "$prefix/lib/$archive"
    cp -Rp "build/sources/$source" "$prefix/work"
    cd "$prefix/work"
    # In a condition, the build would go on after a failure.
    set +e
    (set -e && "build_$library") >"$prefix/$library.log" 2>&1
    status=$?
    set -e
    [ $status = 0 ] || { tail -20 "$prefix/$library.log" >&2 && exit 1; }
    notice "$source" "$(dpkg-parsechangelog -S Version)" "$licence"
    cd "$checkout"
    rm -rf "$prefix/work"
}

# Debian's own archive has the latest fixes, where it can be linked into a shared library.
from_package() {
    cp "$($CC -print-file-name="$archive")" "$prefix/lib"
    notice "$source" "$(dpkg-query -W -f '${Version}' "$package")" "/usr/share/doc/$package/copyright"
}

for library; do
    case $library in
    isal) source=libisal archive=libisal.a licence=LICENSE package= ;;
    bzip2) source=bzip2 archive=libbz2.a licence=LICENSE package= ;;
    zstd) source=libzstd archive=libzstd.a licence=LICENSE package=libzstd-dev ;;
    xz) source=xz-utils archive=liblzma.a licence=COPYING package=liblzma-dev ;;
    pcre2) source=pcre2 archive=libpcre2-8.a licence=LICENCE package=libpcre2-dev ;;
    *) echo "libraries.sh: no library named $library; there are isal, zstd, xz, bzip2 and pcre2" >&2 && exit 2 ;;
    esac
    if [ -z "$HOST" ] && [ -n "$package" ]; then
        from_package
    elif [ ! -f "$prefix/notices/$library" ]; then
        from_source
    fi
done
(cd "$prefix/notices" && cat "$@") >"$prefix/NOTICES"
