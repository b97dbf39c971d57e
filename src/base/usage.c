#include "base/usage.h"

#include "base/account.h"
#include "base/file.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

static double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double js_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

double js_thread_seconds(void) {
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

double js_cpu_seconds(void) {
    return js_current_account() ? js_account_seconds() : seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

double js_children_cpu_seconds(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

double js_waited_seconds(void) {
    js_text text = {0};
    js_error ignored;
    js_file_read("/proc/thread-self/schedstat", &text, &ignored);
    const char *second_word = strchr(js_text_string(&text), ' ');
    double seconds = second_word ? 1e-9 * (double)strtoull(second_word, NULL, 10) : 0;
    js_text_destroy(&text);
    return seconds;
}

double js_peak_megabytes(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss * 1024 / 1e6 : 0;
}

double js_allocated_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}
