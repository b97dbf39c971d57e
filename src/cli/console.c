#include "cli/console.h"

#include "base/usage.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool js_print_text(FILE *stream, js_text *text, js_error *error) {
    bool ok = js_text_check(text, error);
    if (ok && (fwrite(js_text_string(text), 1, text->length, stream) != text->length ||
               fflush(stream) != 0)) {
        ok = JS_FAIL_SYSTEM(error, "cannot write the output: %s", strerror(errno));
    }
    js_text_destroy(text);
    return ok;
}

bool js_print_table(FILE *stream, js_table *table, js_format format, const char *name,
                    js_error *error) {
    js_text text = {0};
    js_table_write(table, format, name, &text);
    js_table_destroy(table);
    return js_print_text(stream, &text, error);
}

js_progress js_progress_start(bool quiet) {
    double now = js_seconds();
    return (js_progress){quiet, isatty(STDERR_FILENO) == 1, false, now, now};
}

/* A line that wrapped could not be redrawn. */
static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void js_progress_show(js_progress *progress, bool important, const char *format, ...) {
    double now = js_seconds();
    if (progress->quiet ||
        (!important && now - progress->last_shown < (progress->on_terminal ? 0.2 : 1))) {
        return;
    }
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (progress->on_terminal) {
        fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, line);
    } else {
        fprintf(stderr, "%s\n", line);
    }
    progress->line_open = progress->on_terminal;
    progress->last_shown = now;
}

void js_progress_show_share(void *context, double share) {
    js_progress *progress = context;
    double elapsed = js_seconds() - progress->started;
    if (elapsed > 1 && (share < 1 || progress->line_open)) {
        js_progress_show(progress, share >= 1, "evaluating: %3.0f %%, %s left", 100 * share,
                         js_format_duration(elapsed * (1 - share) / share).text);
    }
}

void js_progress_end(js_progress *progress) {
    if (progress->line_open) {
        fputc('\n', stderr);
    }
    progress->line_open = false;
}

js_duration_text js_format_duration(double seconds) {
    js_duration_text duration;
    long whole = lround(seconds);
    if (whole < 60) {
        snprintf(duration.text, sizeof duration.text, "%.1f s", seconds);
    } else if (whole < 3600) {
        snprintf(duration.text, sizeof duration.text, "%ld min %ld s", whole / 60, whole % 60);
    } else {
        snprintf(duration.text, sizeof duration.text, "%ld h %ld min", whole / 3600,
                 whole / 60 % 60);
    }
    return duration;
}
