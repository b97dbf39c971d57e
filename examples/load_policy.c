/* Loads an exported policy while running, and asks it for two decisions.
 *
 *     jitshop export examples/front.json --out policy.so
 *     cc -I. examples/load_policy.c -o load_policy -ldl
 *     ./load_policy ./policy.so
 */
#include "policy.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static void decide(const jitshop_export *policy) {
    /* Terminals that the policy does not read may stay 0. */
    const char *jobs[] = {"Order 7", "Order 8", "Order 9"};
    const jitshop_operation_terminals queue[] = {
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
    for (size_t i = 0; i < 3; i++) {
        printf("%s has priority %g\n", jobs[i], policy->operation_priority(&queue[i]));
    }
    printf("start %s\n", jobs[policy->best_operation(queue, 3)]);

    const char *names[] = {"Lathe 1", "Lathe 2"};
    const jitshop_machine_terminals machines[] = {
        {.order = 1, .WQT = 120, .WQS = 3, .WQD = 75, .WPT = 30, .WTW = 900, .WD = 100, .WRL = 2.5},
        {.order = 2, .WQT = 20, .WPT = 45, .WTW = 800, .WD = 200, .WRL = 1.5},
    };
    printf("route to %s\n", names[policy->best_machine(machines, 2)]);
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
    if (policy->interface_version > 2) {
        fprintf(stderr, "a later interface may read terminals that this program leaves out\n");
        return 1;
    }
    printf("policy %s reads %s and %s\n", policy->name, policy->jsr_terminals,
           policy->mar_terminals);
    if (policy->interface_version > 1 && strcmp(policy->routing, "pull") == 0) {
        printf("it pulls, so a queue is all that the machine could do\n");
    }
    decide(policy);
    return dlclose(library);
}
