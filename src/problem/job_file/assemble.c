#include "base/memory.h"
#include "base/words.h"
#include "problem/instance/waits.h"
#include "problem/job_file/job_names.h"
#include "problem/job_file/stages.h"

#include "problem/job_file/sorted_rows.h"
#include <string.h>

typedef struct {
    js_sorted_rows s;
    uint32_t zero_line;     /* a line with an operation 0, or 0 if there is none */
    bool counts_in_ones;    /* there is an operation 1, so a gap is a lost row */
    uint32_t *users;        /* for each low step number, the rows that have it */
    uint32_t last_steps[2]; /* the two highest that jobs end with */

    uint32_t *families; /* the shop's number for each of the file's */

    js_candidate *candidates;
} builder;

static int compare_jobs(const void *first, const void *second, void *context) {
    const js_instance_rows *file = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    return JS_ORDER(js_fact_or(file, JS_COLUMN_RELEASE, a, 0),
                    js_fact_or(file, JS_COLUMN_RELEASE, b, 0),
                    js_natural_compare(js_interner_key(&file->job_names, a),
                                       js_interner_key(&file->job_names, b)));
}

static void order_jobs(builder *a) {
    size_t count = a->s.file->job_names.count;
    for (uint32_t i = 0; i < count; i++) {
        a->s.features |=
            js_fact_or(a->s.file, JS_COLUMN_URGENT, i, 0) != 0 ? JS_HAS_URGENT_JOBS : 0;
        a->s.features |= js_fact_of(a->s.file, JS_COLUMN_CANCELLED, i) ? JS_HAS_CANCELLATIONS : 0;
        js_check_exact(&a->s, js_fact_or(a->s.file, JS_COLUMN_RELEASE, i, 0));
        a->s.job_at[i] = i;
    }
    qsort_r(a->s.job_at, count, sizeof(uint32_t), compare_jobs, a->s.file);
    for (uint32_t i = 0; i < count; i++) {
        a->s.place_of[a->s.job_at[i]] = i;
    }
}

/* Gives rows the shop's machine numbers. A group's row is repeated for each of its machines. */
static bool place_on_machines(builder *a, js_error *error) {
    js_instance_rows *file = a->s.file;
    size_t names = file->machine_names.count;
    js_machine_list *lists = js_pool_array(&a->s.scratch, names, sizeof *lists, error);
    uint32_t *singles = js_pool_array(&a->s.scratch, names, sizeof *singles, error);
    size_t given = file->count;
    size_t count = 0;
    bool ok = lists && singles;
    for (const js_candidate_row *row = file->rows; ok && row < file->rows + given; row++) {
        js_machine_list *list = &lists[row->machine];
        if (list->count == 0 && !js_is_outside(file, row) &&
            !js_shop_find(a->s.shop, js_interner_key(&file->machine_names, row->machine),
                          &singles[row->machine], list, error)) {
            js_error_prefix(error, "%s:%u", file->path, row->line);
            ok = js_list_fault(file->findings, error);
        }
        count += js_max_size(list->count, 1);
        ok = ok && js_check_row_count(count, file->path, row->line, error);
    }
    ok = ok && (JS_RESERVE(file->rows, file->capacity, count) || js_out_of_memory(error));
    for (size_t i = 0; ok && i < given; i++) {
        js_candidate_row row = file->rows[i];
        js_machine_list list = lists[row.machine];
        file->rows[i].machine = JS_NO_MACHINE; /* for an outside step, or a listed fault */
        for (size_t k = 0; k < list.count; k++) {
            row.machine = list.machines[k];
            file->rows[k == 0 ? i : file->count++] = row;
        }
    }
    return ok;
}

static int compare_rows(const void *first, const void *second) {
    const js_candidate_row *a = first;
    const js_candidate_row *b = second;
    int within_operation = JS_ORDER(a->machine, b->machine, JS_ORDER(a->line, b->line, 0));
    return JS_ORDER(a->job, b->job, JS_ORDER(a->operation, b->operation, within_operation));
}

