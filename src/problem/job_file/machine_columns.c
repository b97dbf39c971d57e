/* Tables with a column for each machine. Any column of numbers could pass for one, so there has to
 * be a sign: the shop's names, titles like M1 and M2, or gaps in several of them. */
#include "problem/job_file/columns.h"

#include <ctype.h>
#include <string.h>

#define TIME_WORDS "time times duration processing pt "

void js_machine_of_heading(const js_heading *heading, js_text *name) {
    static const char *const leads[] = {
        "processing time on ", "processing time ", "processing_time_", "time on ", "time ", "time_",
        "duration on ",        "duration ",        "duration_"};
    const char *text = heading->text;
    size_t skipped = 0;
    for (size_t i = 0; skipped == 0 && i < sizeof leads / sizeof *leads; i++) {
        skipped = strncasecmp(text, leads[i], strlen(leads[i])) == 0 ? strlen(leads[i]) : 0;
    }
    text += skipped;
    size_t length = heading->title.measure.timed ? strcspn(text, "([") : strlen(text);
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    if (length > 5 && strncasecmp(text + length - 4, "time", 4) == 0 &&
        strchr(" _", text[length - 5])) {
        length -= 5;
    }
    js_text_add_bytes(name, length > 0 ? text : heading->text,
                      length > 0 ? length : strlen(heading->text));
}

static bool could_be_machine(const js_columns *columns, size_t position) {
    const js_heading *heading = &columns->header.headings[position];
    const js_cell_counts *cells = &heading->cells;
    return columns->meanings[position] == JS_COLUMN_COUNT && heading->text[0] != '\0' &&
           cells->dates == 0 && js_progress_column_of(heading) == JS_COLUMN_COUNT &&
           (cells->numbers + cells->clocks + cells->durations > 0 || cells->filled == 0) &&
           !js_title_has_any(&heading->title,
                             "priority prio cost costs price value total sum id customer client "
                             "note notes comment comments remark remarks description status index "
                             "unnamed week year qty quantity ");
}

bool js_is_in_shop(const char *machine, const js_shop_outline *shop) {
    return js_interner_find(&shop->machines, machine, strlen(machine)) != JS_NOT_FOUND ||
           js_shop_has_group(shop, machine);
}

static bool is_in_shop(const js_heading *heading, const js_shop_outline *shop) {
    js_text name = {0};
    js_machine_of_heading(heading, &name);
    bool found = js_is_in_shop(js_text_string(&name), shop);
    js_text_destroy(&name);
    return found;
}

/* Both are the same word with a number. */
static bool are_numbered_alike(const js_heading *a, const js_heading *b) {
    const char *first = a->title.joined;
    size_t stem = strcspn(first, "0123456789");
    return first[stem] != '\0' && strncmp(first, b->title.joined, stem) == 0 &&
           isdigit((unsigned char)b->title.joined[stem]);
}

typedef struct {
    size_t count;
    size_t in_shop;
    size_t with_gaps;
    size_t like_the_last;
    size_t timed; /* "Time 1" beside "Machine 1" is another layout */
} signs;

static signs look_for_signs(const js_columns *columns, const js_shop_outline *shop) {
    signs found = {0};
    const js_heading *last = NULL;
    for (size_t i = 0; i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        const js_cell_counts *cells = &heading->cells;
        if (could_be_machine(columns, i)) {
            found.count++;
            found.in_shop += is_in_shop(heading, shop);
            found.with_gaps += cells->numbers + cells->clocks + cells->durations - cells->zeros <
                               columns->header.sampled_rows;
            found.like_the_last += last && are_numbered_alike(last, heading);
            found.timed += js_title_has_any(&heading->title, TIME_WORDS) ||
                           strncmp(heading->title.joined, "time", 4) == 0;
            last = heading;
        } else if (columns->meanings[i] == JS_COLUMN_COUNT &&
                   strncmp(heading->title.joined, "machine", 7) == 0) {
            return (signs){0};
        }
    }
    return found;
}

void js_find_machine_columns(js_columns *columns, const char *choices,
                             const js_shop_outline *shop) {
    signs found = look_for_signs(columns, shop);
    bool is_line = js_has_choice(choices, JS_COLUMN_OPERATION, "*");
    bool is_asked = is_line || js_has_choice(choices, JS_COLUMN_MACHINE, "*");
    bool is_clear = (found.in_shop > 1 || found.with_gaps > 1 || found.like_the_last > 0) &&
                    (found.timed == 0 || found.timed == found.count);
    if (js_has_pairs(columns)) { /* they have their meanings if the user has said which */
        js_layout asked = is_line ? JS_FLOW_LINE : JS_MACHINE_COLUMNS;
        columns->layout = is_asked ? asked : JS_OPERATIONS;
        return;
    }
    /* Without steps or gaps, it may as well be a table of orders. */
    if (found.count == 0 || !(is_asked || is_clear) ||
        (!is_asked && columns->layout == JS_ORDERS && found.in_shop + found.like_the_last == 0 &&
         js_has_column(columns, JS_COLUMN_PRODUCT) && js_has_column(columns, JS_COLUMN_JOB))) {
        return;
    }
    columns->layout = is_line ? JS_FLOW_LINE : JS_MACHINE_COLUMNS;
    for (size_t i = 0; i < columns->header.width; i++) {
        if (could_be_machine(columns, i) && (!shop->lists_machines || found.in_shop == 0 ||
                                             is_in_shop(&columns->header.headings[i], shop))) {
            columns->meanings[i] = JS_COLUMN_MACHINE;
        }
    }
}
