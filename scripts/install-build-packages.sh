#!/usr/bin/env bash
# Installs what is missing of the packages that a build needs.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scripts/install-packages.sh gcc libc6-dev make cmake pkg-config llvm-19-dev libcjson-dev \
    libzip-dev libexpat1-dev libutf8proc-dev \
    libcriterion-dev node-d3 libopenmpi-dev openmpi-bin tzdata || {
    echo "If apt has no llvm-19-dev, as on Ubuntu 22.04, see docs/start/install.md." >&2
    exit 1
}