static void sort_rows(builder *a) {
    js_instance_rows *file = a->s.file;
    for (js_candidate_row *row = file->rows; row < file->rows + file->count; row++) {
        row->job = a->s.place_of[row->job];
        if (row->operation == 0 && a->zero_line == 0) {
            a->zero_line = row->line;
        }
        a->counts_in_ones = a->counts_in_ones || row->operation == 1;
        a->users[js_min_size(row->operation, JS_MAX_JOB_OPERATIONS)]++;
        js_check_exact(&a->s, row->time);
        js_attributes own = js_row_attributes(file, row);
        JS_EACH_ATTRIBUTE_UNROLLED(attribute) {
            if (js_is_operation_duration(attribute) && JS_VALUE(&own, attribute) > 0) {
                js_check_exact(&a->s, JS_VALUE(&own, attribute));
            }
        }
        /* Constraints count only in the work that is left at --now. */
        a->s.features |= js_attribute_features(&own) & ~(js_features)JS_HAS_CONSTRAINTS;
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
static uint32_t next_in_use(const builder *a, uint32_t number) {
    while (number < JS_MAX_JOB_OPERATIONS && a->users[number] == 0 && number < a->last_steps[0] &&
           number < a->last_steps[1]) {
        number++;
    }
    return number;
}

/* `before` is the job's row before, or NULL. */
static bool check_number(const builder *a, const js_candidate_row *row,
                         const js_candidate_row *before, js_error *error) {
    js_instance_rows *file = a->s.file;
    const char *job = js_name_at(&a->s, row->job);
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
static bool check_rows(const builder *a, size_t *operations, js_error *error) {
    js_instance_rows *file = a->s.file;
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
                      file->path, row->line, row->operation, js_name_at(&a->s, row->job),
                      js_interner_key(&a->s.shop->machine_names, row->machine), row[-1].line)) {
            return false;
        }
    }
    return file->findings->fault_count == 0 ||
           JS_FAIL(error, JS_ERROR_LISTED, "%s has faults", file->path);
}

static bool share_family(const builder *a, js_candidate_row *first, const js_candidate_row *past,
                         js_error *error) {
    uint32_t family = 0;
    bool matters = (a->s.features | a->s.shop->features) & (JS_HAS_SETUPS | JS_HAS_BATCHES);
    for (const js_candidate_row *row = first; row < past; row++) {
        uint32_t own = a->families[row->family];
        if (matters && own != 0 && family != 0 && own != family) {
            return JS_FAIL_INPUT(
                error,
                "%s:%u: this operation has the family '%.64s' here, but '%.64s' on another machine",
                a->s.file->path, row->line, js_shop_family_name(a->s.shop, own),
                js_shop_family_name(a->s.shop, family));
        }
        family = family != 0 ? family : own;
    }
    while (first < past) {
        first++->family = family;
    }
    return true;
}

/* An operation without a family has its job's, unless the job's operations have several. */
static bool settle_families(const builder *a, js_error *error) {
    js_instance_rows *file = a->s.file;
    js_candidate_row *end = file->rows + file->count;
    bool has_warned = false;
    for (js_candidate_row *first = file->rows, *row = first;
         file->family_names.count > 0 && first < end;) {
        uint32_t seen = 0;
        bool has_several = false;
        for (js_candidate_row *past = NULL; row < end && row->job == first->job; row = past) {
            past = js_operation_end(file, row);
            if (!share_family(a, row, past, error)) {
                return false;
            }
            has_several |= seen != 0 && row->family != 0 && row->family != seen;
            seen = row->family != 0 ? row->family : seen;
        }
        uint32_t of_job =
            a->families[(size_t)js_fact_or(file, JS_COLUMN_FAMILY, a->s.job_at[first->job], 0)];
        for (; first < row; first++) {
            if (first->family == 0 && !has_several && seen != 0 && first->detail.setup > 0 &&
                !file->has_child_rows && !has_warned) {
                has_warned = true;
                js_text_printf(&file->findings->warnings, "line %u has a set-up and no family",
                               first->line);
                js_list_name(&file->findings->warnings, 0, ", so it gets its job's family ",
                             js_shop_family_name(a->s.shop, seen));
                js_text_add(&file->findings->warnings,
                            ", and needs no set-up after another job of that family. If the family "
                            "is that of one operation only, give the others their own\n");
            }
            first->family = first->family == 0 && !has_several ? of_job : first->family;
        }
    }
    return true;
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
            detail.actual = rows[i].time * actual / planned;
        }
        instance->candidate_details[instance->candidate_count - count + i] = detail;
    }
    instance->families[instance->operation_count - 1] = rows->family;
}

/* For the operation that was just added. A long time beside a short one may just mean "not here".
 */
static bool check_times(const builder *a, const js_instance *instance, const js_candidate_row *rows,
                        size_t count, js_error *error) {
    size_t first = instance->candidate_count - count;
    bool can_end = false;
    for (size_t i = 0; i < count; i++) {
        js_attributes own = js_attributes_of(instance, instance->operation_count - 1, first + i);
        double time = js_later(isnan(own.detail.actual) ? 0 : own.detail.actual, rows[i].time);
        if (time > JS_MAX_TIME) {
            return JS_FAIL_INPUT(error,
                                 "%s:%u: for job '%.64s' this time comes to %g, and a time may be "
                                 "1e15 at most",
                                 a->s.file->path, rows[i].line, js_name_at(&a->s, rows->job), time);
        }
        can_end = can_end || js_check_can_end(a->s.shop, rows[i].machine, own.needs,
                                              own.detail.setup + time, error);
    }
    return can_end || JS_FAIL_WITHIN(error, "%s:%u: job '%.64s'", a->s.file->path,
                                     rows[count - 1].line, js_name_at(&a->s, rows->job));
}

