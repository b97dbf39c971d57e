#!/usr/bin/env bash
# Fails if some of these object files use each other's symbols, directly or through others, and
# names them. The build's check of includes cannot see that among files that share a header.
set -euo pipefail

nm --print-file-name --portability --extern-only "$@" |
    awk -F ': ' '
        { split($2, symbol, " ") }
        symbol[2] == "U" { user[NR] = $1; used[NR] = symbol[1]; next }
        { owner[symbol[1]] = $1 }
        END {
            for (i in user) if (used[i] in owner) {
                pair = user[i] "\t" owner[used[i]]
                gsub(/[^\t]*\.dir\//, "", pair) # the build folder may have spaces
                print pair
            }
        }' |
    tsort >/dev/null
