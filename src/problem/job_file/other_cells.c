#include "problem/job_file/other_cells.h"

#include "problem/job_file/duration.h"

#include <string.h>

#define VERSION_WORDS "version versions revision rev ver variant variante versión "
#define TIME_WORDS "time times duration hours hrs minutes mins dauer zeit "

#define NAMING_WORDS "id no nr num number name code key "
#define ROUTE_WORDS "routing route bom arbeitsplan "
#define ALTERNATIVE_WORDS "alt alternate alternative option candidate "
#define MACHINE_WORDS                                                                              \
    "machine maschine resource center centre workcenter workcentre station workstation equipment "
#define KEY_WORDS "id uuid guid key "

static js_other_kind kind_of_validity(const js_heading *heading) {
    const js_title *title = &heading->title;
    bool says_valid = js_title_has_any(title, "valid validity effective effectivity gültig ");
    if (js_title_has_any(title, "machine resource ")) {
        return JS_OTHER_UNKNOWN;
    }
    if (js_title_has_any(title, "expiry expires expired expiration ") ||
        (says_valid && js_title_has_any(title, "to until till thru through end bis "))) {
        return heading->cells.without_digits > 0 ? JS_OTHER_VALIDITY : JS_OTHER_EXPIRY;
    }
    return says_valid || js_title_has_any(title, "active obsolete status state ")
               ? JS_OTHER_VALIDITY
               : JS_OTHER_UNKNOWN;
}

static js_other_kind kind_of_version(const js_title *title) {
    bool says_alternative = js_title_has_any(title, ALTERNATIVE_WORDS);
    if (js_title_has_any(title, "program nc cnc drawing software tool machine operation op ")) {
        return JS_OTHER_UNKNOWN;
    }
    if (js_word_is_listed(title->joined, "groupcounter plangruppenzähler fertigungsversion ") ||
        (says_alternative && js_title_has_any(title, ROUTE_WORDS))) {
        return JS_OTHER_VERSION;
    }
    if (js_title_has_any(title, VERSION_WORDS)) {
        return js_title_has_only(title, VERSION_WORDS ROUTE_WORDS NAMING_WORDS
                                 "production prod process plan part item product ")
                   ? JS_OTHER_VERSION
                   : JS_OTHER_REVISION;
    }
    if (js_title_has_any(title, ROUTE_WORDS) &&
        js_title_has_only(title, ROUTE_WORDS NAMING_WORDS "type ")) {
        return JS_OTHER_ROUTE;
    }
    return says_alternative && js_title_has_only(title, ALTERNATIVE_WORDS NAMING_WORDS
                                                 "method process plan sequence path ")
               ? JS_OTHER_ALTERNATIVE
               : JS_OTHER_UNKNOWN;
}

/* What may well differ between the machines that can do one operation, even from job to job. */
static bool is_of_candidate(const js_heading *heading) {
    const js_title *title = &heading->title;
    js_column progress = js_progress_column_of(heading);
    return title->measure.timed || progress == JS_COLUMN_DONE || progress == JS_COLUMN_SCRAPPED ||
           progress == JS_COLUMN_PERCENT_DONE ||
           js_title_has_any(
               title, TIME_WORDS ALTERNATIVE_WORDS
               "tool tools tooling fixture operator operators worker skill setup "
               "program cost costs price rate energy power kwh co2 speed priority prio "
               "preference preferred primary default rank capacity max efficiency oee "
               "quality scrap yield unnamed ");
}

static js_other_kind kind_with_machine(const js_title *title) {
    if (js_title_has_any(title, "activity task phase usage ")) {
        return JS_OTHER_STEP;
    }
    if (js_title_has_any(title, "resource ") &&
        js_title_has_any(title, "type kind category class ")) {
        return JS_OTHER_RESOURCE_TYPE;
    }
    return js_title_has_only(title,
                             MACHINE_WORDS NAMING_WORDS "work description desc status state ")
               ? JS_OTHER_NOTHING
               : JS_OTHER_OF_MACHINE;
}

