/* The cases of tests/data/files and tests/data/exports: small files as planners bring them, each
 * with its right answer. */
#include "format/json.h"
#include "support/program.h"

#include <math.h>
#include <unistd.h>

TestSuite(user_files, .init = enter_scratch_folder, .fini = leave_scratch_folder);

/* The greatest `end` among the rows of a job, or of all for NULL. Dates sort as text. */
static js_path last_end(const char *schedule, const char *job) {
    js_path last = {""};
    for (const char *row = strchr(schedule, '\n') + 1; *row; row = strchr(row, '\n') + 1) {
        const char *end = row;
        for (size_t i = 0; i < 4; i++) {
            end = strchr(end, ',') + 1;
        }
        js_path own = js_path_format("%.*s", (int)strcspn(end, ",\n"), end);
        bool is_later = strchr(own.text, ':') ? strcmp(own.text, last.text) > 0
                                              : strtod(own.text, NULL) > strtod(last.text, NULL);
        if (is_later &&
            (!job || (strncmp(row, job, strlen(job)) == 0 && row[strlen(job)] == ','))) {
            last = own;
        }
    }
    return last;
}

static bool is_right(js_path got, js_json wanted) {
    return js_json_string(wanted) ? strcmp(got.text, js_json_string(wanted)) == 0
                                  : fabs(strtod(got.text, NULL) - js_json_number(wanted)) < 1e-6;
}

static void check_case(const char *folder, js_json item) {
    const char *name = js_json_string(js_json_member(item, "name"));
    const char *words[24] = {"simulate", "--schedule", "-"};
    size_t count = 3;
    JS_JSON_EACH(word, js_json_member(item, "args")) {
        const char *text = js_json_string(word);
        js_path file = js_path_before_part(js_path_in(folder, text).text);
        MUST(!js_file_exists(file.text) || js_file_exists(basename(file.text)) ||
             symlink(file.text, basename(file.text)) == 0);
        words[count++] = text;
    }
    const outcome *run = run_program(NULL, words);
    bool is_named = false;
    JS_JSON_EACH(word, js_json_member(item, "message")) {
        const char *cause =
            strstr(run->err, ": ") ? strstr(strstr(run->err, ": ") + 1, ": ") : NULL;
        is_named |= run->status == 2 && cause && strcasestr(cause, js_json_string(word));
    }
    if (is_named) {
        return;
    }
    js_json makespan = js_json_member(item, "makespan");
    REQUIRE(run->status == 0 && (makespan.item || js_json_has(item, "ends")), "%s: %s", name,
            run->err);
    cr_expect(!makespan.item || is_right(last_end(run->out, NULL), makespan), "%s:\n%s", name,
              run->out);
    JS_JSON_EACH_MEMBER(end, js_json_member(item, "ends")) {
        cr_expect(is_right(last_end(run->out, end.name), end), "%s, job %s:\n%s", name, end.name,
                  run->out);
    }
}

static size_t check_folder(const char *folder) {
    js_json_document cases;
    size_t count = 0;
    MUST(js_json_read_file(&cases, js_path_in(folder, "cases.json").text, &failure));
    JS_JSON_EACH(item, js_json_root(&cases, "cases")) {
        check_case(folder, item);
        count++;
    }
    js_json_destroy(&cases);
    return count;
}

Test(user_files, each_gets_its_right_answer) {
    cr_expect_eq(check_folder(PROJECT_DIR "/tests/data/files"), 43);
}

Test(user_files, no_export_gets_a_wrong_schedule) {
    cr_expect_eq(check_folder(PROJECT_DIR "/tests/data/exports"), 32);
}
