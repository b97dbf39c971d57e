#include "support/check.h"

#include "base/file.h"
#include "rule/named.h"
#include "rule/parse.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

js_error failure;
jitshop_error public_failure;

void fail_test(const char *file, int line, const char *format, ...) {
    char message[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    cr_assert_fail("%s:%d: %s", file, line, message);
    abort();
}

const js_error *last_failure(void) {
    if (public_failure.kind != 0) {
        bool is_input = public_failure.kind == JITSHOP_ERROR_INPUT;
        REQUIRE(is_input || public_failure.kind == JITSHOP_ERROR_SYSTEM,
                "%d is no public kind of error", public_failure.kind);
        js_error_set(&failure, is_input ? JS_ERROR_INPUT : JS_ERROR_SYSTEM, "%s",
                     public_failure.message);
        memset(&public_failure, 0, sizeof public_failure);
    }
    return &failure;
}

void check_refusal(const char *file, int line, bool succeeded, const char *part) {
    if (succeeded || !js_error_is_input(last_failure()) || !strstr(failure.message, part)) {
        fail_test(file, line, "wanted an input error with \"%s\", got: %s", part,
                  succeeded ? "success" : failure.message);
    }
}

static char scratch[4096];

void enter_scratch_folder(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/jitshop-test-XXXXXX", parent ? parent : "/tmp");
    REQUIRE(mkdtemp(scratch) && chdir(scratch) == 0, "cannot make %s", scratch);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

void leave_scratch_folder(void) {
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *write_bytes(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    REQUIRE(file, "cannot create %s", path);
    size_t written = fwrite(bytes, 1, count, file);
    REQUIRE(fclose(file) == 0 && written == count, "cannot write %s", path);
    return path;
}

const char *write_file(const char *path, const char *content) {
    return write_bytes(path, content, strlen(content));
}

char *read_file(const char *path) {
    js_text text = {0};
    MUST(js_file_read(path, &text, &failure));
    return text.data;
}

js_rule rule_of(js_rule_kind kind, const char *formula) {
    js_rule rule = {0};
    MUST(js_rule_parse(&rule, kind, formula, &failure));
    return rule;
}

js_policy policy_of(const char *jsr_formula, const char *mar_formula) {
    return (js_policy){.rules = {rule_of(JS_JSR, jsr_formula), rule_of(JS_MAR, mar_formula)}};
}

js_policy named_policy(const char *jsr_name, const char *mar_name) {
    const js_named_rule *jsr = js_named_rule_find(JS_JSR, jsr_name, &failure);
    const js_named_rule *mar = js_named_rule_find(JS_MAR, mar_name, &failure);
    MUST(jsr && mar);
    return policy_of(jsr->formula, mar->formula);
}

bool same_content(const char *a, const char *b) {
    char *first = read_file(a);
    char *second = read_file(b);
    bool same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

void expect_in_file(const char *path, const char *part) {
    char *content = read_file(path);
    HAS_TEXT(content, part);
    free(content);
}

void check_near(const char *file, int line, double value, double expected, double tolerance) {
    if (!(value >= expected - tolerance && value <= expected + tolerance)) {
        fail_test(file, line, "%.17g is not within %g of %.17g", value, tolerance, expected);
    }
}

js_comparison beside_benchmarks(const js_policy_set *front) {
    js_comparison comparison = {.all = {.objectives = front->objectives},
                                .front_count = front->count};
    MUST(js_policy_set_append(&comparison.all, front, 0, front->count, &failure) &&
         js_policy_set_add_benchmarks(&comparison.all, JS_PAPER_RULES, JS_PUSH, &failure));
    return comparison;
}
