#include "cli/dispatch_setup.h"

#include "base/file.h"
#include "base/number.h"
#include "cli/notes.h"
#include "dispatch/opening.h"
#include "dispatch/shop_file.h"
#include "notes/dispatcher_notes.h"

#include <math.h>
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

static bool check_has_machines(const js_opening *opening, js_error *error) {
    return opening->state || opening->machines->count > 0 ||
           JS_FAIL_INPUT(
               error,
               "dispatch needs the shop's machines: --machines 10 for 1 to 10, --machines "
               "Lathe,Mill,Saw, a --shop file that lists them, or a --state file that is there");
}

/* Leaves *time alone when the flag was not given. */
static bool read_time(const js_arguments *arguments, const char *flag, double *time,
                      js_error *error) {
    const char *text = js_argument_value(arguments, flag);
    return !text || js_number_parse(text, time) ||
           JS_FAIL_INPUT(error, "%s must be a number, not '%.64s'", flag, text);
}

/* Other commands take a date here. */
static bool read_start(const js_arguments *arguments, double *start, js_error *error) {
    bool ok = read_time(arguments, "--start", start, error);
    if (!ok) {
        js_error_append(error, "; the date of time 0 goes into the shop file, as its 'start'");
    }
    return ok;
}

jitshop_dispatcher *js_dispatcher_from_flags(js_dispatch_settings settings,
                                             const js_arguments *arguments, js_error *error) {
    const char *path = js_argument_value(arguments, "--state");
    const char *shop = js_argument_value(arguments, "--shop");
    double start = 0;
    double gap = INFINITY;
    js_interner names = {0};
    js_opening opening = {&names, path && js_file_exists(path) ? path : NULL, shop,
                          js_argument_value(arguments, "--start") ? &start : NULL};
    bool ok = read_names(&names, arguments, error) &&
              (!shop || js_shop_file_machines(&names, shop, !opening.state, error)) &&
              read_start(arguments, &start, error) &&
              read_time(arguments, "--max-gap", &gap, error) &&
              (gap > 0 || JS_FAIL_INPUT(error, "--max-gap must be above 0")) &&
              check_has_machines(&opening, error);
    size_t torn_line = 0;
    jitshop_dispatcher *d = ok ? js_dispatcher_open(settings, &opening, &torn_line, error) : NULL;
    js_interner_destroy(&names);
    js_text warnings = {0};
    js_warn_about_journal(path, torn_line, &warnings);
    js_print_warnings(&warnings);
    if (d) {
        d->longest_gap = gap;
    }
    return d;
}
