#include "base/memory.h"
#include "base/words.h"
#include "problem/job_file/job_names.h"
#include "problem/job_file/stages.h"

#include <string.h>

typedef struct {
    js_instance_rows *file;
    js_shop *shop;
    js_pool scratch;
    uint32_t *job_at; /* the number in the file of the job at each place */
    uint32_t *place_of;
    uint32_t zero_line;     /* a line with an operation 0, or 0 if there is none */
    bool counts_in_ones;    /* there is an operation 1, so a gap is a lost row */
    uint32_t *users;        /* for each low step number, the rows that have it */
    uint32_t last_steps[2]; /* the two highest that jobs end with */

    uint32_t *families; /* the shop's number for each of the file's */

    js_features features;
    js_candidate *candidates;
} assembly;

static int compare_jobs(const void *first, const void *second, void *context) {
    const js_instance_rows *file = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(js_fact_or(file, JS_COLUMN_RELEASE, a, 0),
                    js_fact_or(file, JS_COLUMN_RELEASE, b, 0),
                    js_natural_compare(js_interner_key(&file->job_names, a),
                                       js_interner_key(&file->job_names, b)));
}

/* Sums of whole numbers, halves and the like are exact as they are. */
static void check_exact(assembly *a, double time) {
    if (a->file->timeline.unit > 0 && 1024 * time != floor(1024 * time)) {
        a->features |= JS_HAS_INEXACT_TIMES;
    }
}

static void order_jobs(assembly *a) {
    size_t count = a->file->job_names.count;
    for (uint32_t i = 0; i < count; i++) {
        a->features |= js_fact_or(a->file, JS_COLUMN_URGENT, i, 0) != 0 ? JS_HAS_URGENT_JOBS : 0;
        a->features |= js_fact_of(a->file, JS_COLUMN_CANCELLED, i) ? JS_HAS_CANCELLATIONS : 0;
        check_exact(a, js_fact_or(a->file, JS_COLUMN_RELEASE, i, 0));
        a->job_at[i] = i;
    }
    qsort_r(a->job_at, count, sizeof(uint32_t), compare_jobs, a->file);
    for (uint32_t i = 0; i < count; i++) {
        a->place_of[a->job_at[i]] = i;
    }
}

static const char *job_name(const assembly *a, size_t place) {
    return js_interner_key(&a->file->job_names, a->job_at[place]);
}

/* Gives rows the shop's machine numbers. A group's row is repeated for each of its machines. */
static bool place_on_machines(assembly *a, js_error *error) {
    js_instance_rows *file = a->file;
    size_t names = file->machine_names.count;
    js_machine_list *lists = js_pool_array(&a->scratch, names, sizeof *lists, error);
    uint32_t *singles = js_pool_array(&a->scratch, names, sizeof *singles, error);
    size_t given = file->count;
    for (size_t i = 0; lists && singles && i < given; i++) {
        js_candidate_row row = file->rows[i];
        js_machine_list *list = &lists[row.machine];
        if (list->count == 0 &&
            !js_shop_find(a->shop, js_interner_key(&file->machine_names, row.machine),
                          &singles[row.machine], list, error)) {
            js_error_prefix(error, "%s:%u", file->path, row.line);
            if (!js_list_fault(file->findings, error)) {
                return false;
            }
            file->rows[i].machine = JS_NO_MACHINE;
            continue;
        }
        if (!JS_RESERVE(file->rows, file->capacity, file->count + list->count - 1)) {
            return js_out_of_memory(error);
        }
        for (size_t k = 0; k < list->count; k++) {
            row.machine = list->machines[k];
            file->rows[k == 0 ? i : file->count++] = row;
        }
    }
    return lists && singles;
}

static int compare_rows(const void *first, const void *second) {
    const js_candidate_row *a = first;
    const js_candidate_row *b = second;
    int within_operation = JS_ORDER(a->machine, b->machine, JS_ORDER(a->line, b->line, 0));
    return JS_ORDER(a->job, b->job, JS_ORDER(a->operation, b->operation, within_operation));
}

static void sort_rows(assembly *a) {
    js_instance_rows *file = a->file;
    for (js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        row->job = a->place_of[row->job];
        if (row->operation == 0 && a->zero_line == 0) {
            a->zero_line = row->line;
        }
        a->counts_in_ones = a->counts_in_ones || row->operation == 1;
        a->users[js_min_size(row->operation, JS_MAX_JOB_OPERATIONS)]++;
        check_exact(a, row->time);
        a->features |= row->detail.setup > 0 ? JS_HAS_SETUPS : 0;
        a->features |= isnan(row->detail.actual) ? 0 : JS_HAS_ACTUAL_TIMES;
    }
    qsort(file->rows, file->count, sizeof *file->rows, compare_rows);
    for (const js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        if (row + 1 == file->rows + file->count || row[1].job != row->job) {
            uint32_t *lower = &a->last_steps[a->last_steps[1] < a->last_steps[0]];
            *lower = row->operation > *lower ? row->operation : *lower;
        }
    }
}

