/* Finds the instance in a file that may have several. The OR-Library names each in a line such as
 * "instance ft06". Taillard's each begin with a line of words, and are known by their places. */
#include "base/number.h"
#include "problem/job_file/benchmark_formats.h"

#include <ctype.h>
#include <string.h>

static const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

static bool line_has(const char *line, const char *word) {
    return strcasestr(js_path_format("%.*s", (int)strcspn(line, "\n"), line).text, word) != NULL;
}

static bool begins_taillard(const char *line) {
    const char *numbers = next_line(line);
    const char *heading = next_line(numbers);
    heading += strspn(heading, " \t\n");
    return isdigit((unsigned char)numbers[strspn(numbers, " \t")]) &&
           (strncasecmp(heading, "times", 5) == 0 ||
            strncasecmp(heading, "processing time", 15) == 0) &&
           line_has(line, "job");
}

/* The name's length, or 0. */
static size_t name_in(const char *line, const char **name) {
    line += strspn(line, " \t");
    if (strncasecmp(line, "instance ", 9) != 0) {
        return 0;
    }
    *name = line + 9 + strspn(line + 9, " \t");
    size_t length = strcspn(*name, " \t\n");
    return strchr("\n", (*name)[length + strspn(*name + length, " \t")]) ? length : 0;
}

bool js_is_public_instance(const char *text) {
    const char *name = NULL;
    size_t lines = 0;
    for (const char *line = text; *line != '\0' && lines++ < 300; line = next_line(line)) {
        if (begins_taillard(line) || name_in(line, &name) > 0) {
            return true;
        }
    }
    return js_has_counts_line(text);
}

typedef struct {
    js_text names;
    size_t count;
    js_text_part chosen;
    char *end;
    bool is_taillard;
} contents;

static void look_through(contents *c, char *text, const char *wanted) {
    uint32_t number = 1;
    for (char *line = text; *line != '\0'; line = (char *)next_line(line), number++) {
        const char *name = NULL;
        size_t length = name_in(line, &name);
        bool is_taillard = length == 0 && begins_taillard(line);
        c->is_taillard |= is_taillard;
        if (length == 0 && !is_taillard) {
            continue;
        }
        js_path own = is_taillard ? js_path_format("%zu", c->count + 1)
                                  : js_path_format("%.*s", (int)length, name);
        c->end = c->chosen.text && !c->end ? line : c->end;
        if (!c->chosen.text && (!wanted || strcasecmp(wanted, own.text) == 0)) {
            c->chosen = (js_text_part){line, number};
        }
        js_text_add(&c->names, c->count++ > 0 ? ", " : "");
        js_text_add_printable(&c->names, own.text);
    }
}

/* Past a description such as "10x10 instance", and up to the row of plus signs that closes it. */
static void trim_to_numbers(js_text_part *part) {
    while (*part->text != '\0' && !(isdigit((unsigned char)part->text[strspn(part->text, " \t")]) &&
                                    js_has_counts_line(part->text))) {
        *part = (js_text_part){next_line(part->text), part->line + 1};
    }
    char *closing = strstr(part->text, "+++");
    if (closing) {
        *closing = '\0';
    }
}

/* The two matrices may also come without their headings. Each machine is then once in a row. */
static bool has_bare_matrices(const char *text) {
    double counts[2] = {0};
    size_t lines = 0;
    size_t words = 0;
    for (const char *line = text; *line != '\0'; line = next_line(line)) {
        double value = 0;
        size_t before = words;
        for (size_t length = 0; (length = js_number_scan(line += strspn(line, " \t"), &value)) > 0;
             line += length) {
            counts[words % 2] = words < 2 ? value : counts[words % 2];
            words++;
        }
        if (words > before && lines++ > 0 && (double)(words - before) != counts[1]) {
            return false;
        }
    }
    return lines > 1 && (double)lines == 1 + 2 * counts[0];
}

bool js_read_public_instance(js_instance_rows *rows, char *text, const char *name,
                             js_error *error) {
    contents c = {0};
    look_through(&c, text, name);
    bool ok = name ? c.chosen.text != NULL : c.count <= 1;
    if (!ok && c.count == 0) {
        js_error_set(error, JS_ERROR_INPUT, "%s:1: it holds one instance, so leave out ':%.64s'",
                     rows->path, name);
    } else if (!ok) {
        js_error_set(error, JS_ERROR_INPUT,
                     "%s:1: it holds %zu instances%s%.64s; choose one with %s:NAME, from %s",
                     rows->path, c.count, name ? ", and none is " : "", name ? name : "",
                     rows->path, js_text_string(&c.names));
    }
    js_text_destroy(&c.names);
    js_text_part part = c.count > 1 ? c.chosen : (js_text_part){text, 1};
    if (ok && c.end) {
        *c.end = '\0';
    }
    if (ok && c.count > 1 && !c.is_taillard) {
        trim_to_numbers(&part);
    }
    const char *kind = "";
    if (ok && (c.is_taillard || has_bare_matrices(part.text))) {
        ok = js_read_matrices(rows, part, &kind, error);
    } else if (ok) {
        ok = (js_is_operation_graph(part.text) ? js_read_operation_graph
                                               : js_read_job_lines)(rows, part, &kind, error);
    }
    js_text_add(&rows->findings->layout, kind);
    js_text_printf(&rows->findings->notes,
                   ok ? "read as %s: each job is there from the start, weighs 1, and is due after "
                        "twice its work\n"
                      : "%.0s",
                   kind);
    return ok;
}
