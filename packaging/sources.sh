#!/bin/sh
# Usage: [OLDER_SOURCES=1] sources.sh NAME...
# Unpacks the newest of each of Debian's source packages, with Debian's patches, as
# build/sources/NAME. Apt checks them against the archive's signature. build/sources/NAME.version
# has Debian's full version, and is written only when that changes.
#
# It asks the archive every time, since a source that is already here may have been superseded.
set -eu
mkdir -p build/sources
cd build/sources
work=$(mktemp -d "$PWD/fetching.XXXXXX")
trap 'rm -rf "$work"' EXIT

private_apt() {
    "$@" -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$work/parts" \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work" -o APT::Sandbox::User="$(id -un)"
}

# Usage: fall_back REASON
fall_back() {
    if [ "${OLDER_SOURCES:-0}" != 1 ]; then
        echo "sources.sh: $1. An older source may lack security fixes; to accept one, run make" \
            "with OLDER_SOURCES=1" >&2
        exit 1
    fi
    echo "sources.sh: $1; going on, since OLDER_SOURCES=1" >&2
}

# Few machines list sources, so derive a private list from the machine's own.
list_sources() {
    mkdir -p "$work/parts" "$work/lists/partial"
    # shellcheck disable=SC2016 # these are apt's variables
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
        'Created-By: Packages' 'Origin: Debian' 'Component: main' | sort -u >"$work/parts/debian.list"
    if [ ! -s "$work/parts/debian.list" ]; then
        echo "sources.sh: apt knows no archive of Debian's; run this on Debian, after apt-get update" >&2
        exit 1
    fi
    # By default apt only warns of a list that it cannot reach, such as that of security updates.
    private_apt apt-get update -o APT::Update::Error-Mode=any ||
        fall_back "cannot tell which sources are the newest"
}

# Usage: unpack NAME VERSION
unpack() {
    mkdir -p "$work/$1-$2"
    (cd "$work/$1-$2" && private_apt apt-get source --download-only --only-source "$1=$2" >/dev/null &&
        dpkg-source -q --no-check -x ./*.dsc unpacked) || return
    rm -rf "$1" "$1.version" && mv "$work/$1-$2/unpacked" "$1" && echo "$2" >"$1.version"
}

# A mirror may list a source that it does not hold.
update() {
    held=
    if [ -d "$1" ] && [ -f "$1.version" ]; then held=$(cat "$1.version"); fi
    listed=$(private_apt apt-cache showsrc --only-source "$1" | sed -n 's/^Version: //p')
    [ -n "$listed" ] || fall_back "the archive lists no source of $1"
    for version in $(printf '%s\n' "$listed" "$held" | sort -urV); do
        if [ "$version" = "$held" ] || unpack "$1" "$version"; then return; fi
        fall_back "cannot fetch $1 $version"
    done
    echo "sources.sh: cannot fetch any source of $1" >&2
    exit 1
}

list_sources
for name; do update "$name"; done
