/* Assertions on js_error, and files for a test to work with. */
#ifndef TEST_SUPPORT_CHECK_H
#define TEST_SUPPORT_CHECK_H

#include "base/memory.h"
#include "base/text.h"
#include "jitshop/error.h"
#include "rule/rule.h"
#include "study/comparison.h"

#include <criterion/criterion.h>
#include <string.h>

#ifdef __clang_analyzer__
/* Criterion's own reporting forks each path several times at each assertion, until the analyser
 * gives up. This leaves it the condition, the message and whether the test goes on. */
#undef cr_assert_impl
#define cr_assert_impl(fail, condition, ...)                                                       \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            cr_asprintf(NULL, "x" CR_VA_TAIL(CR_VA_TAIL(CR_VA_TAIL(__VA_ARGS__))));                \
            fail();                                                                                \
        }                                                                                          \
    } while (0)
#endif

/* Each test runs in a process of its own, so one error serves all. */
extern js_error failure;
extern jitshop_error public_failure; /* for the functions of include/jitshop */

/* Whichever of the two was set last. */
const js_error *last_failure(void);

/* Stop the test with the message unless `ok`. Unlike cr_assert they cost nothing when they hold,
 * which suits property tests, and static analysis knows that they do not return otherwise. */
#define REQUIRE(ok, ...) ((ok) ? (void)0 : fail_test(__FILE__, __LINE__, __VA_ARGS__))
#define MUST(call) REQUIRE(call, "%s failed: %s", #call, last_failure()->message)
_Noreturn void fail_test(const char *file, int line, const char *format, ...) JS_PRINTF(3, 4);

#define HAS_TEXT(text, part)                                                                       \
    REQUIRE(strstr(text, part) != NULL, "wanted \"%s\" in:\n%s", part, text)

#define NEAR(value, expected, tolerance) check_near(__FILE__, __LINE__, value, expected, tolerance)
void check_near(const char *file, int line, double value, double expected, double tolerance);

/* The call has to fail as bad input, with `part` in its message. */
#define REFUSES(call, part) check_refusal(__FILE__, __LINE__, (call), part)
void check_refusal(const char *file, int line, bool succeeded, const char *part);

/* Suite fixtures: work in a new, empty folder, and remove it again. */
void enter_scratch_folder(void);
void leave_scratch_folder(void);

/* Return `path`. */
const char *write_bytes(const char *path, const void *bytes, size_t count);
const char *write_file(const char *path, const char *content);

/* The caller frees it. */
char *read_file(const char *path);

bool same_content(const char *a, const char *b);
void expect_in_file(const char *path, const char *part);

js_rule rule_of(js_rule_kind kind, const char *formula);
js_policy policy_of(const char *jsr_formula, const char *mar_formula);
js_policy named_policy(const char *jsr_name, const char *mar_name);

/* The front and the paper's classic pairs, yet to be scored. */
js_comparison beside_benchmarks(const js_policy_set *front);

#endif
