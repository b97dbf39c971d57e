#include "bench/instance_set.h"

#include "base/memory.h"
#include "base/usage.h"

bool js_track_open(js_track *track, const js_workload *workload, uint64_t seed, js_error *error) {
    *track = (js_track){.trials = js_array(workload->count, sizeof(js_trial)),
                        .simulator = js_simulator_create(error)};
    bool ok = track->simulator && (track->trials || js_out_of_memory(error));
    for (; ok && track->count < workload->count; track->count++) {
        js_trial *trial = &track->trials[track->count];
        *trial = (js_trial){.source = &workload->sources[track->count], .seed = seed};
        ok = js_trial_open(trial, error);
    }
    return ok;
}

void js_track_close(js_track *track) {
    for (size_t i = 0; i < track->count; i++) {
        js_trial_close(&track->trials[i]);
    }
    free(track->trials);
    js_simulator_destroy(track->simulator);
    *track = (js_track){0};
}

bool js_track_record(const js_track *track, const js_policy_code *code, js_recording *recordings,
                     js_error *error) {
    bool ok = true;
    for (const js_trial *trial = track->trials; ok && trial < track->trials + track->count;
         trial++) {
        js_policy_code recorder = {0};
        for (js_rule_kind kind = 0; kind < JS_RULE_KIND_COUNT; kind++) {
            recordings[kind].kind = kind;
            recordings[kind].chooser = code->choosers[kind];
            recordings[kind].machine_count = js_trial_instance(trial)->machine_count;
            recorder.choosers[kind] = js_recording_chooser(&recordings[kind]);
        }
        js_run_result result;
        ok = js_trial_run(trial, track->simulator, &recorder, NULL, &result, error);
    }
    return ok;
}

static bool race_one(const js_track *track, const js_trial *trial, const js_rivals *rivals,
                     size_t policy, js_race_times *times, js_error *error) {
    js_run_result first = {0};
    for (size_t turn = 0; turn < rivals->rival_count; turn++) {
        /* Who starts changes, since a run leaves the processor a little wiser for the next. */
        js_rival rival = (js_rival)((turn + policy) % rivals->rival_count);
        js_policy_code code = js_rivals_policy(rivals, rival, policy);
        js_run_result result;
        double started = js_seconds();
        if (!js_trial_run(trial, track->simulator, &code, NULL, &result, error)) {
            return false;
        }
        times->seconds[rival] += js_seconds() - started;
        first = turn == 0 ? result : first;
        if (result.operations != first.operations ||
            result.tally.flow_time != first.tally.flow_time) {
            return JS_FAIL_SYSTEM(error,
                                  "two kinds of code for one policy gave different schedules");
        }
    }
    times->operations += (double)first.operations;
    return true;
}

bool js_track_race(const js_track *track, const js_rivals *rivals, js_race_times *times,
                   js_error *error) {
    *times = (js_race_times){0};
    bool ok = true;
    for (size_t trial = 0; trial < track->count; trial++) {
        for (size_t policy = 0; ok && policy < rivals->rule_count / JS_RULE_KIND_COUNT; policy++) {
            ok = race_one(track, &track->trials[trial], rivals, policy, times, error);
        }
    }
    return ok;
}
