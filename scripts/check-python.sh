#!/usr/bin/env bash
# Installs the Python package from a wheel and from a git URL, each into a new environment and
# without a network, and trains from each with the source gone.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

scripts/install-packages.sh git python3-venv python3-setuptools python3-wheel \
    python3-setuptools-whl python3-wheel-whl
project=$PWD
cd "$work"
unset PYTHONPATH
export TMPDIR=$work # where pip builds
export PIP_NO_INDEX=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
export PIP_FIND_LINKS=/usr/share/python-wheels
take_snapshot "$project"
git clone --quiet "file://$work/snapshot" clone
/usr/bin/python3 -m venv from-wheel
/usr/bin/python3 -m venv --system-site-packages from-git

echo "-- A missing library is named by its package"
mkdir no-libraries
if PKG_CONFIG_LIBDIR=$PWD/no-libraries from-git/bin/pip wheel --no-build-isolation ./clone \
    >refusal.txt 2>&1; then
    exit 1
fi
grep -q libcjson-dev refusal.txt

echo "-- From a wheel, built in an isolated environment"
from-wheel/bin/pip wheel --wheel-dir wheels ./clone
from-wheel/bin/pip install wheels/jitshop-*-py3-none-linux_*.whl

echo "-- From a git URL, with Debian's build tools"
from-git/bin/pip install --no-build-isolation "git+file://$work/snapshot"
rm -rf clone snapshot

for place in from-wheel from-git; do
    echo "-- Training $place"
    "$place/bin/jitshop" train --out "$place/run" --seed 3 --quiet --set generations=2 \
        --set population=30 --set validation_replications=0 >/dev/null
    "$place/bin/python" -c 'import importlib.metadata, jitshop
assert jitshop.__version__ == importlib.metadata.version("jitshop")
assert {"LICENSE", "copyright"} <= {file.name for file in importlib.metadata.files("jitshop")}
front = jitshop.train(seed=3, generations=2, population=30)
front.save("front.json")
front.best("f_mean").export("policy.so")'
    cmp front.json "$place/run/front.json"
done
