/* Warns of a column that is not read, but seems to change a schedule. Each warning advises only
 * what reads that kind of column rightly. */
#include "base/memory.h"
#include "problem/job_file/columns.h"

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
static const column_kind quantity = {
    NULL, "a quantity", "If the times are for each piece, --columns time_per_piece=TITLE says so",
    NULL};
static const column_kind progress = {.what = "work in process, which needs --now"};
static const column_kind other_progress = {.what = "work in process"};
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

static bool tells_of_progress(const js_heading *heading, js_column column) {
    const js_cell_counts *cells = &heading->cells;
    bool is_mixed = js_is_flag_column(heading)
                        ? cells->zeros < cells->filled
                        : cells->finished > 0 && cells->finished < cells->filled;
    return column == JS_COLUMN_STATUS ? is_mixed : column != JS_COLUMN_COUNT;
}

static const column_kind *kind_of(const js_heading *heading, bool has_now) {
    const js_title *title = &heading->title;
    js_column of_progress = js_progress_column_of(heading);
    if (js_title_has_any(title, "max maximum longest ") &&
        js_title_has_any(title, "lag wait waiting delay queue ")) {
        return &longest_wait;
    }
    if (js_says_pieces_per_cycle(title)) {
        return &per_cycle;
    }
    if (js_title_has_any(title, "machines resources workstations stations machine ") &&
        js_title_has_any(title, "of count qty quantity anzahl ") && !title->measure.timed) {
        return kind_with("capacity");
    }
    for (size_t i = 0; i < JS_COUNT(kinds); i++) {
        if (js_title_has_any(title, kinds[i].words)) {
            return &kinds[i];
        }
    }
    if (js_title_has_any(title, setup.words) || js_match_title(title, JS_COLUMN_SETUP)) {
        return &setup;
    }
    if (js_title_has_any(title, "started finished ") ||
        (of_progress != JS_COLUMN_SCRAPPED && tells_of_progress(heading, of_progress))) {
        return has_now ? &other_progress : &progress;
    }
    return js_title_has_any(title, "qty quantity pieces pcs menge ") ||
                   js_match_title(title, JS_COLUMN_QUANTITY) >= JS_SYNONYM
               ? &quantity
               : NULL;
}

bool js_title_says_other(const js_heading *heading) {
    return kind_of(heading, false) != NULL;
}

void js_warn_of_unread(const js_columns *columns, size_t position, js_text *warnings) {
    const js_heading *heading = &columns->header.headings[position];
    const js_cell_counts *cells = &heading->cells;
    const column_kind *kind = kind_of(heading, columns->has_now);
    bool is_used = cells->filled > cells->zeros || columns->header.sampled_rows >= JS_SAMPLED_ROWS;
    bool is_record = columns->layout == JS_EVENT_LOG && (kind == &quantity || kind == &progress);
    if (!kind || !is_used || is_record || columns->layout == JS_BOOKINGS) {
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
