#include "dispatch/opening.h"

#include "base/memory.h"
#include "base/number.h"
#include "dispatch/journal.h"
#include "dispatch/shop_file.h"

static jitshop_dispatcher *create_or_restore(js_dispatch_settings settings,
                                             const js_opening *opening, size_t *torn_line,
                                             js_error *error) {
    size_t count = opening->machines->count;
    const char **names = (const char **)js_allocate(count, sizeof *names, error);
    if (!names) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        names[i] = js_interner_key(opening->machines, i);
    }
    js_machine_names today = {count > 0 ? names : NULL, count};
    jitshop_dispatcher *d =
        opening->state
            ? js_dispatcher_restore(settings, opening->state, NULL, today, torn_line, error)
            : js_dispatcher_create(settings, names, count, opening->start ? *opening->start : 0,
                                   error);
    free((void *)names);
    return d;
}

jitshop_dispatcher *js_dispatcher_open(js_dispatch_settings settings, const js_opening *opening,
                                       size_t *torn_line, js_error *error) {
    size_t torn = 0;
    jitshop_dispatcher *d = create_or_restore(settings, opening, &torn, error);
    *torn_line = d ? torn : 0;
    if (!d) {
        return NULL;
    }
    bool ok = !opening->state || !opening->start || *opening->start == d->start ||
              JS_FAIL_INPUT(error, "%s: the shop's start is %s, so leave out --start",
                            opening->state, js_number_format(d->start).digits);
    if (!ok || (opening->shop && !js_dispatcher_read_shop(d, opening->shop, error))) {
        js_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}
