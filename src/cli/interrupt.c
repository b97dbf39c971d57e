#include "cli/interrupt.h"

#include "base/memory.h"

#include <signal.h>

static const int signals[] = {SIGINT, SIGTERM};
static atomic_bool stop;
static atomic_int caught;

static void note_signal(int number) {
    atomic_store(&caught, number);
    atomic_store(&stop, true);
}

/* A signal that the caller chose to ignore stays so. */
static void handle_with(void (*handler)(int)) {
    for (size_t i = 0; i < JS_COUNT(signals); i++) {
        struct sigaction action;
        if (sigaction(signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
            sigaction(signals[i], &action, NULL);
        }
    }
}

const atomic_bool *js_catch_interrupts(void) {
    handle_with(note_signal);
    return &stop;
}

bool js_release_interrupts(void) {
    handle_with(SIG_DFL);
    return atomic_load(&stop);
}

void js_pass_on_interrupt(void) {
    if (atomic_load(&stop)) {
        js_release_interrupts();
        (void)raise(atomic_load(&caught));
    }
}
