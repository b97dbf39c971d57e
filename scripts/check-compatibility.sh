#!/usr/bin/env bash
# Builds a program with each release's public headers, and runs it with today's libraries.
# It also holds the Python package to each release's names and signatures.
# Usage: scripts/check-compatibility.sh [BUILD_FOLDER]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
scripts/install-packages.sh python3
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

clients=()
for version in $(cd tests/compatibility && printf '%s\n' [0-9]* | sort --version-sort); do
    release=$project/tests/compatibility/$version
    clients+=("$release/client.c")
    echo "-- Programs for $version"
    cd "$(mktemp -d -p "$work")"

    for number in "${!clients[@]}"; do
        cc "${flags[@]}" -I"$release" -c "${clients[number]}" -o "client-$number.o"
    done
    # The preprocessor drops the comments, which name functions too.
    cc -E -P -I"$release" "$release/jitshop/jitshop.h" | tr '\n;' ' \n' | grep 'visibility' |
        grep -o 'jitshop_[a-z_0-9]*(' | tr -d '(' | sort -u >released.txt
    symbols --undefined-only client-*.o | expect_all "not called by a client.c"
    symbols --dynamic --defined-only "$build"/libjitshop{,-jit}.so | expect_all "not exported"

    for object in client-*.o; do
        # The SONAMEs that an old program asks the loader for.
        cc "$object" "$stored/export-1.c" -o client -L"$build" -ljitshop-jit -ljitshop -lm
        readelf --dynamic client >dynamic.txt
        grep -qF "[libjitshop.so.${version%%.*}]" dynamic.txt
        grep -qF "[libjitshop-jit.so.${version%%.*}]" dynamic.txt
        LD_LIBRARY_PATH=$build env --chdir "$(mktemp -d -p "$work")" "$PWD/client" "$stored"
    done

    # Its source still compiles, and the structs have their old layouts.
    cc "${flags[@]}" -I"$project/include" -fsyntax-only "$release/client.c"

    if [[ -e $release/python.json ]]; then
        PYTHONPATH=$build/python python3 -B "$release/../python_api.py" "$release/python.json"
    fi
done