js_other_kind js_kind_beside_operations(const js_heading *heading) {
    const js_title *title = &heading->title;
    js_other_kind kind = kind_of_validity(heading);
    kind = kind != JS_OTHER_UNKNOWN ? kind : kind_of_version(title);
    if (kind != JS_OTHER_UNKNOWN) {
        return kind;
    }
    if (is_of_candidate(heading)) {
        return JS_OTHER_NOTHING;
    }
    if (js_title_has_any(title, "share portion fraction allocation anteil ") ||
        (js_title_has_any(title, "split lot ") && js_title_has_any(title, "% percent pct "))) {
        return JS_OTHER_SHARE;
    }
    if (js_title_has_any(title, MACHINE_WORDS)) {
        return kind_with_machine(title);
    }
    if (js_match_title(title, JS_COLUMN_QUANTITY) ||
        js_title_has_any(title, "qty quantity pieces pcs menge kg kgs lbs tons tonnes litres "
                                "liters metres meters volume ")) {
        return JS_OTHER_QUANTITY;
    }
    if (js_match_title(title, JS_COLUMN_PRODUCT) >= JS_SYNONYM ||
        js_word_is_listed(title->joined, "artikel teil teilenummer artikelnummer produkt produit "
                                         "producto pieza pièce ")) {
        return JS_OTHER_PRODUCT;
    }
    if (js_match_title(title, JS_COLUMN_PRODUCT) ||
        js_title_has_any(title, "part item product article component assembly subassembly asm "
                                "line position pos lot batch split serial suffix drawing ") ||
        (js_title_has_any(title, "sub child ") && js_title_has_any(title, "job order wo "))) {
        return JS_OTHER_PART;
    }
    if (js_title_has_any(title, "note notes comment comments remark remarks bemerkung department "
                                "dept location area plant site hall cell supplier vendor ")) {
        return JS_OTHER_REMARK;
    }
    if (js_match_title(title, JS_COLUMN_OPERATION) ||
        js_title_has_any(title, "operation op step task activity process ")) {
        return JS_OTHER_STEP;
    }
    return js_title_has_any(title, "manufacturer maker make brand hersteller group gruppe class "
                                   "category technology bay building floor room ")
               ? JS_OTHER_OF_MACHINE
               : JS_OTHER_UNKNOWN;
}

/* People's hours and the time of one cycle are not the machine's work, so they need more signs. */
static js_other_kind kind_beside_events(const js_heading *heading) {
    const js_title *title = &heading->title;
    const js_cell_counts *cells = &heading->cells;
    bool is_time = title->measure.timed || js_match_title(title, JS_COLUMN_TIME) ||
                   js_title_has_any(title, TIME_WORDS);
    if (2 * (cells->numbers + cells->clocks + cells->durations) <= cells->filled ||
        js_title_has_any(title, "down downtime idle wait waiting break breaks pause delay queue "
                                "setup changeover lead span elapsed late lateness tardiness slack "
                                "stop shift ") ||
        (!is_time &&
         js_title_has_any(title, "qty quantity pieces pcs id no number seq sequence step "
                                 "op % kg lbs tons kw kwh "))) {
        return JS_OTHER_NOTHING;
    }
    bool is_work = is_time || js_title_has_any(title, "work effort load aufwand vorgabe ");
    return is_work && title->measure.pieces == 0 &&
                   !js_title_has_any(title, "labor labour man operator crew cycle takt ")
               ? JS_OTHER_WORK
               : JS_OTHER_UNKNOWN;
}

/* Nothing but a "Start" and an "End" says that it is a log. */
static bool may_be_plan(const js_columns *columns) {
    return js_has_column(columns, JS_COLUMN_START) && js_has_column(columns, JS_COLUMN_END) &&
           !js_has_column(columns, JS_COLUMN_TIME) &&
           !js_title_has_any(&js_heading_of(columns, JS_COLUMN_START)->title,
                             "actual started timestamp ts stamp ") &&
           !(js_has_column(columns, JS_COLUMN_JOB) &&
             js_title_has_any(&js_heading_of(columns, JS_COLUMN_JOB)->title, "case "));
}

