#!/usr/bin/env bash
# Runs the commands of the tutorial and of some guides in a temporary folder, and checks that they
# print every line that the page says they do. Those of docs/guides/plan.md depend on the clock.
# Usage: scripts/check-tutorial.sh [BUILD_FOLDER]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
project=$PWD
PATH=$(cd "${1:-build}" && pwd):$PATH

blocks() {
    awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' \
        "$project/docs/$2"
}

cd "$work"
ln -s "$project/examples" .

for page in start/tutorial.md guides/{plan,forecast,model-check,what-if}.md; do
    blocks sh "$page" >commands.sh
    if ! bash -euo pipefail commands.sh >printed.txt 2>&1; then
        tail printed.txt
        exit 1
    fi
    [[ $page != guides/plan.md ]] || continue
    blocks text "$page" | grep -vx '\.\.\.' >promised.txt
    if grep -vxFf printed.txt promised.txt; then
        echo "docs/$page shows the lines above, but its commands printed:"
        grep -v '^gen ' printed.txt
        exit 1
    fi
done
