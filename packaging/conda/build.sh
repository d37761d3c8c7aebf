#!/bin/sh
# Run by rattler-build, which sets the compiler, its flags and PREFIX.
set -eu
make -s -j"$CPU_COUNT" install PREFIX="$PREFIX"

mkdir -p "$PREFIX/share/doc/sqlite-pm"
{
    echo "This package contains no other library. It loads the environment's, whose own packages have"
    echo "their licences, and whose versions 'sqlite-pm --version' prints. It was built with these:"
    echo
    build/sqlite-pm --version
} >"$PREFIX/share/doc/sqlite-pm/NOTICES"
