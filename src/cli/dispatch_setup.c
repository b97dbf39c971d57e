#include "cli/dispatch_setup.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "dispatch/journal.h"
#include "dispatch/shop_file.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool add_name(js_interner *names, const char *name, size_t length, js_error *error) {
    size_t before = names->count;
    size_t number = 0;
    return (js_intern(names, name, length, &number) || js_out_of_memory(error)) &&
           (number == before ||
            JS_FAIL_INPUT(error, "two machines are named '%.64s'", js_interner_key(names, number)));
}

static bool add_trimmed_names(js_interner *names, const char *list, js_error *error) {
    bool ok = true;
    for (const char *at = list; ok && at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        at += strspn(at, " ");
        size_t length = strcspn(at, ",");
        while (length > 0 && at[length - 1] == ' ') {
            length--;
        }
        ok = length == 0 || add_name(names, at, length, error);
    }
    return ok;
}

static bool read_names(js_interner *names, const js_arguments *arguments, js_error *error) {
    const char *list = js_argument_value(arguments, "--machines");
    size_t count = 0;
    bool ok = list && list[strspn(list, "0123456789")] != '\0'
                  ? add_trimmed_names(names, list, error)
                  : js_argument_whole(arguments, "--machines", 1, JS_MAX_MACHINES, &count, error);
    for (size_t number = 1; ok && number <= count; number++) {
        js_number_text name = js_number_format((double)number);
        ok = add_name(names, name.digits, strlen(name.digits), error);
    }
    size_t cursor = 0;
    for (const char *name = NULL;
         ok && (name = js_argument_next(arguments, "--machine", &cursor));) {
        ok = add_name(names, name, strlen(name), error);
    }
    return ok;
}

static jitshop_dispatcher *open_shop(js_dispatch_settings settings, const char *path,
                                     const js_interner *names, double start, js_error *error) {
    bool carries_on = path && js_file_exists(path);
    if (!carries_on && names->count == 0) {
        js_error_set(
            error, JS_ERROR_INPUT,
            "dispatch needs the shop's machines: --machines 10 for 1 to 10, --machines "
            "Lathe,Mill,Saw, a --shop file that lists them, or a --state file that is there");
        return NULL;
    }
    const char **list = (const char **)js_allocate(names->count, sizeof *list, error);
    if (!list) {
        return NULL;
    }
    for (size_t i = 0; i < names->count; i++) {
        list[i] = js_interner_key(names, i);
    }
    js_machine_names today = {names->count > 0 ? list : NULL, names->count};
    size_t torn_line = 0;
    jitshop_dispatcher *d =
        carries_on ? js_dispatcher_restore(settings, path, NULL, today, &torn_line, error)
                   : js_dispatcher_create(settings, list, names->count, start, error);
    free((void *)list);
    if (d && torn_line > 0) {
        fprintf(stderr,
                "warning: %s:%zu: a crash cut this event short before it was answered, so it is "
                "left out\n",
                path, torn_line);
    }
    return d;
}

/* Leaves *time alone when the flag was not given. */
static bool read_time(const js_arguments *arguments, const char *flag, double *time,
                      js_error *error) {
    const char *text = js_argument_value(arguments, flag);
    return !text || js_number_parse(text, time) ||
           JS_FAIL_INPUT(error, "%s must be a number, not '%.64s'", flag, text);
}

jitshop_dispatcher *js_dispatcher_from_flags(js_dispatch_settings settings,
                                             const js_arguments *arguments, js_error *error) {
    const char *path = js_argument_value(arguments, "--state");
    const char *shop = js_argument_value(arguments, "--shop");
    double start = 0;
    double gap = INFINITY;
    js_interner names = {0};
    bool ok = read_names(&names, arguments, error) &&
              (!shop || js_shop_file_machines(&names, shop, error)) &&
              read_time(arguments, "--start", &start, error) &&
              read_time(arguments, "--max-gap", &gap, error) &&
              (gap > 0 || JS_FAIL_INPUT(error, "--max-gap must be above 0"));
    jitshop_dispatcher *d = ok ? open_shop(settings, path, &names, start, error) : NULL;
    js_interner_destroy(&names);
    if (!d) {
        return NULL;
    }
    d->longest_gap = gap;
    ok = !js_argument_value(arguments, "--start") || start == d->start ||
         JS_FAIL_INPUT(error, "%s: the shop's start is %s, so leave out --start", path,
                       js_number_format(d->start).digits);
    if (!ok || (shop && !js_dispatcher_read_shop(d, shop, error))) {
        js_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}