static js_other_kind kind_at(const js_columns *columns, size_t position) {
    const js_heading *heading = &columns->header.headings[position];
    js_column meaning = columns->meanings[position];
    bool is_empty = heading->cells.filled == 0 && columns->header.sampled_rows < JS_SAMPLED_ROWS;
    if (is_empty || heading->text[0] == '\0' ||
        (meaning != JS_COLUMN_COUNT && meaning != JS_COLUMN_QUANTITY)) {
        return JS_OTHER_NOTHING;
    }
    if (columns->layout == JS_EVENT_LOG) {
        return may_be_plan(columns) && meaning == JS_COLUMN_COUNT ? kind_beside_events(heading)
                                                                  : JS_OTHER_NOTHING;
    }
    return meaning == JS_COLUMN_QUANTITY ? JS_OTHER_QUANTITY : js_kind_beside_operations(heading);
}

/* A drawing's or a line's number may differ in each row too. */
static js_key_title as_key(const js_title *title, js_other_kind kind) {
    if (js_title_has_only(title,
                          KEY_WORDS "row record entry index idx no nr num number sr sl lfd ")) {
        return JS_ONLY_KEY;
    }
    bool is_vague = kind == JS_OTHER_UNKNOWN || kind == JS_OTHER_STEP || kind == JS_OTHER_ROUTE ||
                    js_title_has_any(title, "line ");
    return is_vague && js_title_has_any(title, KEY_WORDS) ? JS_PERHAPS_KEY : JS_NO_KEY;
}

static const char *title_for_flag(js_records *r, js_column column) {
    const char *title =
        js_has_column(&r->columns, column) ? js_heading_of(&r->columns, column)->text : "";
    return js_pool_string(&r->rows->pool, js_title_in_flag(title).text, r->error);
}

bool js_choose_other_columns(js_records *r) {
    js_instance_rows *rows = r->rows;
    const js_columns *columns = &r->columns;
    rows->may_be_plan = columns->layout == JS_EVENT_LOG && may_be_plan(columns);
    rows->steps_are_chosen =
        js_is_chosen(columns, JS_COLUMN_SEQUENCE) && js_is_chosen(columns, JS_COLUMN_OPERATION);
    rows->key_title = title_for_flag(r, r->key);
    rows->step_title = title_for_flag(
        r, js_has_column(columns, JS_COLUMN_SEQUENCE) ? JS_COLUMN_SEQUENCE : JS_COLUMN_OPERATION);
    rows->other_columns =
        js_pool_array(&rows->pool, columns->header.width, sizeof *rows->other_columns, r->error);
    bool ok = rows->key_title && rows->step_title && rows->other_columns;
    for (size_t i = 0; ok && i < columns->header.width; i++) {
        const js_heading *heading = &columns->header.headings[i];
        js_other_kind kind = kind_at(columns, i);
        if (kind != JS_OTHER_NOTHING) {
            js_other_column *own = &rows->other_columns[rows->other_column_count++];
            *own = (js_other_column){i, js_pool_string(&rows->pool, heading->text, r->error), kind,
                                     as_key(&heading->title, kind),
                                     columns->meanings[i] != JS_COLUMN_COUNT};
            ok = own->title != NULL;
        }
    }
    return ok;
}

bool js_keep_other_cells(js_records *r, uint32_t *cells) {
    js_instance_rows *rows = r->rows;
    js_text *kept = &rows->other_cells;
    size_t before = kept->length;
    for (size_t i = 0; i < rows->other_column_count; i++) {
        const char *cell = js_csv_field(&r->csv, rows->other_columns[i].position);
        bool is_word = cell[0] > '9' && cell[0] != 'N' && cell[0] != 'n';
        cell = !is_word && js_means_nothing(cell) ? "" : cell;
        js_text_add_bytes(kept, cell, strlen(cell) + 1);
    }
    rows->record_count++;
    size_t length = kept->length - before;
    if (length > 0 && before - r->last_other_cells == length &&
        memcmp(kept->data + r->last_other_cells, kept->data + before, length) == 0) {
        kept->length = before;
    } else {
        r->last_other_cells = before;
    }
    *cells = (uint32_t)r->last_other_cells;
    return js_text_check(kept, r->error) &&
           (r->last_other_cells <= UINT32_MAX || js_out_of_memory(r->error));
}
