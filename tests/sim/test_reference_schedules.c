/* Completion times from other simulators; see data/README.md. */
#include "problem/job_file/job_file.h"
#include "support/check.h"
#include "support/literal_shop.h"

#include <stdio.h>

#define SCHEDULES PROJECT_DIR "/tests/data/schedules/"

static double completion(const js_instance *instance, const js_placement *schedule,
                         const char *name) {
    for (size_t job = 0; job < instance->job_count; job++) {
        if (strcmp(instance->job_names[job], name) == 0) {
            return schedule[instance->jobs[job + 1].first_operation - 1].end;
        }
    }
    fail_test(__FILE__, __LINE__, "no job %s", name);
}

static void check_file(const char *instance_path, const char *expected_path, size_t row_count) {
    js_instance *instance = js_instance_read(instance_path, NULL, &failure);
    MUST(instance);
    char *expected = read_file(expected_path);
    char *rest = expected;
    strsep(&rest, "\n");
    char current[64] = "";
    js_placement *schedules[2] = {0};
    size_t rows = 0;
    for (; rest && *rest; rows++) {
        const char *jsr = strsep(&rest, ",");
        const char *mar = strsep(&rest, ",");
        const char *job = strsep(&rest, ",");
        double time = strtod(strsep(&rest, "\n"), NULL);
        char pair[64];
        snprintf(pair, sizeof pair, "%s with %s", jsr, mar);
        for (int jit = 0; jit < 2; jit++) {
            if (!schedules[jit] || strcmp(pair, current) != 0) {
                js_policy policy = named_policy(jsr, mar);
                free(schedules[jit]);
                schedules[jit] = product_schedule(instance, &policy, jit);
                js_policy_destroy(&policy);
            }
            double ours = completion(instance, schedules[jit], job);
            REQUIRE(ours == time, "%s, jit %d: job %s ends at %.17g, not %.17g", pair, jit, job,
                    ours, time);
        }
        memcpy(current, pair, sizeof current);
    }
    cr_assert_eq(rows, row_count);
    free(schedules[0]);
    free(schedules[1]);
    free(expected);
    js_instance_destroy(instance);
}

Test(reference, shop_a_matches_jasima) {
    check_file(SCHEDULES "shop-a.csv", SCHEDULES "shop-a.expected.csv", 2880);
}

Test(reference, shop_c_matches_jasima) {
    check_file(SCHEDULES "shop-c.csv", SCHEDULES "shop-c.expected.csv", 3600);
}

Test(reference, flexible_with_real_times) {
    check_file(SCHEDULES "flex-real.csv", SCHEDULES "flex-real.expected.csv", 4900);
}

Test(reference, flexible_with_many_ties) {
    check_file(SCHEDULES "flex-ties.csv", SCHEDULES "flex-ties.expected.csv", 4600);
}

Test(reference, the_papers_table_1) {
    js_instance *instance = js_instance_read(SCHEDULES "table1.csv", NULL, &failure);
    MUST(instance);
    js_policy policy = named_policy("SPT", "WPT");
    for (int jit = 0; jit < 2; jit++) {
        js_placement *schedule = product_schedule(instance, &policy, jit);
        cr_expect_eq(completion(instance, schedule, "1"), 4);
        cr_expect_eq(completion(instance, schedule, "2"), 16);
        cr_expect_eq(completion(instance, schedule, "3"), 20);
        free(schedule);
    }
    js_policy_destroy(&policy);
    js_instance_destroy(instance);
}
