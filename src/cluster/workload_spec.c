#include "cluster/workload_spec.h"

#include "base/serialiser.h"
#include "problem/job_file/job_file.h"
#include "problem/scenario/scenario_json.h"
#include "problem/workload/scenario_list.h"

typedef struct {
    bool is_file;
    js_text text;   /* a path, or a scenario as JSON */
    bool is_finite; /* which the JSON of a scenario without a shop cannot say */
    js_text reading;
    uint64_t checksum;
    size_t jobs; /* fewer than the file has, if the later ones are held back */
    js_run_limits limits;
} source_spec;

static void serialise(js_serialiser *io, source_spec *i) {
    js_serialise_flag(io, &i->is_file);
    js_serialise_text(io, &i->text);
    js_serialise_flag(io, &i->is_finite);
    if (i->is_file) {
        js_serialise_text(io, &i->reading);
        js_serialise_bits(io, &i->checksum);
        js_serialise_size(io, &i->jobs, SIZE_MAX);
        js_serialise_size(io, &i->limits.warmup_jobs, i->jobs);
        js_serialise_size(io, &i->limits.measured_jobs, i->jobs - i->limits.warmup_jobs);
    }
}

bool js_workload_to_spec(const js_workload *workload, js_text *spec, js_error *error) {
    js_serialiser io = js_serialiser_writing(spec);
    for (size_t n = 0; n < workload->count; n++) {
        const js_source *source = &workload->sources[n];
        const js_instance *jobs = source->instance;
        source_spec i = {0};
        if (jobs) {
            i = (source_spec){true, .reading = jobs->reading, jobs->checksum, jobs->job_count,
                              jobs->limits};
            js_text_add(&i.text, source->name);
        } else {
            i.is_finite = source->scenario.finite;
            js_scenario_write(&source->scenario, &i.text);
        }
        serialise(&io, &i);
        js_text_destroy(&i.text);
    }
    return js_serialiser_finish(&io, "the workload", error);
}

static bool add_file(js_workload *workload, const source_spec *i, js_error *error) {
    const char *path = js_text_string(&i->text);
    js_read_options reading;
    js_read_options_unpack(&reading, &i->reading);
    reading.carries_nothing = true;
    js_instance *instance = js_instance_read(path, &reading, error);
    if (instance && (instance->checksum != i->checksum || instance->job_count < i->jobs)) {
        js_instance_destroy(instance);
        return JS_FAIL_INPUT(error, "%s or its shop is not the file that rank 0 read", path);
    }
    if (instance && i->jobs < instance->job_count) {
        instance = js_instance_early_part(instance, i->jobs, error);
    }
    if (instance) {
        instance->limits.warmup_jobs = i->limits.warmup_jobs;
        instance->limits.measured_jobs = i->limits.measured_jobs;
    }
    return instance && js_workload_add_instance(workload, path, instance, error);
}

static bool add_scenario(js_workload *workload, const source_spec *i, js_error *error) {
    if (!js_workload_add_scenario_text(workload, "rank 0's scenario", js_text_string(&i->text),
                                       error)) {
        return false;
    }
    workload->sources[workload->count - 1].scenario.finite = i->is_finite;
    return true;
}

bool js_workload_from_spec(js_workload *workload, const js_text *spec, js_error *error) {
    js_serialiser io = js_serialiser_reading(spec->data, spec->length);
    bool ok = true;
    do {
        source_spec i = {0};
        serialise(&io, &i);
        if (!io.failed) {
            ok = i.is_file ? add_file(workload, &i, error) : add_scenario(workload, &i, error);
        }
        js_text_destroy(&i.text);
        js_text_destroy(&i.reading);
    } while (ok && !io.failed && io.left > 0);
    return ok && js_serialiser_finish(&io, "the workload", error);
}
