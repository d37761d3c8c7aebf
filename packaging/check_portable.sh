#!/bin/sh
# Usage: check_portable.sh BINARY...
# Fails if a binary needs any library but glibc's, or a glibc newer than 2.17. Such a binary is
# removed, so that it cannot be taken for a portable one.
set -eu
status=0
for binary; do
    headers=$(LC_ALL=C readelf --wide --dynamic --version-info "$binary")
    excess=$(echo "$headers" | awk '
        /\(NEEDED\)/ && $NF !~ /^\[(lib(c|m|dl|pthread)|ld-linux[-a-z0-9]*)\.so\.[0-9]\]$/ { print $NF }
        $2 == "Name:" && $3 !~ /^GLIBC_2\.([0-9]|1[0-7])(\.[0-9]+)?$/ { print $3 }' | tr -d '[]' | xargs)
    [ -n "$excess" ] || continue
    echo "check_portable.sh: $binary must need only glibc 2.17, but needs $excess" >&2
    rm "$binary"
    status=1
done
exit $status
