/* Loads an exported policy while running, and asks it for two decisions.
 *
 *     jitshop export examples/front.json --out policy.so
 *     cc -I. examples/load_policy.c -o load_policy -ldl
 *     ./load_policy ./policy.so
 */
#include "policy.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* As a header of interface version 5 has them. policy.h may be of an earlier one. */
#ifndef JITSHOP_EXPORT_ROWS
typedef struct {
    const char *names;
    uint64_t length;
    double (*priority)(const void *row);
    size_t (*best)(const void *rows, size_t count);
} jitshop_rows;

typedef struct {
    jitshop_export about;
    jitshop_rows operations;
    jitshop_rows machines;
} jitshop_export_with_rows;
#endif

enum { JOBS = 3, MACHINES = 2 };

/* Terminals that the policy does not read may stay 0. */
static const char *const job_names[JOBS] = {"Order 7", "Order 8", "Order 9"};
static const jitshop_operation_terminals queue[JOBS] = {
    {.order = 7,
     .PT = 40,
     .OL = 2,
     .RPT = 70,
     .TIS = 90,
     .TIQ = 50,
     .TDD = 30,
     .SLACK = -40,
     .TOD = -20,
     .W = 1,
     .NPT = 30,
     .WINQ = 15,
     .APT = 25},
    {.order = 8,
     .PT = 10,
     .OL = 1,
     .RPT = 10,
     .TIS = 60,
     .TIQ = 20,
     .TDD = 80,
     .SLACK = 70,
     .TOD = 80,
     .W = 4,
     .APT = 25},
    {.order = 9,
     .PT = 25,
     .OL = 3,
     .RPT = 95,
     .TIS = 5,
     .TIQ = 5,
     .TDD = 280,
     .SLACK = 185,
     .TOD = 70,
     .W = 2,
     .NPT = 45,
     .WINQ = 60,
     .APT = 25},
};

static const char *const machine_names[MACHINES] = {"Lathe 1", "Lathe 2"};
static const jitshop_machine_terminals machines[MACHINES] = {
    {.order = 1, .WQT = 120, .WQS = 3, .WQD = 75, .WPT = 30, .WTW = 900, .WD = 100, .WRL = 2.5},
    {.order = 2, .WQT = 20, .WPT = 45, .WTW = 800, .WD = 200, .WRL = 1.5},
};

/* The first fields of those two structs, which are all that this program fills in. */
static const char *const operation_fields[] = {"order", "PT",  "OL", "RPT", "TIS",  "TIQ", "TDD",
                                               "SLACK", "TOD", "W",  "NPT", "WINQ", "APT", NULL};
static const char *const machine_fields[] = {"order", "WQT", "WQS", "WQD", "WPT",
                                             "WTW",   "WD",  "WRL", NULL};

typedef struct {
    double priorities[JOBS];
    size_t job;
    size_t machine;
} decisions;

static void decide_on_structs(const jitshop_export *policy, decisions *made) {
    for (size_t i = 0; i < JOBS; i++) {
        made->priorities[i] = policy->operation_priority(&queue[i]);
    }
    made->job = policy->best_operation(queue, JOBS);
    made->machine = policy->best_machine(machines, MACHINES);
}

/* Copies each field that the rule names from a struct into a row. */
static bool fill_row(double *row, const jitshop_rows *rule, const void *from,
                     const char *const *fields) {
    const char *name = rule->names;
    for (size_t slot = 0; slot < rule->length; slot++) {
        size_t length = strcspn(name, ",");
        size_t i = 0;
        while (fields[i] && (strncmp(fields[i], name, length) != 0 || fields[i][length] != '\0')) {
            i++;
        }
        if (!fields[i]) {
            fprintf(stderr, "the policy reads %.*s, which this program leaves out\n", (int)length,
                    name);
            return false;
        }
        memcpy(&row[slot], (const char *)from + i * sizeof(double), sizeof(double));
        name += length + 1;
    }
    return true;
}

static bool decide_on_rows(const jitshop_export_with_rows *policy, decisions *made) {
    const jitshop_rows *jsr = &policy->operations;
    const jitshop_rows *mar = &policy->machines;
    double jobs[JOBS][jsr->length];
    double candidates[MACHINES][mar->length];
    for (size_t i = 0; i < JOBS; i++) {
        if (!fill_row(jobs[i], jsr, &queue[i], operation_fields)) {
            return false;
        }
        made->priorities[i] = jsr->priority(jobs[i]);
    }
    for (size_t i = 0; i < MACHINES; i++) {
        if (!fill_row(candidates[i], mar, &machines[i], machine_fields)) {
            return false;
        }
    }
    made->job = jsr->best(jobs, JOBS);
    made->machine = mar->best(candidates, MACHINES);
    return true;
}

static bool decide(const jitshop_export *policy, decisions *made) {
    if (policy->interface_version == 5) {
        return decide_on_rows((const jitshop_export_with_rows *)policy, made);
    }
    if (policy->interface_version > 2) {
        fprintf(stderr, "this interface may read terminals that this program leaves out\n");
        return false;
    }
    decide_on_structs(policy, made);
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: load_policy ./POLICY.so\n");
        return 2;
    }
    void *library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    const jitshop_export *(*describe)(void) = NULL;
    if (library) {
        *(void **)&describe = dlsym(library, JITSHOP_EXPORT_ENTRY);
    }
    if (!describe) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
    }
    const jitshop_export *policy = describe();
    decisions made;
    if (!decide(policy, &made)) {
        return 1;
    }
    printf("policy %s reads %s and %s\n", policy->name, policy->jsr_terminals,
           policy->mar_terminals);
    if (policy->interface_version > 1 && strcmp(policy->routing, "pull") == 0) {
        printf("it pulls, so a queue is all that the machine could do\n");
    }
    for (size_t i = 0; i < JOBS; i++) {
        printf("%s has priority %g\n", job_names[i], made.priorities[i]);
    }
    printf("start %s\nroute to %s\n", job_names[made.job], machine_names[made.machine]);
    return dlclose(library);
}
