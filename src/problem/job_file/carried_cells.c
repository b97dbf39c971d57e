/* Chooses the columns that an instance carries, and gives each operation its cells. */
#include "base/memory.h"
#include "problem/job_file/records.h"
#include "problem/job_file/sorted_rows.h"

#include <string.h>

#define ITEM_WORDS                                                                                 \
    "item part product material article sku pn artikel teil produkt produit producto "
#define TEXT_WORDS                                                                                 \
    "description descr desc text bezeichnung beschreibung kurztext désignation descripción "
#define CUSTOMER_WORDS "customer client cust kunde kunden cliente "
#define NAMING_WORDS "id no nr num number name code ref reference nummer "

static js_carried_kind kind_of_title(const js_title *title) {
    if (js_title_has_any(title, CUSTOMER_WORDS) ||
        js_word_is_listed(title->joined, "soldto soldtoparty shipto kundenname kundennummer ")) {
        return js_title_has_any(title, "date due priority weight class ") ? JS_CARRIES_NOTHING
                                                                          : JS_CARRIES_CUSTOMER;
    }
    if (js_title_has_any(title, TEXT_WORDS) ||
        js_word_is_listed(title->joined, "artikelbezeichnung materialkurztext operationname opname "
                                         "taskname stepname ")) {
        return js_title_has_any(title,
                                "machine resource center centre workcenter workcentre status ")
                   ? JS_CARRIES_NOTHING
                   : JS_CARRIES_DESCRIPTION;
    }
    if ((js_title_has_any(title, ITEM_WORDS) &&
         js_title_has_only(title, ITEM_WORDS NAMING_WORDS)) ||
        js_word_is_listed(title->joined, "artikelnummer teilenummer materialnummer partno partnum "
                                         "partnumber itemno itemid itemnumber ")) {
        return JS_CARRIES_ITEM;
    }
    return js_match_title(title, JS_COLUMN_QUANTITY) &&
                   !js_word_is_listed(title->joined, "amount count units ")
               ? JS_CARRIES_QUANTITY
               : JS_CARRIES_NOTHING;
}

/* A list shows the job, the step and the machine anyway. */
static js_carried_kind kind_at(const js_records *r, size_t position) {
    const js_heading *heading = &r->columns.header.headings[position];
    js_column meaning = r->columns.meanings[position];
    if (heading->chosen == JS_COLUMN_QUANTITY || meaning == JS_COLUMN_QUANTITY) {
        return JS_CARRIES_QUANTITY;
    }
    if (heading->chosen == JS_COLUMN_PRODUCT || meaning == JS_COLUMN_PRODUCT) {
        return JS_CARRIES_ITEM;
    }
    return meaning == JS_COLUMN_COUNT || meaning == JS_COLUMN_UNREAD || meaning == JS_COLUMN_FAMILY
               ? kind_of_title(&heading->title)
               : JS_CARRIES_NOTHING;
}

static bool keep_text(js_carried_cells *c, const char *text, uint32_t *number, js_error *error) {
    static const char ellipsis[] = "\u2026";
    char cut[JS_LONGEST_CARRIED + 1];
    size_t length = strnlen(text, sizeof cut);
    if (length > JS_LONGEST_CARRIED) {
        length = sizeof cut - sizeof ellipsis;
        while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
            length--;
        }
        memcpy(cut, text, length);
        memcpy(cut + length, ellipsis, sizeof ellipsis);
        length += sizeof ellipsis - 1;
        text = cut;
    }
    size_t found = 0;
    bool ok = js_intern(&c->texts, text, length, &found) || js_out_of_memory(error);
    *number = (uint32_t)found;
    return ok;
}

bool js_choose_carried_columns(js_records *r) {
    js_carried_cells *c = &r->rows->carried;
    bool is_of_orders = r->columns.layout == JS_ORDERS;
    js_carried_table *table = &c->tables[is_of_orders];
    uint32_t empty = 0;
    bool ok = keep_text(c, "", &empty, r->error);
    table->width = 1;
    for (size_t i = 0; ok && !r->rows->reading->carries_nothing && i < r->columns.header.width &&
                       table->width <= JS_MOST_CARRIED;
         i++) {
        const js_heading *heading = &r->columns.header.headings[i];
        js_carried_kind kind = kind_at(r, i);
        bool joins_routing =
            !is_of_orders && r->rows->has_orders && i == r->columns.positions[r->key];
        if (kind != JS_CARRIES_NOTHING && !joins_routing) {
            js_carried_column *own = &c->columns[c->count++];
            *own = (js_carried_column){kind,
                                       0,
                                       i,
                                       table->width++,
                                       is_of_orders,
                                       kind != JS_CARRIES_DESCRIPTION ||
                                           js_is_in_first_rows_only(&r->columns, heading)};
            ok = keep_text(c, heading->text, &own->title, r->error);
        }
    }
    return ok;
}

bool js_carry_record(js_records *r) {
    js_carried_cells *c = &r->rows->carried;
    bool is_of_orders = r->columns.layout == JS_ORDERS;
    js_carried_table *table = &c->tables[is_of_orders];
    if (table->width < 2) {
        return true;
    }
    if (!JS_RESERVE(table->numbers, table->capacity, (table->count + 1) * table->width)) {
        return js_out_of_memory(r->error);
    }
    uint32_t *record = table->numbers + table->count++ * table->width;
    *record = (uint32_t)r->csv.line;
    bool ok = true;
    for (const js_carried_column *own = c->columns; ok && own < c->columns + c->count; own++) {
        ok = own->is_of_orders != is_of_orders ||
             keep_text(c, js_csv_field(&r->csv, own->position), &record[own->place], r->error);
    }
    return ok;
}

