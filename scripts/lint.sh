#!/usr/bin/env bash
# Checks the format and lints all code but that of the pages. It needs a finished build in build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh clang-format-19 clang-tidy-19 shellcheck flake8 mypy \
    python3-numpy

tidy() {
    xargs -0 -P "$(nproc)" "$@" 2>&1 | sed '/^[0-9]* warnings\? generated\.$/d'
}

c_files() {
    find "$@" -not -path 'tests/data/*' -not -path '*/node_modules/*' -print0
}

c_files include src tests bench examples -name '*.[ch]' |
    xargs -0 clang-format-19 --dry-run --Werror
shellcheck .ci/run scripts/*.sh examples/*.sbatch
flake8 --max-line-length 100 examples tests/dispatch tests/python python bench setup.py
mypy --strict --cache-dir build/mypy examples/*.py examples/*/*.py python/jitshop bench/*.py \
    setup.py
c_files src tests bench -name '*.c' -not -path 'tests/compatibility/*' |
    tidy -n 4 clang-tidy-19 -p build --quiet
for release in tests/compatibility/[0-9]*; do
    clang-tidy-19 --quiet "$release/client.c" -- -std=c17 -D_GNU_SOURCE -I"$release"
done

# One example includes an export's header.
build/jitshop export --jsr SPT --mar WQT --out build/policy.c --quiet
find examples -name '*.c' -print0 | tidy -I {} clang-tidy-19 --quiet {} -- -Iinclude -Ibuild
