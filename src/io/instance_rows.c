#include "io/instance_rows.h"

#include "base/memory.h"
#include "base/words.h"

#include <string.h>

/* Names in their final order. `jobs` is NULL for machines. */
typedef struct {
    const js_interner *names;
    const js_job_row *jobs;
    uint32_t *by_place; /* the number in `names` at each place */
    uint32_t *place_of;
} ordering;

typedef struct {
    js_instance_rows *file;
    ordering jobs;
    ordering machines;
    uint32_t zero_line; /* a line with an operation 0, or 0 if there is none */
    js_candidate *candidates;
} assembly;

/* Of every job's operations: 1, or 0 if the file counts from there. */
static uint32_t first_number(const assembly *a) {
    return a->zero_line > 0 ? 0 : 1;
}

static int compare_names(const void *first, const void *second, void *context) {
    const ordering *order = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    if (order->jobs && order->jobs[a].release != order->jobs[b].release) {
        return order->jobs[a].release < order->jobs[b].release ? -1 : 1;
    }
    return js_natural_compare(js_interner_key(order->names, a), js_interner_key(order->names, b));
}

static bool put_in_order(ordering *order) {
    size_t count = order->names->count;
    order->by_place = js_array(count, sizeof(uint32_t));
    order->place_of = js_array(count, sizeof(uint32_t));
    if (!order->by_place || !order->place_of) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        order->by_place[i] = i;
    }
    qsort_r(order->by_place, count, sizeof(uint32_t), compare_names, order);
    for (uint32_t i = 0; i < count; i++) {
        order->place_of[order->by_place[i]] = i;
    }
    return true;
}

static const char *name_at(const ordering *order, size_t place) {
    return js_interner_key(order->names, order->by_place[place]);
}

static int compare_rows(const void *first, const void *second) {
    const js_candidate_row *a = first;
    const js_candidate_row *b = second;
    const uint32_t keys[][2] = {{a->job, b->job},
                                {a->operation, b->operation},
                                {a->machine, b->machine},
                                {a->line, b->line}};
    for (size_t i = 0; i < JS_COUNT(keys); i++) {
        if (keys[i][0] != keys[i][1]) {
            return keys[i][0] < keys[i][1] ? -1 : 1;
        }
    }
    return 0;
}

static void sort_rows(assembly *a) {
    js_instance_rows *file = a->file;
    for (js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        row->job = a->jobs.place_of[row->job];
        row->machine = a->machines.place_of[row->machine];
        if (row->operation == 0 && a->zero_line == 0) {
            a->zero_line = row->line;
        }
    }
    qsort(file->rows, file->count, sizeof *file->rows, compare_rows);
}

static bool same_operation(const js_candidate_row *a, const js_candidate_row *b) {
    return a->job == b->job && a->operation == b->operation;
}

/* Checks each sorted row against the one before, and counts the operations. */
static bool check_rows(const assembly *a, size_t *operations, js_error *error) {
    const js_instance_rows *file = a->file;
    for (const js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        const char *job = name_at(&a->jobs, row->job);
        bool same_job = row > file->rows && row[-1].job == row->job;
        if (same_job && same_operation(row, row - 1)) {
            if (row->machine == row[-1].machine) {
                return JS_FAIL_INPUT(error,
                                     "%s:%u: operation %u of job '%.64s' is already on machine "
                                     "'%.64s' in line %u",
                                     file->path, row->line, row->operation, job,
                                     name_at(&a->machines, row->machine), row[-1].line);
            }
            continue;
        }
        uint32_t expected = same_job ? row[-1].operation + 1 : first_number(a);
        if (expected == 0 && row->operation == 1) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: operations count from 0 here, but job '%.64s' starts at 1 "
                                 "in line %u; number all jobs alike",
                                 file->path, a->zero_line, job, row->line);
        }
        if (row->operation != expected) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: job '%.64s' has operation %u but no operation %u; a job's "
                                 "operations are numbered without a gap",
                                 file->path, row->line, job, row->operation, expected);
        }
        ++*operations;
    }
    return true;
}

static void add_jobs(const assembly *a, js_instance *instance) {
    const js_candidate_row *end = a->file->rows + a->file->count;
    size_t count = 0;
    for (const js_candidate_row *row = a->file->rows; row < end; row++) {
        a->candidates[count++] = (js_candidate){row->time, row->machine};
        if (row + 1 == end || !same_operation(row, row + 1)) {
            js_instance_add_operation(instance, a->candidates, count);
            count = 0;
        }
        if (row + 1 == end || row[1].job != row->job) {
            const js_job_row *job = &a->file->jobs[a->jobs.by_place[row->job]];
            js_instance_end_job(instance, job->release, job->due, job->weight);
        }
    }
}

static bool copy_names(const ordering *order, char ***names) {
    *names = (char **)js_array(order->names->count, sizeof(char *));
    bool ok = *names != NULL;
    for (size_t i = 0; ok && i < order->names->count; i++) {
        (*names)[i] = strdup(name_at(order, i));
        ok = (*names)[i] != NULL;
    }
    return ok;
}

static js_instance *build(assembly *a, js_error *error) {
    js_instance_capacity capacity = {a->machines.names->count, a->jobs.names->count, 0,
                                     a->file->count};
    sort_rows(a);
    js_instance *instance =
        check_rows(a, &capacity.operations, error) ? js_instance_create(capacity, error) : NULL;
    if (!instance) {
        return NULL;
    }
    add_jobs(a, instance);
    instance->first_operation_number = first_number(a);
    if (!copy_names(&a->jobs, &instance->job_names) ||
        !copy_names(&a->machines, &instance->machine_names)) {
        js_out_of_memory(error);
        js_instance_destroy(instance);
        return NULL;
    }
    return instance;
}

js_instance *js_instance_rows_assemble(js_instance_rows *rows, js_error *error) {
    assembly a = {.file = rows,
                  .jobs = {.names = &rows->job_names, .jobs = rows->jobs},
                  .machines = {.names = &rows->machine_names},
                  .candidates = js_array(rows->machine_names.count, sizeof(js_candidate))};
    js_instance *instance = NULL;
    if (a.candidates && put_in_order(&a.jobs) && put_in_order(&a.machines)) {
        instance = build(&a, error);
    } else {
        js_out_of_memory(error);
    }
    free(a.candidates);
    free(a.jobs.by_place);
    free(a.jobs.place_of);
    free(a.machines.by_place);
    free(a.machines.place_of);
    return instance;
}

void js_instance_rows_destroy(js_instance_rows *rows) {
    js_interner_destroy(&rows->job_names);
    js_interner_destroy(&rows->machine_names);
    free(rows->jobs);
    free(rows->rows);
    *rows = (js_instance_rows){0};
}
