#!/usr/bin/env bash
# Checks the format and lints all code. It needs a configured build/ folder.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh clang-format-19 clang-tidy-19 shellcheck

find include src tests bench -name '*.[ch]' -print0 | xargs -0 clang-format-19 --dry-run --Werror
shellcheck .ci/run scripts/*.sh
find src tests bench -name '*.c' -print0 |
    xargs -0 -n 4 -P "$(nproc)" clang-tidy-19 -p build --quiet 2>&1 |
    sed '/^[0-9]* warnings\? generated\.$/d'
