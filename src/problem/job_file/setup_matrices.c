/* The set-up times of a public flexible instance, as a shop file would give them. */
#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/benchmark_formats.h"

#include <string.h>

enum { MOST_OPERATIONS = 1000, MOST_ENTRIES = 2000000 };

/* NaN at the end, or at a word that is no number. */
static double next_number(const char **at) {
    double value = NAN;
    *at += strspn(*at, " \t\n");
    size_t length = js_number_scan(*at, &value);
    *at += length;
    return length > 0 ? value : NAN;
}

static bool begins_operation(const js_instance_rows *rows, size_t i) {
    return i == 0 || rows->rows[i].job != rows->rows[i - 1].job ||
           rows->rows[i].operation != rows->rows[i - 1].operation;
}

static size_t count_operations(const js_instance_rows *rows) {
    size_t count = 0;
    for (size_t i = 0; i < rows->count; i++) {
        count += begins_operation(rows, i);
    }
    return count;
}

bool js_are_setup_matrices(const js_instance_rows *rows, size_t machines, const char *text) {
    size_t operations = count_operations(rows);
    size_t count = 0;
    while (next_number(&text) >= 0) {
        count++;
    }
    return *text == '\0' && operations > 1 &&
           (double)count == (double)machines * (double)operations * (double)operations;
}

static void list_machine(const js_instance_rows *rows, const char *name, const char **at,
                         js_text *shop) {
    bool can_do[MOST_OPERATIONS] = {0};
    size_t operations = rows->family_names.count;
    size_t machine = js_interner_find(&rows->machine_names, name, strlen(name));
    for (size_t i = 0; i < rows->count; i++) {
        can_do[rows->rows[i].family - 1] |= rows->rows[i].machine == machine;
    }
    for (size_t i = 0; i < operations * operations; i++) {
        double time = next_number(at);
        if (can_do[i / operations] && can_do[i % operations] && i / operations != i % operations) {
            js_text_printf(shop, "%s{\"machines\": %s, \"from\": %zu, \"to\": %zu, \"time\": %s}",
                           shop->data[shop->length - 1] == '}' ? ", " : "", name,
                           i / operations + 1, i % operations + 1, js_number_format(time).digits);
        }
    }
}

bool js_read_setup_matrices(js_instance_rows *rows, size_t machines, bool counts_from_0,
                            js_text_part part, js_error *error) {
    size_t operations = count_operations(rows);
    if (rows->outline->object.item) {
        return JS_FAIL_INPUT(error, "%s:%u: it has set-up times of its own, so leave out --shop",
                             rows->path, part.line);
    }
    if (operations > MOST_OPERATIONS || rows->count * operations > MOST_ENTRIES) {
        return JS_FAIL(error, JS_ERROR_TOO_LARGE,
                       "%s:%u: set-up matrices may be for %d operations, and hold %d times that "
                       "are used, at most",
                       rows->path, part.line, MOST_OPERATIONS, MOST_ENTRIES);
    }
    for (size_t i = 0, family = 0; i < rows->count; i++) {
        js_number_text name = js_number_format((double)rows->family_names.count + 1);
        if (begins_operation(rows, i) &&
            !js_intern(&rows->family_names, name.digits, strlen(name.digits), &family)) {
            return js_out_of_memory(error);
        }
        rows->rows[i].family = (uint32_t)family + 1;
    }
    js_text shop = {0};
    js_text_add(&shop, "{\"setups\": [");
    for (size_t i = 0; !shop.failed && i < machines; i++) {
        list_machine(rows, js_number_format((double)(i + !counts_from_0)).digits, &part.text,
                     &shop);
    }
    js_text_add(&shop, "]}");
    js_shop_outline *outline = rows->outline;
    outline->path = js_path_format("%s", rows->path);
    bool ok = js_text_check(&shop, error) &&
              js_json_parse(&outline->file, outline->path.text, shop.data, error);
    outline->object = js_json_root(&outline->file, "shop");
    js_text_destroy(&shop);
    return ok;
}
