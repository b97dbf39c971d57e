#include "support/jobs.h"

#include "problem/instance/instance_write.h"

js_instance *read_jobs_at(const char *path, const char *options) {
    static const char *const keys[JS_READ_OPTION_COUNT] = {
        "shop",  "time_unit", "date_order", "start",    "columns", "routings",
        "names", "now",       "bookings",   "due_time", "where",   "down"};
    static js_read_options reading;
    reading = (js_read_options){0};
    js_path copy = js_path_format("%s", options ? options : "");
    char *rest = NULL;
    for (char *each = strtok_r(copy.text, "|", &rest); each; each = strtok_r(NULL, "|", &rest)) {
        js_read_option key = 0;
        while (key < JS_READ_OPTION_COUNT && strncmp(each, keys[key], strlen(keys[key])) != 0) {
            key++;
        }
        REQUIRE(key < JS_READ_OPTION_COUNT, "%s is no option", each);
        MUST(js_read_options_set(&reading, key, each + strlen(keys[key]) + 1, &failure));
    }
    return js_instance_read(path, &reading, &failure);
}

js_instance *read_jobs(const char *content, const char *options) {
    return read_jobs_at(write_file("jobs.csv", content), options);
}

static void add_operation(js_text *text, const js_instance *instance, size_t job, size_t at) {
    js_number_text room;
    const js_operation *operation = &instance->operations[at];
    js_text_printf(text, " %s:", js_operation_name(instance, job, at, &room));
    for (size_t i = 0; i < operation->candidate_count; i++) {
        size_t candidate = operation->first_candidate + i;
        js_text_printf(text, "%s%s=%.10g", i > 0 ? "|" : "",
                       js_machine_name(instance, instance->candidates[candidate].machine, &room),
                       instance->candidates[candidate].time);
        if (instance->has_own_setups && instance->candidate_details[candidate].setup > 0) {
            js_text_printf(text, "+%.10g", instance->candidate_details[candidate].setup);
        }
    }
}

void check_routes(const char *file, int line, js_instance *instance, const char *expected) {
    if (!instance) {
        fail_test(file, line, "wanted %s, but: %s", expected, failure.message);
    }
    js_text text = {0};
    for (size_t job = 0; job < instance->job_count; job++) {
        js_text_printf(&text, "%s%s", job > 0 ? "; " : "", instance->job_names[job]);
        for (size_t at = instance->jobs[job].first_operation;
             at < instance->jobs[job + 1].first_operation; at++) {
            add_operation(&text, instance, job, at);
        }
    }
    cr_expect(strcmp(js_text_string(&text), expected) == 0, "%s:%d: wanted\n%s\nbut got\n%s", file,
              line, expected, text.data);
    js_text_destroy(&text);
    js_instance_destroy(instance);
}

void check_cases(const char *file, int line, const char *const (*cases)[3], bool are_faults) {
    for (; (*cases)[0]; cases++) {
        js_instance *instance = read_jobs((*cases)[0], (*cases)[1]);
        if (are_faults) {
            check_refusal(file, line, instance, (*cases)[2]);
        } else {
            check_routes(file, line, instance, (*cases)[2]);
        }
    }
}

void runs_as(const char *jobs, const char *const *flags, const char *expected) {
    const char *words[16] = {"simulate", write_file("jobs.csv", jobs), "--jsr", "SPT", "--schedule",
                             "-"};
    for (size_t i = 0; flags[i]; i++) {
        words[6 + i] = flags[i];
    }
    const outcome *run = run_program(NULL, words);
    REQUIRE(run->status == 0, "%s", run->err);
    js_text got = {0};
    for (const char *row = strchr(run->out, '\n') + 1; *row; row = strchr(row, '\n') + 1) {
        const char *end = row;
        for (size_t i = 0; i < 5; i++) {
            end += strcspn(end, ",\n") + 1;
        }
        js_text_printf(&got, "%s%.*s", got.length > 0 ? " " : "", (int)(end - row - 1), row);
    }
    cr_expect_str_eq(js_text_string(&got), expected, "%s\ngave %s", jobs, js_text_string(&got));
    js_text_destroy(&got);
}

const char *warnings_of(js_instance *instance) {
    static js_path warnings;
    MUST(instance);
    warnings = js_path_format("%s", instance->warnings ? instance->warnings : "");
    js_instance_destroy(instance);
    return warnings.text;
}

void check_warned_cases(const char *file, int line, const char *const (*cases)[3]) {
    for (; (*cases)[0]; cases++) {
        const char *part = (*cases)[2];
        js_instance *instance = read_jobs((*cases)[0], (*cases)[1]);
        if (!instance) {
            fail_test(file, line, "%s\nis refused: %s", (*cases)[0], failure.message);
        }
        cr_expect(part ? strstr(instance->warnings, part) != NULL : instance->warnings[0] == '\0',
                  "%s:%d: for\n%s\nwanted %s, but got: %s", file, line, (*cases)[0],
                  part ? part : "no warning", instance->warnings);
        js_instance_destroy(instance);
    }
}
