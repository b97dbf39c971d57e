/* Warns of a column that is not read, but seems to change a schedule. Each warning advises only
 * what reads that kind of column rightly. */
#include "base/memory.h"
#include "problem/job_file/progress_columns.h"

#include <string.h>

typedef struct {
    const char *words;
    const char *what;
    const char *advice; /* or NULL */
    const char *column; /* that reads it, if the advice says when */
} column_kind;

static const column_kind longest_wait = {.what = "a longest wait, which jitshop cannot keep to"};
static const column_kind per_cycle = {NULL, "the pieces in each cycle",
                                      "If each time is for so many pieces", "base_quantity"};
static const column_kind base = {NULL, "the pieces that a time is for",
                                 "If each time is for so many pieces", "base_quantity"};
static const column_kind quantity = {
    NULL, "a quantity", "If the times are for each piece, --columns time_per_piece=TITLE says so",
    NULL};
static const column_kind earliest_start = {NULL, "an earliest start",
                                           "If the work cannot begin before then", "available_at"};
static const column_kind pin = {NULL, "a fixed start",
                                "If the row's operation has to start just then", "pinned_at"};
static const column_kind pin_of_order = {NULL, "a fixed start",
                                         "A pin belongs in the row of one operation", NULL};
static const column_kind progress = {.what = "work in process, which needs --now"};
static const column_kind setup = {"setup changeover ", "a set-up",
                                  "If it is the time of each set-up", "setup_time"};

static const column_kind kinds[] = {
    {"operator operators worker workers employee labor labour crew staff skill skills ",
     "an operator", "If it names one of the shop file's 'resources'", "needs"},
    {"tool tools tooling fixture fixtures mold mould jig needs ", "a tool",
     "If it names one of the shop file's 'resources'", "needs"},
    {"queue queuing queueing liegezeit wartezeit ", "a queue time",
     "Queues follow from the schedule; a wait that must pass is the wait_after of the step before",
     NULL},
    {"lag wait waiting delay cooling drying curing cure dwell ", "a lag",
     "If it has to pass after the operation", "wait_after"},
    {"predecessor predecessors pred depends dependency dependencies after precedence prerequisite "
     "prerequisites ",
     "a predecessor", "If it names jobs, and not operations", "after"},
    {"successor successors parent assembly ", "a predecessor",
     "List each assembly's parts in a column 'after'", NULL},
    {"overlap transfer ", "an overlap", "If it is the pieces that move on together",
     "transfer_quantity"},
    {"teardown tear cleanup clean cleaning unload unloading abrüstzeit reinigung ",
     "a clean-up time", "Add it to the operation's time", NULL},
    {"efficiency eff oee utilisation utilization performance productivity availability "
     "leistungsgrad nutzungsgrad zeitgrad ",
     "an efficiency", "If the times have to be divided by it", "efficiency"},
    {"transport move travel transportzeit ", "a transport time",
     "Give it as the shop file's 'transport'", NULL},
    {"alt alternate alternative alternatives ", "further machines",
     "Give each machine a row of its own, or list them in one cell", NULL},
    {"capacity capacities kapazität parallel ", "a number of machines",
     "Give a work centre's machines in the shop file's 'groups'", NULL},
};

static const column_kind *kind_with(const char *word) {
    const column_kind *kind = kinds;
    while (!js_word_is_listed(word, kind->words)) {
        kind++;
    }
    return kind;
}

/* A status that is the same for all says nothing. */
static bool shows_progress(const js_heading *heading, js_column column) {
    const js_cell_counts *cells = &heading->cells;
    bool is_mixed = js_is_flag_column(heading)
                        ? cells->zeros < cells->filled
                        : cells->finished > 0 && cells->finished < cells->filled;
    return column == JS_COLUMN_STATUS ? is_mixed
                                      : column != JS_COLUMN_COUNT && column != JS_COLUMN_SCRAPPED;
}

