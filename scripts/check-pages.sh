#!/usr/bin/env bash
# Lints and type-checks the pages' sources, and tests the pages in headless Chromium.
# It needs a finished build in build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

command -v npm >/dev/null || scripts/install-packages.sh nodejs npm
scripts/install-packages.sh chromium fonts-dejavu-core
if [[ ! tests/pages/node_modules/.package-lock.json -nt tests/pages/package-lock.json ]]; then
    npm ci --prefix tests/pages --ignore-scripts --no-audit --no-fund --loglevel error
fi
PATH=$PWD/tests/pages/node_modules/.bin:$PATH

web=src/report/web
prettier --print-width 100 --log-level warn --check $web/* tests/pages/*.js
eslint --config tests/pages/eslint.config.js $web/*.js tests/pages/*.js
stylelint --config tests/pages/stylelint.json $web/*.css
html-validate --config tests/pages/html-validate.json $web/*.html
tsc --project tests/pages

JITSHOP=$PWD/build/jitshop CHROMIUM=$(command -v chromium) node --test --test-reporter=spec \
    tests/pages/*.test.js
