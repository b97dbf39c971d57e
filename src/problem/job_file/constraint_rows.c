/* Gives an instance the needs, waits, overlap, sizes and assemblies of its rows. */
#include "base/memory.h"
#include "problem/instance/waits.h"
#include "problem/job_file/sorted_rows.h"

#include <string.h>

static bool drop_small_machines(js_sorted_rows *s, js_error *error) {
    js_instance_rows *file = s->file;
    js_candidate_row *kept = file->rows;
    for (js_candidate_row *row = file->rows; row < file->rows + file->count;) {
        const js_candidate_row *before = kept;
        double size = js_fact_or(file, JS_COLUMN_SIZE, s->job_at[row->job], 1);
        for (const js_candidate_row *past = js_operation_end(file, row); row < past; row++) {
            double capacity = s->shop->machines[row->machine].capacity;
            if (capacity == 0 || size <= capacity || js_is_outside(file, row)) {
                *kept++ = *row;
            }
        }
        if (kept == before) {
            return JS_FAIL_INPUT(
                error, "%s:%u: job '%.64s' has the size %g, and so never fits into '%.64s'",
                file->path, row[-1].line, js_name_at(s, row[-1].job), size,
                js_interner_key(&s->shop->machine_names, row[-1].machine));
        }
    }
    file->count = (size_t)(kept - file->rows);
    return true;
}

bool js_check_constraints(js_sorted_rows *s, js_error *error) {
    const js_instance_rows *file = s->file;
    for (size_t i = 0; file->extras && i < file->count; i++) {
        const js_row_extra *extra = js_extra_of(file, &file->rows[i]);
        js_attributes own = js_row_attributes(file, &file->rows[i]);
        s->features |= js_attribute_features(&own) & JS_HAS_CONSTRAINTS;
        s->features |= extra->needs[0] || extra->needs[1] ? JS_HAS_RESOURCES : 0;
    }
    for (size_t job = 0; file->facts[JS_COLUMN_AFTER] && job < file->job_names.count; job++) {
        s->features |= js_fact_of(file, JS_COLUMN_AFTER, job) ? JS_HAS_ASSEMBLIES : 0;
    }
    return !(s->shop->features & JS_HAS_BATCHES) || drop_small_machines(s, error);
}

static bool read_needs(js_sorted_rows *s, const js_candidate_row *row, js_needs *needs,
                       js_error *error) {
    const js_row_extra *extra = js_extra_of(s->file, row);
    bool ok = true;
    for (size_t i = 0; ok && i < JS_COUNT(extra->needs); i++) {
        ok = extra->needs[i] == 0 ||
             js_needs_parse(needs, s->shop, js_interner_key(&s->file->texts, extra->needs[i] - 1),
                            i == 1, error);
    }
    const uint32_t key[] = {row->machine, extra->needs[0], extra->needs[1]};
    size_t known = s->met_needs.count;
    size_t number = 0;
    return (ok && (needs->count == 0 ||
                   ((js_intern(&s->met_needs, (const char *)key, sizeof key, &number) ||
                     js_out_of_memory(error)) &&
                    (number < known || js_check_needs(s->shop, row->machine, *needs, error))))) ||
           JS_FAIL_WITHIN(error, "%s:%u", s->file->path, row->line);
}

bool js_take_operation_numbers(const js_instance_rows *file, const js_candidate_row *row,
                               js_attributes *known, js_error *error) {
    js_attributes given = js_row_attributes(file, row);
    JS_EACH_ATTRIBUTE(a) {
        if (!js_is_number_of(a, JS_OF_OPERATION)) {
            continue;
        }
        if (JS_ATTRIBUTE_INDEX(a) != JS_QUANTITY && js_is_given(&given, a) &&
            js_is_given(known, a) && JS_VALUE(&given, a) != JS_VALUE(known, a)) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: %s differs from that of this operation on another machine",
                                 file->path, row->line, a->column);
        }
        JS_VALUE(known, a) = fmax(JS_VALUE(known, a), JS_VALUE(&given, a));
    }
    return true;
}

bool js_constrain_operation(js_sorted_rows *s, js_instance *instance, const js_candidate_row *rows,
                            size_t count, js_error *error) {
    const js_instance_rows *file = s->file;
    js_constraints *c = instance->constraints;
    js_attributes known = js_no_attributes();
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = read_needs(s, &rows[i], &c->needs[instance->candidate_count - count + i], error) &&
             js_take_operation_numbers(file, &rows[i], &known, error);
    }
    js_operation_constraints *own = &c->operations[instance->operation_count - 1];
    *own = known.constraints;
    own->quantity = own->quantity > 0
                        ? own->quantity
                        : js_fact_or(file, JS_COLUMN_QUANTITY, s->job_at[rows->job], 0);
    own->pinned_line = js_extra_of(file, rows)->pinned.line;
    own->is_started = js_extra_of(file, rows)->constraints.is_started;
    own->started_at = js_extra_of(file, rows)->constraints.started_at;
    return ok && (own->transfer == 0 || own->quantity > 0 ||
                  JS_FAIL_INPUT(error, "%s:%u: a transfer_quantity needs the job's 'quantity'",
                                file->path, rows->line));
}

typedef struct {
    js_sorted_rows *s;
    js_instance *instance;
    js_name_index alike;
    js_error *error;
} linker;

