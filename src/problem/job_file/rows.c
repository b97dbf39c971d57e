#include "problem/job_file/rows.h"

#include "base/memory.h"

#include <string.h>

static bool grow_facts(js_instance_rows *rows, js_column column, size_t had, size_t capacity) {
    js_fact *facts = realloc(rows->facts[column], js_max_size(capacity, 1) * sizeof *facts);
    if (facts) {
        rows->facts[column] = facts;
        memset(facts + had, 0, (rows->job_names.count - had) * sizeof *facts);
    }
    return facts != NULL;
}

bool js_rows_allow_facts(js_instance_rows *rows, js_column column, const char *path,
                         js_error *error) {
    if (rows->facts[column]) {
        return true;
    }
    rows->fact_paths[column] = path;
    return grow_facts(rows, column, 0, rows->fact_capacity) || js_out_of_memory(error);
}

bool js_rows_add_job(js_instance_rows *rows, const char *name, uint32_t *job, js_error *error) {
    size_t known = rows->job_names.count;
    size_t capacity = known < rows->fact_capacity ? rows->fact_capacity : 2 * known + 64;
    size_t number = 0;
    bool ok = true;
    for (js_column column = 0; capacity > rows->fact_capacity && column < JS_COLUMN_JOB; column++) {
        ok = ok && (!rows->facts[column] || grow_facts(rows, column, known, capacity));
    }
    if (!ok || !js_intern(&rows->job_names, name, strlen(name), &number)) {
        return js_out_of_memory(error);
    }
    rows->fact_capacity = capacity;
    for (js_column column = 0; number == known && column < JS_COLUMN_JOB; column++) {
        if (rows->facts[column]) {
            rows->facts[column][number] = (js_fact){0};
        }
    }
    *job = (uint32_t)number;
    return true;
}

bool js_facts_agree(const js_fact *a, const js_fact *b) {
    js_date first;
    js_date second;
    if (!a->is_date || !b->is_date) {
        return a->is_date == b->is_date && a->value == b->value;
    }
    return js_date_parse(a->text, &first) && js_date_parse(b->text, &second) &&
           memcmp(first.days, second.days, sizeof first.days) == 0 &&
           first.seconds == second.seconds && first.offset == second.offset;
}

bool js_check_row_count(size_t count, const char *path, size_t line, js_error *error) {
    return count <= JS_MAX_FILE_CANDIDATES ||
           JS_FAIL(error, JS_ERROR_TOO_LARGE,
                   "%s:%zu: a file of jobs may have %d candidates at most, which is the limit for "
                   "all machines of all operations of all jobs together",
                   path, line, JS_MAX_FILE_CANDIDATES);
}

bool js_rows_add(js_instance_rows *rows, js_candidate_row row, const char *machine,
                 js_error *error) {
    size_t number = row.machine;
    if (!js_check_row_count(rows->count + 1, rows->path, row.line, error)) {
        return false;
    }
    if ((machine && !js_intern(&rows->machine_names, machine, strlen(machine), &number)) ||
        !JS_RESERVE(rows->rows, rows->capacity, rows->count + 1)) {
        return js_out_of_memory(error);
    }
    row.machine = (uint32_t)number;
    rows->rows[rows->count++] = row;
    return true;
}

bool js_rows_add_extra(js_instance_rows *rows, js_candidate_row *row, js_row_extra extra,
                       js_error *error) {
    if (!JS_RESERVE(rows->extras, rows->extra_capacity, rows->extra_count + 1)) {
        return js_out_of_memory(error);
    }
    rows->extras[rows->extra_count++] = extra;
    row->extra = (uint32_t)rows->extra_count;
    return true;
}

uint32_t *js_rows_by_job(const js_instance_rows *rows, size_t **firsts, js_pool *pool,
                         js_error *error) {
    size_t jobs = rows->job_names.count;
    uint32_t *order = js_pool_array(pool, rows->count, sizeof *order, error);
    size_t *ends = *firsts = js_pool_array(pool, jobs + 2, sizeof *ends, error);
    if (!order || !ends) {
        return NULL;
    }
    for (size_t i = 0; i < rows->count; i++) {
        ends[rows->rows[i].job + 2]++;
    }
    for (size_t job = 2; job < jobs + 2; job++) {
        ends[job] += ends[job - 1];
    }
    for (size_t i = 0; i < rows->count; i++) {
        order[ends[rows->rows[i].job + 1]++] = (uint32_t)i;
    }
    return order;
}

void js_rows_destroy(js_instance_rows *rows) {
    js_interner *const names[] = {&rows->job_names, &rows->machine_names, &rows->family_names,
                                  &rows->texts,     &rows->steps,         &rows->left_out_orders};
    for (size_t i = 0; i < JS_COUNT(names); i++) {
        js_interner_destroy(names[i]);
    }
    for (size_t column = 0; column < JS_JOB_COLUMNS; column++) {
        free(rows->facts[column]);
    }
    free(rows->rows);
    free(rows->extras);
    free(rows->bookings);
    js_text_destroy(&rows->other_cells);
    free(rows->carried.tables[0].numbers);
    free(rows->carried.tables[1].numbers);
    js_interner_destroy(&rows->carried.texts);
    js_pool_destroy(&rows->pool);
    *rows = (js_instance_rows){0};
}

void js_note_spelling(js_instance_rows *rows, size_t *count, const char *what, const char *own,
                      const char *settled) {
    enum { MOST_NOTED = 5 };
    js_text *notes = &rows->findings->notes;
    if (strcmp(own, settled) != 0 && (*count)++ < MOST_NOTED) {
        js_text_printf(notes, "the %s ", what);
        js_list_name(notes, 0, "", own);
        js_list_name(notes, 0, " is taken as ", settled);
        js_text_add(notes,
                    ", which differs only in case or spaces; --names exact keeps them apart\n");
    }
}
