#!/usr/bin/env bash
# Checks the format and lints all code but that of the pages. It needs a finished build in build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh clang-format-19 clang-tidy-19 shellcheck flake8 mypy \
    python3-numpy

# The analyser spends a good part of its time on page faults without huge pages.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1

tidy() {
    xargs -0 -P "$(nproc)" "$@" 2>&1 | sed '/^[0-9]* warnings\? generated\.$/d'
}

c_files() {
    find include src tests bench examples \( -path tests/data -o -name node_modules \) -prune \
        -o \( "$@" \) -print0
}

c_files -name '*.[ch]' | xargs -0 clang-format-19 --dry-run --Werror
shellcheck .ci/run .ci/step scripts/*.sh examples/*.sbatch
flake8 --max-line-length 100 examples tests/{compatibility,dispatch,python} python bench scripts setup.py
mypy --strict --cache-dir build/mypy examples/*.py examples/*/*.py python/jitshop bench/*.py \
    setup.py scripts/*.py tests/compatibility/*.py
c_files -name '*.c' -not -path 'tests/compatibility/*' -not -path 'examples/*' | xargs -0 scripts/tidy.py
for release in tests/compatibility/[0-9]*; do
    clang-tidy-19 --quiet "$release/client.c" -- -std=c17 -D_GNU_SOURCE -I"$release"
done

# One example includes an export's header.
build/jitshop export --jsr SPT --mar WQT --out build/policy.c --quiet
find examples -name '*.c' -print0 | tidy -I {} clang-tidy-19 --quiet {} -- -Iinclude -Ibuild
