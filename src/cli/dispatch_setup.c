#include "cli/dispatch_setup.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/number.h"
#include "io/dispatch_state.h"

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
        ok = add_name(names, at, length, error);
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
    const char *name = NULL;
    while (ok && (name = js_argument_next(arguments, "--machine", &cursor))) {
        ok = add_name(names, name, strlen(name), error);
    }
    return ok;
}

static jitshop_dispatcher *create(js_dispatch_settings settings, const js_interner *names,
                                  double start, js_error *error) {
    const char **list = (const char **)js_array(names->count, sizeof *list);
    if (!list) {
        js_out_of_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < names->count; i++) {
        list[i] = js_interner_key(names, i);
    }
    jitshop_dispatcher *d = js_dispatcher_create(settings, list, names->count, start, error);
    free((void *)list);
    return d;
}

static bool check_same_shop(const jitshop_dispatcher *d, const js_interner *names,
                            const double *start, js_error *error) {
    for (size_t i = 0; i < names->count; i++) {
        uint32_t number = 0;
        if (!js_floor_find_machine(d, js_interner_key(names, i), &number, error)) {
            return false;
        }
    }
    if (names->count > 0 && names->count != d->machine_count) {
        return JS_FAIL_INPUT(error, "the shop has %u machines, not %zu", d->machine_count,
                             names->count);
    }
    return !start || *start == d->start ||
           JS_FAIL_INPUT(error, "the shop's start is %s", js_number_format(d->start).digits);
}

static jitshop_dispatcher *carry_on(js_dispatch_settings settings, const char *path,
                                    const js_interner *names, const double *start,
                                    js_error *error) {
    jitshop_dispatcher *d = js_dispatch_state_read(settings, path, error);
    if (d && !check_same_shop(d, names, start, error)) {
        js_error_prefix(error, "%s differs from the flags", path);
        jitshop_dispatcher_destroy(d);
        return NULL;
    }
    return d;
}

jitshop_dispatcher *js_dispatcher_from_flags(js_dispatch_settings settings,
                                             const js_arguments *arguments, js_error *error) {
    const char *path = js_argument_value(arguments, "--state");
    const char *start_text = js_argument_value(arguments, "--start");
    double start = 0;
    js_interner names = {0};
    jitshop_dispatcher *d = NULL;
    bool ok = read_names(&names, arguments, error) &&
              (!start_text || js_number_parse(start_text, &start) ||
               JS_FAIL_INPUT(error, "--start must be a number, not '%.64s'", start_text));
    if (ok && path && js_file_exists(path)) {
        d = carry_on(settings, path, &names, start_text ? &start : NULL, error);
    } else if (ok && names.count > 0) {
        d = create(settings, &names, start, error);
    } else if (ok) {
        js_error_set(error, JS_ERROR_INPUT,
                     "dispatch needs the shop's machines: --machines 10 for 1 to 10, --machines "
                     "Lathe,Mill,Saw, or a --state file that is there");
    }
    js_interner_destroy(&names);
    return d;
}
