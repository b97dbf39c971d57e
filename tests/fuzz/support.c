#include "fuzz.h"
#include "rule/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

js_error failure;

void insist(bool holds, const char *claim) {
    if (!holds) {
        fprintf(stderr, "untrue: %s\nlast error: %s\n", claim, failure.message);
        abort();
    }
}

bool accepted(bool ok) {
    insist(ok || (js_error_is_input(&failure) && failure.message[0] != '\0'),
           "a refusal gives its cause");
    failure = (js_error){JS_ERROR_SYSTEM, ""};
    return ok;
}

void insist_same(js_text *first, js_text *second) {
    if (strcmp(js_text_string(first), js_text_string(second)) != 0) {
        fprintf(stderr, "%s\n%s\n", js_text_string(first), js_text_string(second));
        insist(false, "what is written reads back the same");
    }
    js_text_destroy(first);
    js_text_destroy(second);
}

const char *as_file(size_t slot, const void *data, size_t size) {
    static int files[2];
    static char paths[2][32];
    if (files[slot] == 0) {
        files[slot] = memfd_create("input", 0);
        snprintf(paths[slot], sizeof paths[slot], "/proc/self/fd/%d", files[slot]);
    }
    insist(ftruncate(files[slot], 0) == 0 && pwrite(files[slot], data, size, 0) == (ssize_t)size,
           "the input is stored");
    return paths[slot];
}

const js_policy *any_policy(void) {
    static js_policy policy;
    insist(policy.rules[JS_MAR].nodes ||
               (js_rule_parse(&policy.rules[JS_JSR], JS_JSR, "W / (PT + ST) - WINQ", &failure) &&
                js_rule_parse(&policy.rules[JS_MAR], JS_MAR, "-WQT - WPT - WTT - WFT", &failure)),
           "the policy parses");
    return &policy;
}