static bool same_operation(const js_candidate_row *a, const js_candidate_row *b) {
    return a->job == b->job && a->operation == b->operation;
}

/* A number that no job has, though several go past it, is a step that was retired. */
static uint32_t next_in_use(const assembly *a, uint32_t number) {
    while (number < JS_MAX_JOB_OPERATIONS && a->users[number] == 0 && number < a->last_steps[0] &&
           number < a->last_steps[1]) {
        number++;
    }
    return number;
}

/* `before` is the job's row before, or NULL. */
static bool check_number(const assembly *a, const js_candidate_row *row,
                         const js_candidate_row *before, js_error *error) {
    js_instance_rows *file = a->file;
    const char *job = job_name(a, row->job);
    uint32_t expected = next_in_use(a, before ? before->operation + 1 : a->zero_line == 0);
    if (file->allows_gaps || !a->counts_in_ones || row->operation == expected) {
        return true;
    }
    if (expected == 0 && row->operation == 1) {
        return JS_FAULT(file, error,
                        "%s:%u: operations count from 0 here, but job '%.64s' starts at 1 in "
                        "line %u; number all jobs alike",
                        file->path, a->zero_line, job, row->line);
    }
    return JS_FAULT(file, error,
                    "%s:%u: job '%.64s' has operation %u but no operation %u. If no row is lost, "
                    "--columns sequence=TITLE takes the numbers just as an order",
                    file->path, row->line, job, row->operation, expected);
}

/* Checks each sorted row against the one before, and counts the operations. */
static bool check_rows(const assembly *a, size_t *operations, js_error *error) {
    js_instance_rows *file = a->file;
    uint32_t earlier = 0;
    for (const js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        bool same_job = row > file->rows && row[-1].job == row->job;
        if (!same_job || !same_operation(row, row - 1)) {
            earlier = same_job ? earlier + 1 : 0;
            ++*operations;
            if (earlier == JS_MAX_JOB_OPERATIONS) {
                return JS_FAIL_INPUT(error, "%s:%u: a job may have %d operations at most",
                                     file->path, row->line, JS_MAX_JOB_OPERATIONS);
            }
            if (!check_number(a, row, same_job ? row - 1 : NULL, error)) {
                return false;
            }
        } else if (
            row->machine == row[-1].machine && row->machine != JS_NO_MACHINE &&
            !JS_FAULT(file, error,
                      "%s:%u: operation %u of job '%.64s' is already on machine '%.64s' in line %u",
                      file->path, row->line, row->operation, job_name(a, row->job),
                      js_interner_key(&a->shop->machine_names, row->machine), row[-1].line)) {
            return false;
        }
    }
    return file->findings->fault_count == 0 ||
           JS_FAIL(error, JS_ERROR_LISTED, "%s has faults", file->path);
}

/* A history has the actual time on one machine. The others would have been as far off plan. */
static void describe_candidates(js_instance *instance, const js_candidate_row *rows, size_t count) {
    double planned = 0;
    double actual = 0;
    for (size_t i = 0; i < count; i++) {
        planned += isnan(rows[i].detail.actual) ? 0 : rows[i].time;
        actual += isnan(rows[i].detail.actual) ? 0 : rows[i].detail.actual;
    }
    for (size_t i = 0; i < count; i++) {
        js_candidate_detail detail = rows[i].detail;
        if (isnan(detail.actual) && planned > 0) {
            detail.actual = fmin(rows[i].time * actual / planned, JS_MAX_TIME);
        }
        instance->candidate_details[instance->candidate_count - count + i] = detail;
    }
}

static bool end_job(const assembly *a, js_instance *instance, uint32_t place, double work,
                    js_error *error) {
    const js_instance_rows *file = a->file;
    uint32_t job = a->job_at[place];
    double release = js_fact_or(file, JS_COLUMN_RELEASE, job, 0);
    char *name = instance->job_names[instance->job_count] = strdup(job_name(a, place));
    js_instance_end_job(instance, release,
                        js_fact_or(file, JS_COLUMN_DUE, job, release + JS_DEFAULT_ALLOWANCE * work),
                        js_fact_or(file, JS_COLUMN_WEIGHT, job, 1));
    if (instance->job_details) {
        js_instance_describe_job(
            instance,
            (js_job_detail){js_fact_or(file, JS_COLUMN_CANCELLED, job, INFINITY),
                            a->families[(size_t)js_fact_or(file, JS_COLUMN_FAMILY, job, 0)],
                            js_fact_or(file, JS_COLUMN_URGENT, job, 0) != 0});
    }
    return name || js_out_of_memory(error);
}

