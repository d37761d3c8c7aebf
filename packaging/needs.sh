#!/bin/sh
# Usage: needs.sh GROUP...
# Installs the Debian packages that the named groups need and this machine lacks, saying so.
# On other systems it names what is missing.
set -eu

packages_of() {
    case $1 in
    build) echo make gcc libc6-dev libsqlite3-dev ;;
    codecs) echo libisal-dev zlib1g-dev libzstd-dev liblzma-dev libbz2-dev libpcre2-dev ;;
    shell) echo sqlite3 ;;
    test) echo tcl libsqlite3-tcl libsimde-dev gzip tabix zstd xz-utils bzip2 python3-biopython \
        python-biopython-doc samtools bedtools mandoc ;;
    lint) echo clang clang-format clang-tidy flake8 mypy libsimde-dev libhyperscan-dev libedlib-dev ;;
    packaging) echo git clang pkg-config python3-build python3-wheel python3-venv python3-setuptools ;;
    dask) echo python3-dask python3-distributed python3-pandas ;;
    snakemake) echo snakemake ;;
    coverage) echo gcovr ;;
    fuzz) echo clang libclang-rt-dev ;;
    emulators) echo qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
    node) has_command npm || echo nodejs npm ;;
    bench) echo python3 libhyperscan-dev ragout-examples mmseqs2-examples dict-gcide \
        libedlib-dev seqkit emboss emboss-data emboss-test pftools ripgrep cutadapt python3-biopython \
        git time smalt-examples bowtie bedtools resfinder-db qcat qcat-examples seqkit-examples ;;
    sources) echo dpkg-dev nasm tcl ;;
    windows) echo gcc-mingw-w64-x86-64-win32 ;;
    wine) echo wine wine64 ;;
    wasm) echo emscripten ;;
    browser) echo chromium fonts-dejavu-core ;;
    firefox) echo firefox-esr ;;
    r) echo r-base-core r-cran-rsqlite ;;
    plot) echo python3-matplotlib ;;
    *) echo "needs.sh: no group named $1" >&2 && exit 2 ;;
    esac
}

has_command() {
    command -v "$1" >/dev/null 2>&1
}

has_header() {
    # shellcheck disable=SC2086 # both may hold several words
    echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS:-} -E - >/dev/null 2>&1
}

# Without dpkg, look for what the package provides. What cannot be told is left to fail in use.
is_present() {
    if has_command dpkg-query; then
        dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
        return
    fi
    case $1 in
    gcc) has_command "${CC:-cc}" ;;
    libsqlite3-dev) has_header sqlite3ext.h ;;
    libhyperscan-dev) has_header hs/hs.h ;;
    libsimde-dev) has_header simde/simde-common.h ;;
    tcl) has_command tclsh ;;
    libsqlite3-tcl) echo 'exit [catch {package require sqlite3}]' | tclsh 2>/dev/null ;;
    make | sqlite3 | python3 | clang* | flake8) has_command "$1" ;;
    esac
}

missing=
for group; do
    packages=$(packages_of "$group")
    for package in $packages; do
        is_present "$package" || missing="$missing $package"
    done
done
[ -n "$missing" ] || exit 0

if ! has_command apt-get; then
    echo "Please install what Debian calls:$missing" >&2
    exit 1
fi
as_root=
if [ "$(id -u)" != 0 ]; then
    has_command sudo || { echo "Please run as root: apt-get install$missing" >&2 && exit 1; }
    as_root=sudo
fi
echo "Installing the Debian packages:$missing"
$as_root apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing \
    >/dev/null
