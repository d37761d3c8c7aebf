#!/bin/sh
# Usage: sources.sh NAME...
# Unpacks each of Debian's source packages, with Debian's patches, as build/sources/NAME, unless it
# is there. Apt checks them against the archive's signature.
set -eu
mkdir -p build/sources
cd build/sources
work=$(mktemp -d "$PWD/fetching.XXXXXX")
trap 'rm -rf "$work"' EXIT

private_apt() {
    "$@" -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$work/parts" \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work" -o APT::Sandbox::User="$(id -un)"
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
    private_apt apt-get update
}

# A mirror may list a source that it does not hold. Then an older one serves, and that is said.
download() {
    for version in $(private_apt apt-cache showsrc --only-source "$1" | sed -n 's/^Version: //p' | sort -urV); do
        private_apt apt-get source --download-only --only-source "$1=$version" >/dev/null 2>&1 && return
        echo "sources.sh: cannot fetch $1 $version; trying an older one, which may lack its fixes" >&2
    done
    echo "sources.sh: cannot fetch any source of $1" >&2
    exit 1
}

for name; do
    [ ! -d "$name" ] || continue
    [ -d "$work/parts" ] || list_sources
    mkdir "$work/$name"
    (cd "$work/$name" && download "$name" && dpkg-source -q --no-check -x ./*.dsc unpacked)
    [ -d "$name" ] || mv "$work/$name/unpacked" "$name"
done
