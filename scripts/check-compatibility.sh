#!/usr/bin/env bash
# Builds a program with each release's public headers, and runs it with today's libraries.
# Usage: scripts/check-compatibility.sh [BUILD_FOLDER]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
project=$PWD
build=$(realpath "${1:-build}")
stored=$project/tests/data/stored
flags=(-std=c17 -D_GNU_SOURCE -ffp-contract=off -Wall -Wextra -Werror)

symbols() {
    nm --format=posix "$@" | awk '/^jitshop_/ { print $1 }' | sort -u
}

# Fails, and names them, if some of the released functions are not in the list on standard input.
expect_all() {
    comm -23 released.txt - | sed "s/^/$1: /" >missing.txt
    if grep . missing.txt >&2; then exit 1; fi
}

for release in "$project"/tests/compatibility/[0-9]*; do
    version=$(basename "$release")
    echo "-- A program for $version"
    cd "$(mktemp -d -p "$work")"

    # The preprocessor drops the comments, which name functions too.
    cc -E -P -I"$release" "$release/jitshop/jitshop.h" | tr '\n;' ' \n' | grep 'visibility' |
        grep -o 'jitshop_[a-z_0-9]*(' | tr -d '(' | sort -u >released.txt
    cc "${flags[@]}" -I"$release" -c "$release/client.c"
    symbols --undefined-only client.o | expect_all "not called by client.c"
    symbols --dynamic --defined-only "$build"/libjitshop{,-jit}.so | expect_all "not exported"

    # The SONAMEs that an old program asks the loader for.
    cc client.o "$stored/export-1.c" -o client -L"$build" -ljitshop-jit -ljitshop -lm
    readelf --dynamic client >dynamic.txt
    grep -qF "[libjitshop.so.${version%%.*}]" dynamic.txt
    grep -qF "[libjitshop-jit.so.${version%%.*}]" dynamic.txt
    LD_LIBRARY_PATH=$build ./client "$stored"

    # Its source still compiles, and the structs that are returned by value have their old sizes.
    cc "${flags[@]}" -I"$project/include" -fsyntax-only "$release/client.c"
done
