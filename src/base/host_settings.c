#include "base/host_settings.h"

#include <pthread.h>

/* <fenv.h> would do this too, but takes as long as a dispatcher's whole decision. */
#if defined(__x86_64__)
enum { PLAIN_ARITHMETIC = 0x1F80, EXCEPTION_FLAGS = 0x3F };

static uint64_t read_control(void) {
    return __builtin_ia32_stmxcsr();
}

static void write_control(uint64_t control) {
    __builtin_ia32_ldmxcsr((unsigned)control);
}
#elif defined(__aarch64__)
enum { PLAIN_ARITHMETIC = 0, EXCEPTION_FLAGS = 0 };

static uint64_t read_control(void) {
    uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control;
}

static void write_control(uint64_t control) {
    __asm__ volatile("msr fpcr, %0" : : "r"(control));
}
#else
enum { PLAIN_ARITHMETIC = 0, EXCEPTION_FLAGS = 0 };

static uint64_t read_control(void) {
    return 0;
}

static void write_control(uint64_t control) {
    (void)control;
}
#endif

static locale_t c_locale;

static void create_c_locale(void) {
    c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

js_host_settings js_use_settings(const js_host_settings *settings) {
    js_host_settings before = {uselocale(settings->locale), read_control()};
    if ((before.arithmetic ^ settings->arithmetic) & ~(uint64_t)EXCEPTION_FLAGS) {
        write_control(settings->arithmetic);
    }
    return before;
}

js_host_settings js_use_own_settings(void) {
    static pthread_once_t created = PTHREAD_ONCE_INIT;
    pthread_once(&created, create_c_locale);
    return js_use_settings(&(js_host_settings){c_locale, PLAIN_ARITHMETIC});
}
