#include "problem/job_file/other_cells.h"

#include "problem/job_file/duration.h"

#include <string.h>

#define VERSION_WORDS "version versions revision rev ver variant variante versión "
#define TIME_WORDS "time times duration hours hrs minutes mins dauer zeit "

static bool says_version(const js_title *title) {
    return !js_title_has_any(title, "program nc cnc drawing software tool machine operation op ") &&
           (js_title_has_any(title, VERSION_WORDS) ||
            (js_title_has_any(title, "routing route bom ") &&
             js_title_has_any(title, "alternative alternate alt ")) ||
            js_word_is_listed(title->joined, "groupcounter plangruppenzähler fertigungsversion "));
}

/* What may well differ between the machines that can do one operation. */
static bool is_of_machine(const js_title *title) {
    return title->measure.timed ||
           js_title_has_any(title, TIME_WORDS
                            "machine maschine resource center centre workcenter workcentre station "
                            "workstation equipment tool tools tooling fixture operator operators "
                            "worker skill setup program cost costs price rate energy power speed "
                            "priority prio preference preferred primary default rank alt alternate "
                            "alternative option candidate capacity efficiency quality unnamed ");
}

static js_other_kind kind_beside_operations(const js_title *title) {
    if (js_title_has_any(title, "valid effective active obsolete status state gültig ") &&
        !js_title_has_any(title, "machine resource ")) {
        return JS_OTHER_VALIDITY;
    }
    if (says_version(title)) {
        return JS_OTHER_VERSION;
    }
    if (is_of_machine(title)) {
        return JS_OTHER_NOTHING;
    }
    if (js_match_title(title, JS_COLUMN_QUANTITY) ||
        js_title_has_any(title, "qty quantity pieces pcs menge ")) {
        return JS_OTHER_QUANTITY;
    }
    if (js_match_title(title, JS_COLUMN_PRODUCT) >= JS_SYNONYM ||
        js_word_is_listed(title->joined, "artikel teil teilenummer artikelnummer produkt produit "
                                         "producto pieza pièce ")) {
        return JS_OTHER_PRODUCT;
    }
    if (js_match_title(title, JS_COLUMN_PRODUCT) ||
        js_title_has_any(title, "part item product article component assembly subassembly asm "
                                "line position pos lot split serial suffix drawing ")) {
        return JS_OTHER_PART;
    }
    if (js_title_has_any(title, "note notes comment comments remark remarks bemerkung department "
                                "dept location area plant site hall cell supplier vendor ")) {
        return JS_OTHER_REMARK;
    }
    return js_match_title(title, JS_COLUMN_OPERATION) ||
                   js_title_has_any(title, "operation op step task activity process ")
               ? JS_OTHER_STEP
               : JS_OTHER_UNKNOWN;
}

static js_other_kind kind_beside_events(const js_heading *heading) {
    const js_title *title = &heading->title;
    const js_cell_counts *cells = &heading->cells;
    if (2 * (cells->numbers + cells->clocks + cells->durations) <= cells->filled ||
        js_title_has_any(title,
                         "down downtime idle wait waiting break breaks pause delay queue "
                         "setup changeover lead span elapsed late lateness tardiness slack "
                         "stop qty quantity pieces pcs id no number seq sequence step op ")) {
        return JS_OTHER_NOTHING;
    }
    return title->measure.timed || js_match_title(title, JS_COLUMN_TIME) ||
                   js_title_has_any(title, TIME_WORDS "work effort load aufwand vorgabe ")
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
    return meaning == JS_COLUMN_QUANTITY ? JS_OTHER_QUANTITY
                                         : kind_beside_operations(&heading->title);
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
            *own = (js_other_column){
                i, js_pool_string(&rows->pool, heading->text, r->error), kind,
                .is_read = columns->meanings[i] != JS_COLUMN_COUNT,
                .may_count_rows = kind != JS_OTHER_PRODUCT && kind != JS_OTHER_QUANTITY &&
                                  js_title_has_any(&heading->title, "id uuid guid key row line "
                                                                    "index no nr number record ")};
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
        cell = cell[0] > '9' && cell[0] != 'N' && cell[0] != 'n' ? cell
               : js_means_nothing(cell)                          ? ""
                                                                 : cell;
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
