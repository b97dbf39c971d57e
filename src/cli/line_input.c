#include "cli/line_input.h"

#include "base/memory.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const int signals[] = {SIGHUP, SIGINT, SIGTERM};
static volatile sig_atomic_t hung_up;
static volatile sig_atomic_t stop_signal;

static void note_signal(int number) {
    *(number == SIGHUP ? &hung_up : &stop_signal) = number;
}

void js_line_input_catch_signals(void) {
    for (size_t i = 0; i < JS_COUNT(signals); i++) {
        /* A stop has to get through even while an answer waits for a client that does not read. */
        struct sigaction action = {.sa_handler = note_signal,
                                   .sa_flags = signals[i] == SIGHUP ? SA_RESTART : 0};
        struct sigaction before;
        if (sigaction(signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(signals[i], &action, NULL);
        }
    }
}

/* Signals are held from the look at the flags until the wait, so that none falls in between. */
static bool await_input(void) {
    sigset_t held;
    sigset_t before;
    sigemptyset(&held);
    for (size_t i = 0; i < JS_COUNT(signals); i++) {
        sigaddset(&held, signals[i]);
    }
    pthread_sigmask(SIG_BLOCK, &held, &before);
    bool ready =
        !hung_up && !stop_signal &&
        (ppoll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, NULL, &before) > 0 || errno != EINTR);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ready;
}

static void take_from_block(js_line_input *input) {
    const char *start = input->block + input->used;
    const char *end = memchr(start, '\n', input->filled - input->used);
    size_t count = end ? (size_t)(end + 1 - start) : input->filled - input->used;
    js_text_add_bytes(&input->line, start,
                      js_min_size(count, input->most + 1 - input->line.length));
    input->used += count;
    input->is_whole = end != NULL;
}

bool js_line_input_next(js_line_input *input, js_input_event *event, js_error *error) {
    input->line.length = input->is_whole ? 0 : input->line.length;
    input->is_whole = false;
    *event = JS_GOT_LINE;
    while (!input->is_whole && *event == JS_GOT_LINE) {
        if (stop_signal || hung_up) {
            *event = stop_signal ? JS_GOT_END : JS_GOT_HANGUP;
            hung_up = 0;
        } else if (input->used < input->filled) {
            take_from_block(input);
        } else if (await_input()) {
            ssize_t count = read(STDIN_FILENO, input->block, sizeof input->block);
            if (count < 0 && errno != EINTR && errno != EAGAIN) {
                return JS_FAIL_SYSTEM(error, "cannot read the input: %s", strerror(errno));
            }
            input->used = 0;
            input->filled = count > 0 ? (size_t)count : 0;
            input->is_whole = count == 0;
            *event = count == 0 && input->line.length == 0 ? JS_GOT_END : JS_GOT_LINE;
        }
    }
    return js_text_check(&input->line, error);
}

void js_line_input_pass_on_signal(void) {
    if (stop_signal) {
        (void)signal(stop_signal, SIG_DFL);
        (void)raise(stop_signal);
    }
}
