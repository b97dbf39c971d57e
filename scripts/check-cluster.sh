#!/usr/bin/env bash
# Runs train, study and compare on three MPI ranks, and compares their files with one process's.
# Usage: scripts/check-cluster.sh [PROGRAM]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
jitshop=$(realpath "${1:-build/jitshop}")
examples=$PWD/examples

scripts/install-packages.sh procps
cd "$work"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
launch=(mpirun --oversubscribe --timeout 600)
short=(--set warmup_jobs=50 --set measured_jobs=300 --set population=50)

# Takes the files to compare, then the command.
same_on_ranks() {
    local files=$1
    shift
    rm -rf one three
    "$jitshop" "$@" --out one --quiet >one.txt
    "${launch[@]}" -n 3 "$jitshop" "$@" --out three >three.txt 2>log.txt
    grep -q '^3 ranks exchanged [1-9]' log.txt
    for file in $files; do
        cmp "one/$file" "three/$file"
    done
}

# The first one has only the config, and is smaller.
await_checkpoint() {
    until (($(stat -c %s "$1/checkpoint.bin" 2>/dev/null || echo 0) > 20000)); do
        kill -0 "$launcher"
        sleep 0.01
    done
}

echo "-- Training"
same_on_ranks "front.json front.csv" train "${short[@]}" --set generations=8
cmp one.txt three.txt
grep -q '"ranks": 3' three/run.json

echo "-- Training on a history, and on the scenario that is fitted to it"
shop=(--shop "$examples/machining/shop.json")
brief=(--set population=10 --set generations=2 --set first_population=with-classics --no-report)
same_on_ranks front.json train --instance "$examples/machining/orders.csv" "${shop[@]}" "${brief[@]}"
cmp one.txt three.txt
same_on_ranks front.json train --instance "$examples/machining/orders.csv" "${shop[@]}" \
    --set population=10 --set generations=3 --set histories=3 --no-report
"$jitshop" fit "$examples/machining/orders.csv" "${shop[@]}" --out fitted.json --quiet >/dev/null
same_on_ranks front.json train --scenarios dfjss-85 "${short[@]}" --set objectives=f_mean --set generations=5
same_on_ranks front.json train --scenarios fitted.json "${short[@]}" "${brief[@]}"

echo "-- A study"
echo '{"methods": ["ccgp-spea2", "auto"], "runs": 2, "generations": 4, "test_experiments": 1,
       "test_scenarios": ["10-m-N-3-80-2"]}' >study.json
same_on_ranks "front.json points.csv indicators.csv" study study.json "${short[@]}"

echo "-- A study whose other ranks see neither its config nor its folder"
mkdir elsewhere
apart=("$jitshop" study study.json "${short[@]}" --out apart --threads 1 --quiet)
"${launch[@]}" -n 1 "${apart[@]}" : -n 1 --wdir "$PWD/elsewhere" "${apart[@]}" >/dev/null
cmp one/points.csv apart/points.csv
rmdir elsewhere

echo "-- A comparison"
same_on_ranks "scores.csv dominance.csv wins.csv" compare --front "$examples/front.json" \
    --replications 2 --warmup-jobs 50 --measured-jobs 200
cmp one.txt three.txt

echo "-- A rank is lost, and two carry on"
long=(train "${short[@]}" --set generations=60 --set validation_replications=0 --no-report)
"$jitshop" "${long[@]}" --out whole --quiet >/dev/null
"${launch[@]}" -n 3 "$jitshop" "${long[@]}" --out lost >/dev/null 2>log.txt &
launcher=$!
await_checkpoint lost
pkill -KILL --newest --parent "$launcher"
if wait "$launcher"; then exit 1; fi
"${launch[@]}" -n 2 "$jitshop" train --out lost --resume >/dev/null 2>log.txt
grep -q '^Carrying on after generation' log.txt
cmp whole/front.json lost/front.json

echo "-- Stopping mpirun leaves the front so far"
# mpirun gives the ranks one second to end, which a busy disk can miss.
"${launch[@]}" --mca odls_base_sigkill_timeout 2 -n 3 "$jitshop" train "${short[@]}" --time 1h \
    --out stopped >/dev/null 2>log.txt &
launcher=$!
await_checkpoint stopped
kill -TERM "$launcher"
if wait "$launcher"; then exit 1; fi
grep -q '"p1"' stopped/front.json

echo "-- Bad input ends all ranks, with one message"
status=0
"${launch[@]}" -n 3 "$jitshop" train --out bad --set population=1 2>log.txt || status=$?
((status == 2))
(($(grep -c "'population' must be" log.txt) == 1))

echo "-- Ranks with different commands are separate runs"
tiny=(train "${short[@]}" --set generations=1 --set validation_replications=0 --quiet)
"${launch[@]}" -n 1 "$jitshop" "${tiny[@]}" --out first : -n 1 "$jitshop" "${tiny[@]}" --out second >/dev/null
cmp first/front.json second/front.json