static bool end_job(const builder *a, js_instance *instance, uint32_t place, double work,
                    js_error *error) {
    const js_instance_rows *file = a->s.file;
    uint32_t job = a->s.job_at[place];
    double release = js_fact_or(file, JS_COLUMN_RELEASE, job, 0);
    char *name = instance->job_names[instance->job_count] = strdup(js_name_at(&a->s, place));
    js_instance_end_job(instance, release,
                        js_fact_or(file, JS_COLUMN_DUE, job, release + JS_DEFAULT_ALLOWANCE * work),
                        js_fact_or(file, JS_COLUMN_WEIGHT, job, 1));
    if (instance->job_details) {
        size_t first = instance->jobs[instance->job_count - 1].first_operation;
        js_instance_describe_job(
            instance, (js_job_detail){js_fact_or(file, JS_COLUMN_CANCELLED, job, INFINITY),
                                      instance->families[first],
                                      js_fact_or(file, JS_COLUMN_URGENT, job, 0) != 0});
    }
    a->s.in_instance[place] = (uint32_t)instance->job_count;
    if (instance->constraints) {
        js_instance_constrain_job(instance, js_fact_or(file, JS_COLUMN_SIZE, job, 1));
        js_job_constraints *own = &instance->constraints->jobs[instance->job_count - 1];
        own->ready = a->s.progress ? a->s.progress[place].ready : 0;
        own->place = a->s.progress ? a->s.progress[place].place : 0;
        own->is_outside_only = a->s.progress && a->s.progress[place].is_outside_only;
    }
    if (!js_fact_of(file, JS_COLUMN_DUE, job)) {
        instance->lacks_due = instance->lacks_due ? instance->lacks_due
                                                  : js_array(file->job_names.count, sizeof(bool));
        if (!instance->lacks_due) {
            return js_out_of_memory(error);
        }
        instance->lacks_due[instance->job_count - 1] = true;
    }
    return name || js_out_of_memory(error);
}

/* The shop keeps each step's label once. */
static bool keep_labels(const builder *a, js_instance *instance, size_t operations,
                        js_error *error) {
    const js_instance_rows *file = a->s.file;
    js_pool *pool = &a->s.shop->pool;
    instance->operation_labels =
        (const char **)js_pool_array(pool, operations, sizeof(char *), error);
    bool ok = instance->operation_labels != NULL;
    for (size_t step = 0; ok && step < file->steps.count; step++) {
        ok = (file->labels[step] = js_pool_string(pool, file->labels[step], error)) != NULL;
    }
    return ok;
}

/* A family that is spelt in two ways would silently get the wrong set-ups. */
static void note_unused_setups(const builder *a) {
    const js_instance_rows *file = a->s.file;
    js_text *notes = &file->findings->notes;
    if (a->s.shop->features & JS_HAS_SETUPS && file->family_names.count == 0) {
        js_text_add(notes, "no job has a 'family', so the shop's set-ups never apply\n");
        return;
    }
    for (uint32_t family = 1; family <= a->s.shop->tabled_families; family++) {
        size_t user = 1;
        while (user <= file->family_names.count && a->families[user] != family) {
            user++;
        }
        if (user > file->family_names.count) {
            js_list_name(notes, 0, "the shop has set-ups for the family ",
                         js_shop_family_name(a->s.shop, family));
            js_text_add(notes, ", which no job has\n");
            return;
        }
    }
}

static bool allow_constraints(const builder *a, js_instance *instance,
                              js_instance_capacity capacity, js_error *error) {
    if (!js_instance_allow_constraints(instance, capacity, error)) {
        return false;
    }
    instance->constraints->now = js_now(a->s.file);
    if (a->s.machine_families) {
        memcpy(instance->constraints->machine_families, a->s.machine_families,
               capacity.machines * sizeof(uint32_t));
    }
    return true;
}

