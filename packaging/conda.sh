#!/bin/sh
# Usage: conda.sh FOLDER ARGUMENT...
# Makes FOLDER a new conda environment with the named packages from conda-forge, using whichever of
# micromamba, mamba and conda is installed.
set -eu
for client in micromamba mamba conda; do
    command -v $client >/dev/null 2>&1 || continue
    mkdir -p "$1"
    folder=$(cd "$1" && pwd)
    shift
    rm -rf "$folder"
    exec $client create --quiet --yes --prefix "$folder" --override-channels "$@" --channel conda-forge
done
shift
echo "conda.sh: this build needs $* from conda-forge; install micromamba, mamba or conda first" >&2
exit 1