/* The shop keeps each step's label once. */
static bool keep_labels(const assembly *a, js_instance *instance, size_t operations,
                        js_error *error) {
    const js_instance_rows *file = a->file;
    js_pool *pool = &a->shop->pool;
    instance->operation_labels =
        (const char **)js_pool_array(pool, operations, sizeof(char *), error);
    bool ok = instance->operation_labels != NULL;
    for (size_t step = 0; ok && step < file->steps.count; step++) {
        ok = (file->labels[step] = js_pool_string(pool, file->labels[step], error)) != NULL;
    }
    return ok;
}

/* A family that is spelt in two ways would silently get the wrong set-ups. */
static void note_unused_setups(const assembly *a) {
    const js_instance_rows *file = a->file;
    js_text *notes = &file->findings->notes;
    if (a->shop->features & JS_HAS_SETUPS && file->family_names.count == 0) {
        js_text_add(notes, "no job has a 'family', so the shop's set-ups never apply\n");
        return;
    }
    for (uint32_t family = 1; family <= a->shop->tabled_families; family++) {
        size_t user = 1;
        while (user <= file->family_names.count && a->families[user] != family) {
            user++;
        }
        if (user > file->family_names.count) {
            js_list_name(notes, 0, "the shop has set-ups for the family ",
                         js_shop_family_name(a->shop, family));
            js_text_add(notes, ", which no job has\n");
            return;
        }
    }
}

static bool add_jobs(const assembly *a, js_instance *instance, js_error *error) {
    const js_candidate_row *end = a->file->rows + a->file->count;
    size_t count = 0;
    double work = 0;
    bool ok = true;
    for (const js_candidate_row *row = a->file->rows; ok && row < end; row++) {
        a->candidates[count++] = (js_candidate){row->time, row->machine};
        if (row + 1 == end || !same_operation(row, row + 1)) {
            instance->operation_numbers[instance->operation_count] = row->operation;
            if (a->file->labels) {
                instance->operation_labels[instance->operation_count] = a->file->labels[row->step];
            }
            work += js_instance_add_operation(instance, a->candidates, count);
            if (instance->job_details) {
                describe_candidates(instance, row + 1 - count, count);
            }
            count = 0;
        }
        if (row + 1 == end || row[1].job != row->job) {
            ok = end_job(a, instance, row->job, work, error);
            work = 0;
        }
    }
    return ok;
}

static js_instance *build(assembly *a, js_error *error) {
    js_instance_capacity capacity = {a->shop->machine_names.count, a->file->job_names.count, 0,
                                     a->file->count};
    note_unused_setups(a);
    order_jobs(a);
    sort_rows(a);
    js_instance *instance =
        check_rows(a, &capacity.operations, error) ? js_instance_create(capacity, error) : NULL;
    if (!instance) {
        return NULL;
    }
    instance->shop = a->shop;
    instance->features = a->features | a->shop->features;
    instance->job_names = (char **)js_array(capacity.jobs, sizeof(char *));
    instance->operation_numbers = js_array(capacity.operations, sizeof(uint32_t));
    bool detailed = instance->features || a->file->family_names.count > 0;
    if (!((instance->job_names && instance->operation_numbers) || js_out_of_memory(error)) ||
        (detailed && !js_instance_allow_details(instance, capacity, error)) ||
        (a->file->labels && !keep_labels(a, instance, capacity.operations, error)) ||
        !add_jobs(a, instance, error)) {
        js_instance_destroy(instance);
        return NULL;
    }
    instance->limits.measured_jobs = instance->job_count;
    instance->own_shop = a->shop;
    return instance;
}

js_instance *js_rows_assemble(js_instance_rows *rows, js_shop *shop, js_error *error) {
    assembly a = {.file = rows, .shop = shop};
    size_t jobs = rows->job_names.count;
    a.job_at = js_pool_array(&a.scratch, jobs, sizeof *a.job_at, error);
    a.place_of = js_pool_array(&a.scratch, jobs, sizeof *a.place_of, error);
    a.candidates =
        js_pool_array(&a.scratch, shop->machine_names.count, sizeof *a.candidates, error);
    a.users = js_pool_array(&a.scratch, JS_MAX_JOB_OPERATIONS + 1, sizeof *a.users, error);
    a.families = js_families_in_shop(rows, shop, error);
    js_instance *instance = a.job_at && a.place_of && a.candidates && a.users && a.families &&
                                    place_on_machines(&a, error)
                                ? build(&a, error)
                                : NULL;
    js_pool_destroy(&a.scratch);
    if (!instance) {
        js_shop_destroy(shop);
    }
    return instance;
}
