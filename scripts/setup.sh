#!/usr/bin/env bash
# Installs what is missing, builds jitshop and runs a short training.
# With --test it then runs the tests too.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

case "$*" in
"") testing=no ;;
--test) testing=yes ;;
*)
    echo "usage: scripts/setup.sh [--test]" >&2
    exit 2
    ;;
esac

scripts/install-build-packages.sh

if [[ $testing == yes ]]; then
    scripts/install-packages.sh python3-pytest python3-numpy python3-pandas python3-deap libjemalloc2
fi

cores=$(nproc)
cmake -S . -B build -DBUILD_TESTING=ON
if [[ $testing == yes ]]; then
    cmake --build build --parallel "$cores"
else
    cmake --build build --parallel "$cores" --target jitshop library library_static library_jit
fi

# Each call gets a folder of its own, so that no earlier run is lost.
out=runs/quick
for ((number = 2; ; number++)); do
    [[ -e $out ]] || break
    out=runs/quick-$number
done
echo
build/jitshop train quick --out "$out"

if [[ $testing == yes ]]; then
    echo
    ctest --test-dir build --output-on-failure --no-tests=error --parallel "$cores"
fi