/* A program that keeps a column with gaps as decimals writes the job 7 as 7.0. */
static size_t find_job(linker *l, const char *name) {
    size_t length = strlen(name);
    size_t job = js_interner_find(&l->s->file->job_names, name, length);
    job = job == JS_NOT_FOUND ? js_name_index_find(&l->alike, name) : job;
    return job == JS_NOT_FOUND && length > 2 && strcmp(name + length - 2, ".0") == 0
               ? js_interner_find(&l->s->file->job_names, name, length - 2)
               : job;
}

static bool link_part(linker *l, uint32_t job, const char *name) {
    const js_sorted_rows *s = l->s;
    js_constraints *c = l->instance->constraints;
    size_t found = find_job(l, name);
    if (found == JS_NOT_FOUND) {
        return name[0] == '\0' || strcmp(name, "0") == 0 ||
               JS_FAULT(s->file, l->error,
                        "%s:%u: job '%.64s' comes after '%.64s', but there is no such job",
                        s->file->fact_paths[JS_COLUMN_AFTER],
                        s->file->facts[JS_COLUMN_AFTER][job].line,
                        js_interner_key(&s->file->job_names, job), name);
    }
    uint32_t assembly = s->in_instance[s->place_of[job]];
    uint32_t part = s->in_instance[s->place_of[found]];
    if (assembly == 0 || (s->progress && s->progress[s->place_of[job]].has_begun)) {
        return true;
    }
    if (part == 0) {
        c->jobs[assembly - 1].ready = fmax(c->jobs[assembly - 1].ready,
                                           s->progress ? s->progress[s->place_of[found]].ready : 0);
        return true;
    }
    c->jobs[part - 1].due = js_fact_or(s->file, JS_COLUMN_DUE, found, INFINITY);
    return js_instance_add_part(l->instance, assembly - 1, part - 1, l->error);
}

static bool link_parts(linker *l, uint32_t job, const char *cell) {
    if (find_job(l, cell) != JS_NOT_FOUND) {
        return link_part(l, job, cell);
    }
    const char *marks = strpbrk(cell, ";|\r\n") ? ";|\r\n" : ",+";
    marks = strpbrk(cell, marks) ? marks : " ";
    bool ok = true;
    while (ok && *cell) {
        cell += strspn(cell, " ['\"");
        size_t length = strcspn(cell, marks);
        size_t trimmed = length;
        while (trimmed > 0 && strchr(" ]'\"", cell[trimmed - 1])) {
            trimmed--;
        }
        ok = link_part(l, job, js_path_format("%.*s", (int)trimmed, cell).text);
        cell += length + (cell[length] != '\0');
    }
    return ok;
}

static bool pass_due_dates(js_sorted_rows *s, js_instance *instance, js_error *error) {
    uint32_t *work = js_pool_array(&s->scratch, 2 * instance->job_count, sizeof *work, error);
    uint32_t in_cycle = 0;
    if (!work || js_instance_pass_due_dates(instance, work, &in_cycle)) {
        return work != NULL;
    }
    const char *name = instance->job_names[in_cycle];
    size_t job = js_interner_find(&s->file->job_names, name, strlen(name));
    return JS_FAIL_INPUT(
        error,
        "%s:%u: 'after' makes a cycle: job '%.64s' waits for itself, directly or through others",
        s->file->fact_paths[JS_COLUMN_AFTER], s->file->facts[JS_COLUMN_AFTER][job].line, name);
}

static void note_without_effect(const js_sorted_rows *s, const js_instance *instance) {
    const js_constraints *c = instance->constraints;
    size_t waits = 0;
    for (size_t job = 0; job < instance->job_count; job++) {
        size_t last = instance->jobs[job + 1].first_operation - 1;
        waits += c->jobs[job].first_as_part == 0 && !js_lag_counts(instance, last) &&
                 js_takes_time(js_wait_of(&c->operations[last]));
    }
    if (waits > 0) {
        js_text_printf(&s->file->findings->notes,
                       "%zu jobs have a wait after their last operation, which does not put off "
                       "their completion. An outside step does: give it a row of its own, or read "
                       "the column with --columns outside_after=TITLE\n",
                       waits);
    }
    if (s->features & JS_HAS_OVERLAP && s->shop->features & JS_HAS_BATCHES) {
        js_text_add(
            &s->file->findings->notes,
            "a job enters and leaves a batch machine whole, whatever its transfer_quantity\n");
    }
}

bool js_link_assemblies(js_sorted_rows *s, js_instance *instance, js_error *error) {
    const js_instance_rows *file = s->file;
    linker l = {s, instance, {.likeness = js_read_options_likeness(file->reading)}, error};
    bool has_parts = s->features & JS_HAS_ASSEMBLIES;
    bool ok = true;
    if (has_parts) {
        js_name_index_add_all(&l.alike, &file->job_names);
    }
    for (size_t place = 0; ok && has_parts && place < file->job_names.count; place++) {
        size_t text = (size_t)js_fact_or(file, JS_COLUMN_AFTER, s->job_at[place], 0);
        ok = text == 0 || link_parts(&l, s->job_at[place], js_interner_key(&file->texts, text - 1));
    }
    note_without_effect(s, instance);
    return js_name_index_finish(&l.alike, error) && ok &&
           (!has_parts || pass_due_dates(s, instance, error)) &&
           (file->findings->fault_count == 0 ||
            JS_FAIL(error, JS_ERROR_LISTED, "%s has faults", file->path));
}