static const column_kind *kind_of_moment(const js_heading *heading) {
    const js_title *title = &heading->title;
    bool has_dates = heading->cells.dates > 0;
    if (js_match_title(title, JS_COLUMN_PINNED) ||
        (has_dates && js_title_has_any(title, "pin pinned fixed frozen locked firm firmed "))) {
        return &pin;
    }
    if (js_match_title(title, JS_COLUMN_AVAILABLE) ||
        (has_dates && js_title_has_any(title, "available availability avail material materials "
                                              "earliest verfügbar "))) {
        return &earliest_start;
    }
    return NULL;
}

static const column_kind *kind_of(const js_heading *heading) {
    const js_title *title = &heading->title;
    js_progress_title found = js_progress_title_of(heading, false);
    if (js_title_has_any(title, "max maximum longest ") &&
        js_title_has_any(title, "lag wait waiting delay queue ")) {
        return &longest_wait;
    }
    if (kind_of_moment(heading)) {
        return kind_of_moment(heading);
    }
    if (js_says_pieces_per_cycle(title)) {
        return &per_cycle;
    }
    if (js_title_has_any(title, "machines resources workstations stations machine ") &&
        js_title_has_any(title, "of count qty quantity anzahl ") && !title->measure.timed) {
        return kind_with("capacity");
    }
    if (js_title_has_any(title, "per pro je base basis ") && heading->cells.numbers > 0 &&
        js_title_has_only(title, "per pro je base basis time run qty quantity units no of ")) {
        return &base;
    }
    bool is_label = js_title_has_any(title, "class category group grade type code ");
    for (size_t i = 0; i < JS_COUNT(kinds); i++) {
        if (js_title_has_any(title, kinds[i].words) &&
            !(is_label && &kinds[i] == kind_with("efficiency")) &&
            !(title->measure.timed && &kinds[i] == kind_with("labor"))) {
            return &kinds[i];
        }
    }
    if (js_title_has_any(title, setup.words) || js_match_title(title, JS_COLUMN_SETUP)) {
        bool is_flag = heading->cells.numbers == 0 && heading->cells.flags > 0;
        return is_flag ? NULL : &setup;
    }
    if (js_title_has_any(title, "started finished ") ||
        (found.is_sure && shows_progress(heading, found.column))) {
        return &progress;
    }
    return js_title_has_any(title, "qty quantity pieces pcs menge ") ||
                   js_match_title(title, JS_COLUMN_QUANTITY) >= JS_SYNONYM
               ? &quantity
               : NULL;
}

bool js_title_says_other(const js_heading *heading) {
    return kind_of(heading) != NULL;
}

/* Each mapping has to read that column rightly. */
static void advise_on_progress(const js_columns *columns, const js_heading *heading,
                               js_column column, js_text *warnings) {
    static const char *const holds[JS_COLUMN_COUNT] = {
        [JS_COLUMN_START] = "when each operation began",
        [JS_COLUMN_END] = "when each operation was finished",
        [JS_COLUMN_STATUS] = "whether each operation is finished",
        [JS_COLUMN_REMAINING] = "the time that each operation still needs",
        [JS_COLUMN_DONE] = "the pieces that each operation has made",
        [JS_COLUMN_LEFT] = "the pieces that each operation still has to make",
        [JS_COLUMN_PERCENT_DONE] = "how much of each operation is done",
        [JS_COLUMN_ORDER_STATUS] = "whether the order is finished",
        [JS_COLUMN_ORDER_DONE] = "the pieces that the order has made",
        [JS_COLUMN_QUANTITY] = "the pieces that are still to be made"};
    static const js_column of_order[JS_COLUMN_COUNT] = {[JS_COLUMN_STATUS] = JS_COLUMN_ORDER_STATUS,
                                                        [JS_COLUMN_DONE] = JS_COLUMN_ORDER_DONE,
                                                        [JS_COLUMN_LEFT] = JS_COLUMN_QUANTITY};
    js_flag_title own = js_title_in_flag(heading->text);
    js_column read_as = columns->layout == JS_ORDERS ? of_order[column] : column;
    if ((column == JS_COLUMN_STATUS && js_title_has_any(&heading->title, "not nicht ")) ||
        (column == JS_COLUMN_END && js_is_of_order(columns, heading))) {
        js_text_printf(warnings, "--where '%s=VALUE' keeps only the rows that are still open. ",
                       own.text);
    } else if (holds[read_as]) {
        js_text_printf(warnings, "If it says %s, add --columns '%s=%s'. ", holds[read_as],
                       js_column_name(read_as), own.text);
    }
    if (read_as == JS_COLUMN_LEFT &&
        js_title_has_only(&heading->title, "remaining rem left rest ")) {
        js_text_printf(warnings, "If it is a time, add --columns 'remaining_time=%s'. ", own.text);
    }
}

