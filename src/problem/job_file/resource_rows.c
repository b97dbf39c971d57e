/* Exports name an operator where machines stand: in a row of its own, or as "Lathe+Operator". */
#include "base/memory.h"
#include "problem/job_file/stages.h"

#include <string.h>

typedef struct {
    const char *needs; /* each has a + before it */
    uint32_t machine;  /* among the names that are left, or JS_NO_MACHINE */
} cell;

typedef struct {
    const char *needs;
    const js_candidate_row *resource_row; /* its last */
    bool has_machine;
} operation;

typedef struct {
    js_instance_rows *rows;
    js_pool scratch;
    js_interner machines;
    cell *cells;
    operation *operations;
    uint32_t *operation_of; /* each row */
    js_error *error;
} splitter;

static bool split_cell(splitter *s, js_name_index *resources, const char *text, cell *own) {
    js_text parts[2] = {0}; /* the machine, and the needs */
    js_path copy = js_path_format("%s", text);
    char *rest = NULL;
    for (char *part = strtok_r(copy.text, "+", &rest); part; part = strtok_r(NULL, "+", &rest)) {
        bool is_resource = js_name_index_find(resources, part) != JS_NOT_FOUND;
        part += strspn(part, " ");
        size_t length = strlen(part);
        while (length > 0 && part[length - 1] == ' ') {
            length--;
        }
        js_text_printf(&parts[is_resource], "%s%.*s", is_resource || parts[0].length > 0 ? "+" : "",
                       (int)length, part);
    }
    const char *machine = parts[1].length > 0 ? js_text_string(&parts[0]) : text;
    size_t number = JS_NO_MACHINE;
    own->needs = js_pool_string(&s->scratch, js_text_string(&parts[1]), s->error);
    bool ok = own->needs && !parts[0].failed && !parts[1].failed &&
              (machine[0] == '\0' || js_intern(&s->machines, machine, strlen(machine), &number));
    own->machine = (uint32_t)number;
    js_text_destroy(&parts[0]);
    js_text_destroy(&parts[1]);
    return ok || js_out_of_memory(s->error);
}

/* Without steps, a resource's row belongs to the machine's row above it. */
static bool gather_operations(splitter *s) {
    const js_instance_rows *rows = s->rows;
    js_interner keys = {0};
    bool has_steps = rows->steps.count > 1 || js_interner_key(&rows->steps, 0)[0] != '\0' ||
                     rows->steps.keys[0].length > 1;
    bool ok = true;
    for (size_t i = 0, number = 0, line = 0; ok && i < rows->count; i++) {
        const js_candidate_row *row = &rows->rows[i];
        const cell *own = &s->cells[row->machine];
        line = own->machine != JS_NO_MACHINE ? row->line : line;
        const size_t key[] = {row->job, has_steps ? row->step : line};
        ok = js_intern(&keys, (const char *)key, sizeof key, &number) || js_out_of_memory(s->error);
        operation *o = &s->operations[s->operation_of[i] = (uint32_t)number];
        o->has_machine |= own->machine != JS_NO_MACHINE;
        if (ok && own->machine == JS_NO_MACHINE) {
            o->resource_row = row;
            o->needs = js_pool_string(
                &s->scratch, js_path_format("%s%s", o->needs ? o->needs : "", own->needs).text,
                s->error);
            ok = o->needs != NULL;
        }
    }
    js_interner_destroy(&keys);
    return ok;
}

static bool add_needs(splitter *s, js_candidate_row *row, const operation *o) {
    js_instance_rows *rows = s->rows;
    js_row_extra extra = *js_extra_of(rows, row);
    extra.constraints = js_row_attributes(rows, row).constraints;
    if (o->resource_row) {
        const js_row_extra *other = js_extra_of(rows, o->resource_row);
        extra.available = extra.available.text ? extra.available : other->available;
        extra.pinned = extra.pinned.text ? extra.pinned : other->pinned;
    }
    js_path all = js_path_format(
        "%s%s%s", extra.needs[0] ? js_interner_key(&rows->texts, extra.needs[0] - 1) : "",
        s->cells[row->machine].needs, o->needs ? o->needs : "");
    size_t number = 0;
    if (all.text[0] == '\0') {
        return true;
    }
    bool ok =
        js_intern(&rows->texts, all.text, strlen(all.text), &number) || js_out_of_memory(s->error);
    extra.needs[0] = (uint32_t)number + 1;
    return ok && js_rows_add_extra(rows, row, extra, s->error);
}

static bool check_operations(const splitter *s) {
    js_instance_rows *rows = s->rows;
    bool has_warned = false;
    for (size_t i = 0; i < rows->count; i++) {
        const operation *o = &s->operations[s->operation_of[i]];
        if (!o->has_machine &&
            !JS_FAULT(rows, s->error,
                      "%s:%u: this operation has the resource '%.64s' but no machine; give it a "
                      "place such as a bench",
                      rows->path, rows->rows[i].line, s->cells[rows->rows[i].machine].needs + 1)) {
            return false;
        }
        if (!has_warned && o->resource_row && o->resource_row->time != rows->rows[i].time) {
            has_warned = true;
            js_text_printf(
                &rows->findings->warnings,
                "a resource is held for its machine's whole time, though lines %u and %u give them "
                "different times; 'setup_needs' holds one for the set-up only\n",
                rows->rows[i].line, o->resource_row->line);
        }
    }
    return true;
}

static bool rewrite_rows(splitter *s) {
    js_instance_rows *rows = s->rows;
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        js_candidate_row row = rows->rows[i];
        if (s->cells[row.machine].machine != JS_NO_MACHINE) {
            if (!add_needs(s, &row, &s->operations[s->operation_of[i]])) {
                return false;
            }
            row.machine = s->cells[row.machine].machine;
            rows->rows[kept++] = row;
        }
    }
    rows->count = kept;
    js_interner old = rows->machine_names;
    rows->machine_names = s->machines;
    s->machines = old;
    return true;
}

bool js_take_resources_from_machines(js_instance_rows *rows, js_error *error) {
    if (!js_json_has(rows->outline->object, "resources") || rows->count == 0) {
        return true;
    }
    splitter s = {.rows = rows, .error = error};
    js_interner names = {0};
    js_name_index resources = {.likeness = js_read_options_likeness(rows->reading)};
    s.cells = js_pool_array(&s.scratch, rows->machine_names.count, sizeof *s.cells, error);
    s.operations = js_pool_array(&s.scratch, rows->count, sizeof *s.operations, error);
    s.operation_of = js_pool_array(&s.scratch, rows->count, sizeof *s.operation_of, error);
    bool ok = s.cells && s.operations && s.operation_of &&
              (js_shop_resource_names(rows->outline, &names) || js_out_of_memory(error));
    js_name_index_add_all(&resources, &names);
    bool is_used = false;
    for (size_t i = 0; ok && i < rows->machine_names.count; i++) {
        ok = split_cell(&s, &resources, js_interner_key(&rows->machine_names, i), &s.cells[i]);
        is_used |= ok && s.cells[i].needs[0] != '\0';
    }
    ok = js_name_index_finish(&resources, error) && ok &&
         (!is_used || (gather_operations(&s) && check_operations(&s) && rewrite_rows(&s)));
    js_interner_destroy(&names);
    js_interner_destroy(&s.machines);
    js_pool_destroy(&s.scratch);
    return ok;
}
