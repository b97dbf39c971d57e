#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UndefinedBehaviorSanitizer.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh ninja-build lld
cmake --preset sanitize >/dev/null
cmake --build --preset sanitize --parallel "$(nproc)" -- --quiet
ctest --preset sanitize --parallel "$(nproc)"
