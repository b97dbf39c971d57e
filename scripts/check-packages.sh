#!/usr/bin/env bash
# Builds the packages from a fresh clone, and uses each kind of installation with the clone gone.
# The .deb files are unpacked in a temporary folder, so the machine's own packages stay as they are.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh

scripts/install-packages.sh git dpkg-dev file man-db shellcheck
project=$PWD
cd "$work"

take_snapshot "$project"
git clone --quiet "file://$work/snapshot" clone
cmake -S clone -B clone/build -DBUILD_TESTING=OFF -DJITSHOP_MPI=ON -DCMAKE_RULE_MESSAGES=OFF >/dev/null
cmake --build clone/build --parallel "$(nproc)" >/dev/null
cmake --install clone/build --prefix "$work/from-clone" >/dev/null
cpack --config clone/build/CPackConfig.cmake >/dev/null
mv clone/build/packages packages
rm -rf clone

mkdir from-tarball
tar -xzf packages/jitshop-*.tar.gz -C from-tarball --strip-components 1
dpkg-deb --extract packages/jitshop_*.deb from-deb

echo "-- The first .deb needs no MPI, and apt can meet the needs of both"
dpkg-deb --field packages/jitshop_*.deb Depends >depends.txt
grep -q libllvm depends.txt
grep -q libcjson depends.txt
# A run path into llvm-19-dev would lose the first of these in only some builds.
readelf --dynamic from-deb/usr/bin/jitshop from-deb/usr/lib/libjitshop-jit.so >dynamic.txt
if grep PATH dynamic.txt; then exit 1; fi
dpkg-deb --field packages/jitshop-mpi_*.deb Depends | grep -q libopenmpi
if grep -i mpi depends.txt; then exit 1; fi
from-deb/usr/bin/jitshop --version | grep -q '^MPI: no'
# The lock keeps it from seeing half of what another check installs.
flock "$project/scripts/install-packages.sh" apt-get install --simulate ./packages/*.deb >/dev/null
dpkg-deb --extract packages/jitshop-mpi_*.deb from-deb

echo "-- Each .deb has a description and a copyright file"
for package in jitshop jitshop-mpi; do
    dpkg-deb --field packages/"$package"_*.deb Description >description.txt
    head -n 1 description.txt >>synopses.txt
    (($(wc -l <description.txt) > 2))
    dpkg-deb --fsys-tarfile packages/"$package"_*.deb |
        tar -xO "./usr/share/doc/$package/copyright" >copyright.txt
    grep -q '^Format: ' copyright.txt
    grep -q 'Mike Bostock' copyright.txt
done
[[ $(sort -u synopses.txt | wc -l) == 2 ]]

for prefix in "$work/from-clone" "$work/from-tarball" "$work/from-deb/usr"; do
    echo "-- ${prefix#"$work"/}"
    cd "$(mktemp -d -p "$work")"
    jitshop=$prefix/bin/jitshop
    "$jitshop" --version | grep -q '^MPI: yes'
    "$jitshop" train --out x --time 2s --quiet >/dev/null
    grep -q '<svg\|d3' x/report.html
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun --oversubscribe -n 2 \
        "$jitshop" train ccgp-spea2 --out y --set population=10 --set generations=2 \
        --set validation_replications=0 --quiet >/dev/null
    grep -q '"ranks": 2' y/run.json

    cmake -S "$prefix/share/doc/jitshop/examples/library" -B outside \
        -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
    cmake --build outside >/dev/null
    "$jitshop" export x/front.json --out policy.so --quiet
    outside/dispatch policy.so >decisions.txt
    grep -q '^0: start A/1' decisions.txt
done

echo "-- The man page and the completion"
MANWIDTH=120 man --warnings -M "$prefix/share/man" jitshop >page.txt 2>warnings.txt
diff /dev/null warnings.txt
grep -q -- '--resume' page.txt
completion=$prefix/share/bash-completion/completions/jitshop
shellcheck --shell bash "$completion"
offers() {
    # shellcheck disable=SC2016 # the inner shell expands these
    bash -c 'source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
             _jitshop "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[*]}"' "$completion" jitshop "$@"
}
[[ $(offers tr) == train ]]
[[ $(offers train --res) == --resume ]]
[[ $(offers train --engine '') == 'jit interp' ]]
[[ $(offers study study-s) == study-small ]]
[[ $(offers simulate --mar WQ) == WQT* ]]

echo "-- The man page's examples, in order, in an empty folder"
{ echo .nf && zcat "$prefix/share/man/man1/jitshop.1.gz" | sed -n '/^\.EX$/,/^\.EE$/p'; } |
    groff -Tascii >"$work/examples.sh"
commands=$(offers '' | tr ' ' '\n' | grep '^[a-z]')
for command in $commands; do
    grep -q "jitshop $command" "$work/examples.sh"
done
cd "$(mktemp -d -p "$work")"
if ! PATH=$prefix/bin:$PATH bash -euxo pipefail "$work/examples.sh" </dev/null >/dev/null \
    2>"$work/examples.log"; then
    tail "$work/examples.log"
    exit 1
fi
