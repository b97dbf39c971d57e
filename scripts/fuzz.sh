#!/usr/bin/env bash
# Fuzzes each parser with libFuzzer, from the project's own sample files. Without an argument it
# makes a short, seeded pass. A finding is saved in build-fuzz/, and its target replays it.
# Once mended, it goes into tests/fuzz/findings/TARGET/, which every pass starts from too.
# Usage: scripts/fuzz.sh [SECONDS_EACH [TARGET...]]
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

declare -A short_runs=([formula]=20000 [instance]=5000 [config]=10000 [front]=20000
    [checkpoint]=500 [dispatcher]=5000 [zone]=20000 [workbook]=3000 [schedule]=1500 [option]=2000)
targets=("${@:2}")
((${#targets[@]} > 0)) || targets=("${!short_runs[@]}")

scripts/install-packages.sh clang-19 libclang-rt-19-dev ninja-build unzip
cmake --preset fuzz >/dev/null
cmake --build --preset fuzz --parallel "$(nproc)" --target "${targets[@]/#/fuzz_}" >/dev/null

corpus=build-fuzz/corpus
(($# > 0)) || rm -rf "$corpus"
mkdir -p "$corpus"/{formula,instance,config,front,checkpoint,dispatcher,zone,workbook,schedule,option}
cp -r tests/fuzz/findings/. "$corpus"
stored=tests/data/stored
shop=examples/machining
echo 'max(sqrt(TDD) / OL, -abs(SLACK)) + min(W * exp(-PT / 2.5e1), 2) - ifpos(TOD, PT^3, 1)' \
    >"$corpus/formula/jsr"
echo '-(WQT + WPT)^(-2) * 0.5' >"$corpus/formula/mar"
cp examples/jobs.csv tests/data/schedules/table1.csv "$corpus/instance"
printf '2 2 1.5\n2 2 1 5 2 4 1 2 3\n1 1 1 7\n' >"$corpus/instance/flexible"
printf '# a comment\n2 2\n0 5 1 4\n1 3 0 7\n' >"$corpus/instance/classic"
{ head -n 12 $shop/orders.csv && printf '\f' && cat $shop/shop.json; } >"$corpus/instance/shop"
printf 'job,machine,duration\nA,All,9\nB,Saw,3\n\f%s%s%s' \
    '{"time_unit": "hours", "groups": {"All": ["Benches", "Saw"], "Benches": 3, "Saw": ["Saw"]},' \
    '"shifts": {"from": "22:00", "to": "06:00", "breaks": [{"from": "02:00", "to": "02:30"}]},' \
    '"breaks": [{"days": "Mon", "from": "23:00", "to": "01:00"}]}' >"$corpus/instance/breaks"
{ cat "$corpus/instance/shop" && printf '\vCentre 2=4h,Saws=2026-01-06 08:00..2026-01-07'; } \
    >"$corpus/instance/down"
printf '%s\n' 'Order,Item,Customer,Op,Machine,Duration,available_at,pinned_at,lead_time,finished_at' \
    A,P,Ash,1,X/Y,2,4,,, A,,,2,,,12,,3, A,,,3,X,1,,20,, A,,,3,Y,2,,,, B,Q,,1,X,3,,,,2 B,,,2,Y,3,15,,, |
    cat - <(printf '\vX=12,Y=3..+9') >"$corpus/instance/earliest-starts"
files=tests/data/files
cp {$files,tests/data/exports}/*.{csv,txt} "$corpus/instance"
printf '%s\n' 'Order,Op,Machine,Qty,Min/pc,Status,Remaining time,Scrap,Lead time (days)' \
    A,1,X/Y,9,2,Done,0,1, 'A,2,Y,9,1,In progress,4,,' A,3,,9,,Open,,,2 B,1,X,4,1,Open,,, \
    $'\f!' Order,Op,Machine,Start,End,Qty B,1,X,1,3,2 B,1,Y,5,, >"$corpus/instance/bookings"
for shop_file in "$files"/*.shop.json; do
    { cat "${shop_file%.shop.json}.csv" && printf '\f' && cat "$shop_file"; } \
        >"$corpus/instance/$(basename "$shop_file")"
done
{ cat $files/read-two-tables.csv && printf '\f' && cat $files/read-two-tables.routings.csv; } \
    >"$corpus/instance/routings"
printf '2 1 1\n1 1 1 10\n1 1 1 20\n\n0 3\n7 0\n' >"$corpus/instance/setups"
printf '4 3 2\n0 1\n1 3\n2 3\n1 0 5\n1 0 6\n1 1 20\n1 0 2\n' >"$corpus/instance/graph"
{
    echo job,operation,machine,duration,quantity,transfer_quantity,wait_after,after,started_at,finished_at
    printf 'A,1,Brake 1,40,9,2,3,,1,\nA,2,Welding,9,,,,,8,\nB,1,Oven,5,,,,A,,\nC,1,Oven,7,,,,,2,4\n\f'
    cat examples/fabrication/shop.json
} >"$corpus/instance/constraints"
{ printf 'job,operation,machine,start,end\nA,2,Welding,12,21\nB,1,Oven,30,35\n\f' &&
    cat "$corpus/instance/constraints"; } >"$corpus/schedule/constraints"
for end in '' ' '; do
    { printf 'job,operation,machine,start,due,priority,machine_choice\nA,1,M,0,9,2,any\nB,1,M,4,5,1,soonest\n\f' &&
        printf 'job,due,machine,duration\nA,9,M,4\nB,5,M,2\nC,3,M,1\n\f' &&
        printf '{"actual_time_factor": {"distribution": "uniform", "min": 1, "max": 2}}%s' "$end"; } \
        >"$corpus/schedule/priorities${#end}"
done
{ printf 'Job;Operation;Machine;Start\nWO-1001;10;Saw 2;05.01.2026 07:30\n\f' &&
    cat "$corpus/instance/shop"; } >"$corpus/schedule/dates"
{ printf '\f' && head -n 30 examples/jobs.csv && printf '\f{}'; } >"$corpus/schedule/plain"
changes='{"copies": {"Brake 4": "Brakes"}, "groups": {"Lasers": 3}, "replace": ["batches"],
    "batches": [], "resources": {"Jig": 3}, "transport": [{"from": "Oven", "time": 2}]}'
for option in "$changes" "$(<$shop/saturday.json)" "$(<examples/fabrication/shop.json)"; do
    { printf '%s\f' "$option" && cat examples/fabrication/shop.json &&
        printf '\fjob,machine,duration\nA,Brakes,9\nA,Welding,4\nB,Oven,5\n'; } >"$corpus/option/${#option}"
done
cp tests/data/workbooks/*.xlsx $files/*.xlsx "$corpus/workbook"
for part in worksheets/sheet2 sharedStrings styles; do
    unzip -p tests/data/workbooks/planner.xlsx xl/$part.xml && printf '\f'
done >"$corpus/workbook/parts"
cp configs/*.json $stored/config-1.json "$corpus/config"
echo "{\"scenarios\": $(<examples/scenario.json)}" >"$corpus/config/scenario"
echo "{\"scenarios\": $(<$stored/scenario-1.json)}" >"$corpus/config/products"
echo "{\"scenarios\": $(<$stored/scenario-2.json)}" >"$corpus/config/office"
echo "{\"scenarios\": {\"shop\": $(<$shop/shop.json)}}" >"$corpus/config/shop"
echo "{\"scenarios\": $(<$stored/scenario-3.json)}" >"$corpus/config/parts"
echo "{\"scenarios\": $(<$stored/scenario-4.json)}" >"$corpus/config/options"
cp $stored/run-1/front.json $stored/front-2.json "$corpus/front"
cp $stored/checkpoint-*.bin "$corpus/checkpoint"
{ cat $stored/dispatcher-journal-1.json && printf '\f{"event":"decide","sequence":3}'; } \
    >"$corpus/dispatcher/journal"
cp /usr/share/zoneinfo/{UTC,Europe/Dublin,America/Nuuk,Australia/Lord_Howe} "$corpus/zone"
cp examples/events.jsonl "$corpus/dispatcher"
{ cat $stored/dispatcher-3.json && printf '\f' &&
    echo '{"event":"released","time":9,"job":"N","due":30,"operations":[{"Oven":{"time":2,"available_at":12,"pinned_at":14}}]}' &&
    echo '{"event":"material","time":9,"job":"N","operation":1,"available_at":20}'; } \
    >"$corpus/dispatcher/material"
{ cat $stored/dispatcher-1.json && printf '\f' && tail -n +6 examples/events.jsonl; } \
    >"$corpus/dispatcher/state"
{ cat $stored/dispatcher-2.json && printf '\f' && echo '{"event":"finished","time":3,"job":"B"}'; } \
    >"$corpus/dispatcher/pulled"
{ cat $stored/dispatcher-3.json && printf '\f' && echo '{"event":"finished","time":9,"machine":"Oven"}' &&
    echo '{"event":"transferred","time":9,"job":"C"}'; } >"$corpus/dispatcher/constraints"

cd build-fuzz
for target in "${targets[@]}"; do
    echo "-- $target"
    length=(-seed=1 "-runs=${short_runs[$target]}")
    (($# == 0)) || length=("-max_total_time=$1")
    "./fuzz_$target" "${length[@]}" -timeout=60 "-artifact_prefix=$target-" "corpus/$target" \
        >"$target.log" 2>&1 </dev/null || {
        tail -n 60 "$target.log"
        exit 1
    }
    tail -n 1 "$target.log"
done
