#!/usr/bin/env bash
# Runs every threaded path of the program under ThreadSanitizer. Criterion cannot start under it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source scripts/common.sh
examples=$PWD/examples
program=$PWD/build-threads/jitshop

scripts/install-packages.sh ninja-build
cmake --preset threads >/dev/null
cmake --build --preset threads --parallel "$(nproc)" >/dev/null

cd "$work"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# It cannot see the atomics inside LLVM and MPI, so what only they touch is left out.
export TSAN_OPTIONS="halt_on_error=1 ignore_noninstrumented_modules=1"
# Its shadow memory does not fit every random layout of addresses.
steady=(setarch --addr-no-randomize)
"${steady[@]}" true 2>/dev/null || steady=()

launcher=()
check() {
    echo "-- ${launcher[*]} ${*:1:4}"
    "${launcher[@]}" "${steady[@]}" "$program" "$@" --threads 4 --quiet >/dev/null
}

short=(--out run --overwrite --no-report --set warmup_jobs=20 --set measured_jobs=100
    --set validation_replications=0 --set generations=3)
check train --method auto "${short[@]}" --set population=50
check train --method ccgp-spea2 "${short[@]}" --set population=40 --set max_jobs_in_shop=90
check train --engine interp "${short[@]}" --set population=50 --set resample=each-generation
check evaluate --front run/front.json --instance "$examples/machining/orders.csv" \
    --shop "$examples/machining/shop.json" --replications 1
echo '{"machines": 2, "operations": 2, "finite": true, "warmup_jobs": 0, "measured_jobs": 3000,
    "arrival_gap": 0.001}' >backlog.json
check evaluate --jsr-formula '(TIS - WINQ) / (PT / W) - TOD * SLACK' --mar WQT --scenarios backlog.json
few=(--replications 1 --warmup-jobs 20 --measured-jobs 100)
check compare --front run/front.json "${few[@]}"
check explain run/front.json --prune 2 "${few[@]}"
check plan "$examples/machining/open_orders.csv" --shop "$examples/machining/shop.json" \
    --evaluations 2000
check plan "$examples/jobs.csv" --objective makespan --time 0.5s
check simulate "$examples/machining/open_orders.csv" --shop "$examples/machining/shop.json" \
    --jsr SPT --mar WQT --rollouts 8 --arrivals "$examples/machining/orders.csv"
check train "${short[@]}" --set population=20 --scenarios 5-m-U-2-80-2 --set measured_jobs=20 \
    --rollouts 4
study=(study study-small --no-report --runs 2 --set "methods=auto,ttgp-nsga2,gep-t-nsga2" --set population=20
    --set evaluations=60 --set warmup_jobs=20 --set measured_jobs=100 --set validation_replications=1
    --set test_replications=0)
check "${study[@]}" --out study
launcher=(mpirun --oversubscribe --bind-to none -n 3)
check "${study[@]}" --out study-on-ranks
check train --method auto "${short[@]}" --set population=50
