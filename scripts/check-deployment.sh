#!/usr/bin/env bash
# Installs the built project in a temporary folder, and runs every example against that.
# Usage: scripts/check-deployment.sh [BUILD_FOLDER]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
examples=$PWD/examples

scripts/install-packages.sh python3 g++ gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user \
    graphviz locales

cmake --install "${1:-build}" --prefix "$work/usr" >/dev/null
cd "$work"
export PATH=$work/usr/bin:$PATH
PKG_CONFIG_PATH=$(dirname "$(find "$work/usr" -name jitshop.pc)")
export PKG_CONFIG_PATH
libraries=$(pkg-config --variable=libdir jitshop)
strict=(-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror)

# With W/PT the priorities are 1/40, 4/10 and 2/25; Lathe 2 has the least work.
echo "-- C and Python load an export"
jitshop export --jsr WSPT --mar WQT --out policy.so --quiet
cat >expected <<'END'
policy WSPT:WQT reads PT,W and WQT
Order 7 has priority 0.025
Order 8 has priority 0.4
Order 9 has priority 0.08
start Order 8
route to Lathe 2
END
cc -std=c99 "${strict[@]}" -I. "$examples/load_policy.c" -o load_policy -ldl
./load_policy ./policy.so | diff expected -
python3 "$examples/load_policy.py" policy.so | diff expected -

echo "-- They agree on an evolved policy, and so does aarch64"
jitshop export "$examples/front.json" --out evolved.so --quiet
./load_policy ./evolved.so >evolved.txt
python3 "$examples/load_policy.py" evolved.so | diff evolved.txt -
aarch64-linux-gnu-gcc -I. "$examples/load_policy.c" -o load_on_arm -ldl
jitshop export "$examples/front.json" --target aarch64 --out arm.o --quiet
aarch64-linux-gnu-gcc -shared arm.o -o arm.so -lm
qemu-aarch64 -L /usr/aarch64-linux-gnu ./load_on_arm ./arm.so | diff evolved.txt -
every_function='max(sqrt(TDD) / OL, -abs(SLACK)) + min(W * exp(-PT / APT), 2) - ifpos(TOD, PT^3, 1)'
jitshop export --jsr-formula "$every_function" --mar WQT --out all.so --quiet
jitshop export --jsr-formula "$every_function" --mar WQT --out arm-all.so --quiet \
    --target aarch64 --linker aarch64-linux-gnu-gcc
./load_policy ./all.so >all.txt
qemu-aarch64 -L /usr/aarch64-linux-gnu ./load_on_arm ./arm-all.so | diff all.txt -

echo "-- The dispatcher's client gets the simulator's schedule"
client=(python3 "$examples/dispatch_client.py" evolved.so "$examples/jobs.csv")
jitshop simulate "$examples/jobs.csv" --policy "$examples/front.json" --schedule - --quiet |
    sort >simulated.csv
"${client[@]}" | sort | diff simulated.csv -
"${client[@]}" --noise 0.3 | cut -d, -f1,2 | sort | diff <(cut -d, -f1,2 simulated.csv | sort) -
jitshop dispatch evolved.so --machines Lathe,Mill,Saw --quiet <"$examples/events.jsonl" >/dev/null

# At 33 the lathe has B's 30 waiting, and the mill has nothing.
echo "-- The library, through CMake and through pkg-config, shared and static"
cat >expected <<'END'
0: route A/1 to Lathe
0: start A/1 on Lathe
5: route B/1 to Lathe
33: route A/2 to Mill
33: start B/1 on Lathe
33: start A/2 on Mill
END
cmake -S "$examples/library" -B outside -DCMAKE_PREFIX_PATH="$work/usr" \
    -DCMAKE_C_FLAGS="${strict[*]}" >/dev/null
cmake --build outside >/dev/null
outside/dispatch policy.so | diff expected -
read -ra flags < <(pkg-config --cflags --libs jitshop)
cc -std=c99 "$examples/library/dispatch.c" -o shared "${flags[@]}"
LD_LIBRARY_PATH=$libraries ./shared policy.so | diff expected -
read -ra flags < <(pkg-config --static --cflags --libs jitshop)
cc "$examples/library/dispatch.c" -o static "${flags[@]/#-ljitshop/-l:libjitshop.a}"
./static policy.so | diff expected -
ldd outside/dispatch static evolved.so all.so >needed.txt
if grep -i llvm needed.txt; then exit 1; fi

echo "-- The headers compile as C++"
printf '#include "policy.h"\n#include <jitshop/jitshop.h>\n' |
    c++ -x c++ "${strict[@]}" -fsyntax-only -I. -I"$work/usr/include" -

echo "-- Training through the library gives the command's front, also with decimal commas"
jitshop train --out run --quiet --set scenarios=10-m-U-2.5-85-3 --set population=50 \
    --set generations=10 --set mutation_rate=0.075 --set validation_replications=0 >/dev/null
localedef -i de_DE -f UTF-8 "$work/de_DE.UTF-8"
LOCPATH=$work LC_ALL=de_DE.UTF-8 outside/train front.json >trained.txt 2>&1
grep -q 'wt_mean [0-9]*,[0-9] with' trained.txt
cmp run/front.json front.json

echo "-- Also where I is not the capital of i, and where the decimal mark has two bytes"
for locale in tr_TR ps_AF; do
    localedef -i $locale -f UTF-8 "$work/$locale.UTF-8"
    rm front.json
    LOCPATH=$work LC_ALL=$locale.UTF-8 outside/train front.json >trained.txt 2>&1
    cmp run/front.json front.json
done

echo "-- Graphviz reads explain's trees"
jitshop explain all.so --formula dot | dot -Tsvg -o trees.svg
grep -q '>ifpos<' trees.svg