static int by_line(const void *first, const void *second) {
    return JS_ORDER(*(const uint32_t *)first, *(const uint32_t *)second, 0);
}

static uint32_t cell_in_line(const js_carried_cells *c, const js_carried_column *column,
                             uint32_t line) {
    const js_carried_table *table = &c->tables[column->is_of_orders];
    const uint32_t *record = table->count > 0 ? bsearch(&line, table->numbers, table->count,
                                                        table->width * sizeof line, by_line)
                                              : NULL;
    return record ? record[column->place] : 0;
}

/* `line` is the first of the job's operations. */
static uint32_t cell_of_job(const js_sorted_rows *s, const js_carried_column *column,
                            uint32_t place, uint32_t line) {
    const js_carried_cells *c = &s->file->carried;
    const js_fact *own_row = js_fact_of(s->file, JS_COLUMN_FIRST_ROW, s->job_at[place]);
    uint32_t cell = own_row && own_row->is_of_order == column->is_of_orders
                        ? cell_in_line(c, column, own_row->line)
                        : 0;
    return cell == 0 && column->is_of_job && !column->is_of_orders ? cell_in_line(c, column, line)
                                                                   : cell;
}

bool js_gather_carried_cells(js_sorted_rows *s, js_error *error) {
    const js_instance_rows *file = s->file;
    const js_carried_cells *c = &file->carried;
    if (c->count == 0) {
        return true;
    }
    s->job_cells =
        js_pool_array(&s->scratch, file->job_names.count * c->count, sizeof *s->job_cells, error);
    const js_candidate_row *end = file->rows + file->count;
    for (const js_candidate_row *row = file->rows; s->job_cells && row < end;) {
        uint32_t place = row->job;
        uint32_t line = UINT32_MAX;
        for (; row < end && row->job == place; row++) {
            line = row->line < line ? row->line : line;
        }
        for (size_t i = 0; i < c->count; i++) {
            s->job_cells[place * c->count + i] = cell_of_job(s, &c->columns[i], place, line);
        }
    }
    return s->job_cells != NULL;
}

/* One for each operation. */
static void list_cells(const js_sorted_rows *s, size_t column, uint32_t *cells) {
    const js_instance_rows *file = s->file;
    const js_carried_cells *c = &file->carried;
    for (js_candidate_row *row = file->rows; row < file->rows + file->count; cells++) {
        uint32_t of_job = s->job_cells[row->job * c->count + column];
        *cells = 0;
        for (const js_candidate_row *past = js_operation_end(file, row); row < past; row++) {
            if (*cells == 0 && !c->columns[column].is_of_orders) {
                *cells = cell_in_line(c, &c->columns[column], row->line);
            }
        }
        *cells = *cells != 0 ? *cells : of_job;
    }
}

typedef struct {
    uint32_t *cells; /* column by column */
    size_t operations;
    const js_carried_column *columns[JS_MOST_CARRIED];
    size_t count;
} selection;

/* Both tables may have the same column. */
static void keep_if_telling(selection *chosen, const js_carried_column *column) {
    const uint32_t *own = chosen->cells + chosen->count * chosen->operations;
    bool tells = false;
    for (size_t at = 0; at < chosen->operations; at++) {
        tells |= own[at] != 0;
    }
    for (size_t i = 0; i < chosen->count; i++) {
        tells &= chosen->columns[i]->title != column->title ||
                 memcmp(chosen->cells + i * chosen->operations, own,
                        chosen->operations * sizeof *own) != 0;
    }
    chosen->columns[chosen->count] = column;
    chosen->count += tells;
}

static bool copy_to_instance(const js_sorted_rows *s, const selection *chosen,
                             js_instance *instance, js_error *error) {
    const js_interner *texts = &s->file->carried.texts;
    js_pool *pool = &s->shop->pool;
    js_carried *carried = js_pool_array(pool, 1, sizeof *carried, error);
    if (!carried) {
        return false;
    }
    carried->count = chosen->count;
    carried->texts = (const char **)js_pool_array(pool, texts->count, sizeof(char *), error);
    carried->cells =
        js_pool_array(pool, chosen->count * chosen->operations, sizeof(uint32_t), error);
    bool ok = carried->texts && carried->cells;
    for (size_t i = 0; ok && i < texts->count; i++) {
        ok = (carried->texts[i] = js_pool_string(pool, js_interner_key(texts, i), error)) != NULL;
    }
    for (size_t i = 0; ok && i < chosen->count; i++) {
        carried->titles[i] = carried->texts[chosen->columns[i]->title];
        carried->kinds[i] = chosen->columns[i]->kind;
        for (size_t at = 0; at < chosen->operations; at++) {
            carried->cells[at * chosen->count + i] = chosen->cells[i * chosen->operations + at];
        }
    }
    instance->carried = carried;
    return ok;
}

bool js_give_carried_cells(const js_sorted_rows *s, js_instance *instance, js_error *error) {
    const js_carried_cells *c = &s->file->carried;
    if (c->count == 0) {
        return true;
    }
    selection chosen = {
        js_allocate(js_min_size(c->count, JS_MOST_CARRIED) * instance->operation_count,
                    sizeof(uint32_t), error),
        instance->operation_count, .count = 0};
    for (js_carried_kind kind = 0; chosen.cells && kind < JS_CARRIES_NOTHING; kind++) {
        for (size_t i = 0; i < c->count && chosen.count < JS_MOST_CARRIED; i++) {
            if (c->columns[i].kind == kind) {
                list_cells(s, i, chosen.cells + chosen.count * chosen.operations);
                keep_if_telling(&chosen, &c->columns[i]);
            }
        }
    }
    bool ok = chosen.cells && (chosen.count == 0 || copy_to_instance(s, &chosen, instance, error));
    free(chosen.cells);
    return ok;
}