static bool add_jobs(builder *a, js_instance *instance, js_error *error) {
    const js_candidate_row *end = a->s.file->rows + a->s.file->count;
    size_t count = 0;
    double work = 0;
    bool ok = true;
    for (const js_candidate_row *row = a->s.file->rows; ok && row < end; row++) {
        a->candidates[count++] = (js_candidate){row->time, row->machine};
        if (row + 1 == end || !same_operation(row, row + 1)) {
            instance->operation_numbers[instance->operation_count] = row->operation;
            if (a->s.file->labels) {
                instance->operation_labels[instance->operation_count] =
                    a->s.file->labels[row->step];
            }
            work += js_instance_add_operation(instance, a->candidates, count);
            if (instance->job_details) {
                describe_candidates(instance, row + 1 - count, count);
            }
            if (instance->constraints) {
                ok = js_constrain_operation(&a->s, instance, row + 1 - count, count, error);
                work += js_mean_delays(
                    a->s.shop, &instance->constraints->operations[instance->operation_count - 1]);
            }
            ok = ok && check_times(a, instance, row + 1 - count, count, error);
            count = 0;
        }
        if (row + 1 == end || row[1].job != row->job) {
            ok = ok && end_job(a, instance, row->job, work, error) &&
                 (js_instance_check_lots(instance, error) ||
                  JS_FAIL_WITHIN(error, "%s:%u", a->s.file->path, row->line));
            work = 0;
        }
    }
    return ok;
}

static js_instance *build(builder *a, js_error *error) {
    js_instance_capacity capacity = {a->s.shop->machine_names.count, a->s.file->job_names.count, 0,
                                     a->s.file->count};
    note_unused_setups(a);
    if (!js_release_begun_jobs(&a->s, error)) {
        return NULL;
    }
    order_jobs(a);
    sort_rows(a);
    js_instance *instance =
        js_check_alternatives(&a->s, error) && js_settle_due_dates(&a->s, error) &&
                check_rows(a, &capacity.operations, error) && settle_families(a, error) &&
                js_check_outside_steps(&a->s, error) && js_keep_history(&a->s, error) &&
                js_gather_carried_cells(&a->s, error) && js_drop_done_work(&a->s, error) &&
                js_settle_earliest_starts(&a->s, error) && js_fold_outside_steps(&a->s, error) &&
                js_check_constraints(&a->s, error)
            ? js_instance_create(capacity, error)
            : NULL;
    if (!instance) {
        return NULL;
    }
    instance->shop = a->s.shop;
    instance->features = a->s.features | a->s.shop->features;
    instance->job_names = (char **)js_array(capacity.jobs, sizeof(char *));
    instance->operation_numbers = js_array(capacity.operations, sizeof(uint32_t));
    bool detailed = instance->features || a->s.file->family_names.count > 0;
    instance->path = js_pool_string(&a->s.shop->pool, a->s.file->path, error);
    if (!((instance->job_names && instance->operation_numbers && instance->path) ||
          js_out_of_memory(error)) ||
        (detailed && !js_instance_allow_details(instance, capacity, error)) ||
        (a->s.file->labels && !keep_labels(a, instance, capacity.operations, error)) ||
        (instance->features & JS_HAS_CONSTRAINTS &&
         !allow_constraints(a, instance, capacity, error)) ||
        !add_jobs(a, instance, error) || !js_give_carried_cells(&a->s, instance, error) ||
        (instance->constraints && !js_link_assemblies(&a->s, instance, error))) {
        js_instance_destroy(instance);
        return NULL;
    }
    instance->limits.measured_jobs = instance->job_count;
    instance->own_shop = a->s.shop;
    instance->booked = a->s.booked;
    a->s.booked = NULL;
    return instance;
}

js_instance *js_rows_assemble(js_instance_rows *rows, js_shop *shop, js_error *error) {
    builder a = {.s = {.file = rows, .shop = shop}};
    size_t jobs = rows->job_names.count;
    a.s.job_at = js_pool_array(&a.s.scratch, jobs, sizeof *a.s.job_at, error);
    a.s.place_of = js_pool_array(&a.s.scratch, jobs, sizeof *a.s.place_of, error);
    a.candidates =
        js_pool_array(&a.s.scratch, shop->machine_names.count, sizeof *a.candidates, error);
    a.users = js_pool_array(&a.s.scratch, JS_MAX_JOB_OPERATIONS + 1, sizeof *a.users, error);
    a.s.in_instance = js_pool_array(&a.s.scratch, jobs, sizeof(uint32_t), error);
    a.families = js_families_in_shop(rows, shop, error);
    js_instance *instance = a.s.job_at && a.s.place_of && a.candidates && a.users && a.families &&
                                    a.s.in_instance && place_on_machines(&a, error)
                                ? build(&a, error)
                                : NULL;
    js_pool_destroy(&a.s.scratch);
    js_booked_destroy(a.s.booked);
    js_interner_destroy(&a.s.met_needs);
    if (!instance) {
        js_shop_destroy(shop);
    }
    return instance;
}
