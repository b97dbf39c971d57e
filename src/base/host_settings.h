/* A program that uses the library may have a locale with a decimal comma or a dotless i, or have
 * floating-point traps on. jitshop's code needs the C locale and plain IEEE arithmetic. */
#ifndef JS_BASE_HOST_SETTINGS_H
#define JS_BASE_HOST_SETTINGS_H

#include <locale.h>
#include <stdint.h>

/* Of one thread. */
typedef struct {
    locale_t locale;
    uint64_t arithmetic; /* the processor's control register */
} js_host_settings;

/* Both return the settings that held before. */
js_host_settings js_use_own_settings(void);
js_host_settings js_use_settings(const js_host_settings *settings);

/* From here to the end of the block. */
#define JS_WITH_OWN_SETTINGS                                                                       \
    __attribute__((cleanup(js_use_settings), unused)) js_host_settings host_settings =             \
        js_use_own_settings()

#endif
