#include "report/page/page.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/quote.h"

#include <math.h>
#include <string.h>

bool js_check_pages_are_built_in(js_error *error) {
    return js_plot_library[0] != '\0' ||
           JS_FAIL_INPUT(error, "this jitshop was built without D3, which its pages need; install "
                                "it (Debian: node-d3) and build again");
}

/* In JSON a < can only be in a string, where it might end the script element. */
static void add_data(js_text *page, const char *json) {
    while (*json) {
        size_t plain = strcspn(json, "<");
        js_text_add_bytes(page, json, plain);
        js_text_add(page, json[plain] == '<' ? "\\u003c" : "");
        json += plain + (json[plain] == '<');
    }
}

void js_page_write(const char *title, const js_text *data, const char *script, js_text *page) {
    /* In the template's order. */
    const struct {
        const char *mark;
        const char *content;
        void (*add)(js_text *page, const char *content);
    } slots[] = {
        {"TITLE", title, js_text_add_markup},
        {"/* STYLE */", js_page_style, js_text_add},
        {"\"DATA\"", js_text_string(data), add_data},
        {"/* LIBRARY */", js_plot_library, js_text_add},
        {"/* SCRIPT */", script, js_text_add},
    };
    const char *rest = js_page_template;
    for (size_t i = 0; i < JS_COUNT(slots); i++) {
        const char *slot = strstr(rest, slots[i].mark);
        js_text_add_bytes(page, rest, (size_t)(slot - rest));
        slots[i].add(page, slots[i].content);
        rest = slot + strlen(slots[i].mark);
    }
    js_text_add(page, rest);
    page->failed |= data->failed;
}

void js_page_write_calendar(js_json_writer *json, const js_timeline *timeline, double from,
                            double to) {
    js_json_begin_list(json, "span");
    js_json_compact(json);
    js_json_write_number(json, NULL, from);
    js_json_write_number(json, NULL, to);
    js_json_end(json);
    js_json_write_string(json, "unit", timeline->unit > 0 ? js_time_unit_name(timeline->unit) : "");
    js_json_write_number(json, "unitSeconds", timeline->unit);
    js_json_write_number(json, "origin", timeline->dated ? timeline->origin : NAN);
    js_json_write_number(json, "offset", timeline->offset);
    js_json_begin_list(json, "leads");
    for (double time = fmin(from, 0); isfinite(time) && timeline->zone;) {
        const double change[] = {time, js_timeline_lead(timeline, time)};
        js_json_write_numbers(json, NULL, change, JS_COUNT(change));
        time = js_timeline_next_change(timeline, time);
    }
    js_json_end(json);
}

bool js_is_our_page(const char *path) {
    js_text content = {0};
    js_error ignored;
    bool ours = js_file_read(path, &content, &ignored) &&
                strstr(js_text_string(&content), "<meta name=\"generator\" content=\"jitshop\"");
    js_text_destroy(&content);
    return ours;
}
