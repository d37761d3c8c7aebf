#!/bin/sh
# Usage: embed_recipes.sh RECIPE...
# Prints the C table of those recipes that are jobs, so that the command needs no files of its own.
set -eu
echo '#include "command/recipe.h"'
echo 'const struct pm_recipe_file pm_built_in_recipes[] = {'
for recipe; do
    grep -q '^-- Parameters:' "$recipe" || continue
    echo "{\"$(basename "$recipe" .sql)\","
    od -An -v -to1 "$recipe" | sed 's/  */\\/g; s/\\$//; s/.*/"&"/'
    echo '},'
done
echo '{NULL, NULL}};'
