/* Runs a policy in a shop of two machines, on a computer that needs no LLVM.
 *
 *     cc dispatch.c -o dispatch $(pkg-config --cflags --libs jitshop)
 *     ./dispatch policy.so
 */
#include <jitshop/jitshop.h>
#include <stdio.h>

/* Passes an event on, and does what the dispatcher says. */
static bool handle(jitshop_dispatcher *dispatcher, const jitshop_event *event,
                   jitshop_error *error) {
    if (!jitshop_dispatcher_tell(dispatcher, event, error)) {
        return false;
    }
    const jitshop_decision *decisions = NULL;
    size_t count = jitshop_dispatcher_decide(dispatcher, &decisions);
    for (const jitshop_decision *next = decisions; count > 0; next++, count--) {
        bool starts = next->action == JITSHOP_START;
        printf("%g: %s %s/%zu %s %s\n", event->time, starts ? "start" : "route", next->job,
               next->operation, starts ? "on" : "to", next->machine);
        jitshop_event started = {.kind = JITSHOP_OPERATION_STARTED,
                                 .time = event->time,
                                 .job = next->job,
                                 .machine = next->machine};
        if (starts && !jitshop_dispatcher_tell(dispatcher, &started, error)) {
            return false;
        }
    }
    return true;
}

static bool run_morning(jitshop_dispatcher *dispatcher, jitshop_error *error) {
    const jitshop_candidate turning[] = {{"Lathe", 30, 0}};
    const jitshop_candidate finishing[] = {{"Lathe", 10, 0}, {"Mill", 15, 0}};
    const jitshop_operation route[] = {{turning, 1}, {finishing, 2}};
    const jitshop_event events[] = {
        {.kind = JITSHOP_JOB_RELEASED,
         .time = 0,
         .job = "A",
         .due = 100,
         .weight = 1,
         .operations = route,
         .operation_count = 2},
        {.kind = JITSHOP_JOB_RELEASED,
         .time = 5,
         .job = "B",
         .due = 80,
         .weight = 4,
         .operations = route,
         .operation_count = 2},
        {.kind = JITSHOP_OPERATION_FINISHED, .time = 33, .job = "A"}, /* 3 late */
    };
    bool ok = true;
    for (size_t i = 0; ok && i < sizeof events / sizeof *events; i++) {
        ok = handle(dispatcher, &events[i], error);
    }
    return ok;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: dispatch POLICY.so|FRONT.json[:ID]\n");
        return 2;
    }
    const char *machines[] = {"Lathe", "Mill"};
    jitshop_error error;
    jitshop_policy *policy = jitshop_policy_open(argv[1], &error);
    jitshop_dispatcher *dispatcher =
        policy ? jitshop_dispatcher_create(policy, machines, 2, 0, NULL, &error) : NULL;
    bool ok = dispatcher && run_morning(dispatcher, &error);
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    jitshop_dispatcher_destroy(dispatcher);
    jitshop_policy_destroy(policy);
    return ok ? 0 : 1;
}