/* With --now. Beside a column that says the same, it does not matter. */
static bool warn_of_progress(const js_columns *columns, const js_heading *heading,
                             js_text *warnings) {
    const js_cell_counts *cells = &heading->cells;
    js_column column = js_progress_title_of(heading, columns->layout == JS_BOOKINGS).column;
    if (column == JS_COLUMN_COUNT && cells->statuses == cells->filled && cells->finished > 0 &&
        cells->finished < cells->filled) {
        column = JS_COLUMN_STATUS; /* whatever its title */
    }
    if (column == JS_COLUMN_COUNT || column == JS_COLUMN_SCRAPPED) {
        return false;
    }
    bool is_all_open = column == JS_COLUMN_STATUS && cells->statuses == cells->filled &&
                       cells->finished == 0 && columns->header.sampled_rows < JS_SAMPLED_ROWS;
    bool is_idle = column == JS_COLUMN_START && js_is_of_order(columns, heading);
    if (!js_has_column(columns, column) && !is_all_open && !is_idle && !columns->is_of_products) {
        js_list_name(warnings, 0, "the column ", heading->text);
        js_text_add(warnings, " looks like work in process, but is not read. ");
        advise_on_progress(columns, heading, column, warnings);
        js_text_printf(warnings, "--columns 'unread=%s' ends this warning\n",
                       js_title_in_flag(heading->text).text);
    }
    return true;
}

void js_warn_of_unread(const js_columns *columns, size_t position, js_text *warnings) {
    const js_heading *heading = &columns->header.headings[position];
    const js_cell_counts *cells = &heading->cells;
    const column_kind *kind = kind_of(heading);
    kind = kind == &pin && columns->layout == JS_ORDERS ? &pin_of_order : kind;
    bool is_used = cells->filled > cells->zeros || columns->header.sampled_rows >= JS_SAMPLED_ROWS;
    bool is_record = columns->layout == JS_EVENT_LOG && (kind == &quantity || kind == &progress);
    bool may_be_progress =
        !kind || kind == &progress || kind == &quantity || columns->layout == JS_BOOKINGS;
    if (!is_used || is_record ||
        (columns->has_now && may_be_progress && warn_of_progress(columns, heading, warnings))) {
        return;
    }
    if (!kind || columns->layout == JS_BOOKINGS ||
        (kind == &progress && (columns->has_now || columns->is_of_products))) {
        return;
    }
    js_flag_title own = js_title_in_flag(heading->text);
    bool is_whole = kind == &quantity && js_has_column(columns, JS_COLUMN_TIME) &&
                    !js_has_column(columns, JS_COLUMN_QUANTITY);
    js_list_name(warnings, 0, "the column ", heading->text);
    js_text_printf(warnings, " looks like %s, but is not read%s. ", kind->what,
                   is_whole ? ", so each time is for the whole operation" : "");
    if (kind->column) {
        js_text_printf(warnings, "%s, add --columns '%s=%s'. ", kind->advice, kind->column,
                       own.text);
    } else if (kind->advice && (kind != &quantity || is_whole)) {
        js_text_printf(warnings, "%s. ", kind->advice);
    }
    js_text_printf(warnings, "--columns 'unread=%s' ends this warning\n", own.text);
}
