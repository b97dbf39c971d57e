#!/usr/bin/env bash
# Runs the commands of docs/start/tutorial.md in a temporary folder, and checks that they print
# every line that the page says they do. Then it runs those of docs/guides/plan.md.
# Usage: scripts/check-tutorial.sh [BUILD_FOLDER]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
project=$PWD
PATH=$(cd "${1:-build}" && pwd):$PATH

blocks() {
    awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' \
        "$project/docs/${2:-start/tutorial.md}"
}

cd "$work"
ln -s "$project/examples" .

blocks sh >commands.sh
blocks text | grep -vx '\.\.\.' >promised.txt
if ! bash -euo pipefail commands.sh >printed.txt 2>&1; then
    tail printed.txt
    exit 1
fi
if grep -vxFf printed.txt promised.txt; then
    echo "The tutorial shows the lines above, but its commands printed:"
    grep -v '^gen ' printed.txt
    exit 1
fi

blocks sh guides/plan.md >commands.sh
if ! bash -euo pipefail commands.sh >printed.txt 2>&1; then
    tail printed.txt
    exit 1
fi
