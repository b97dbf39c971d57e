#include "problem/job_file/job_names.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    js_instance_rows *rows;
    uint32_t *order;
    size_t *firsts;
    uint32_t *joins; /* the job that each becomes a part of, or itself */
    js_error *error;
} joiner;

static size_t rows_of(const joiner *j, size_t job) {
    return j->firsts[job + 1] - j->firsts[job];
}

static const js_candidate_row *row_of(const joiner *j, size_t job, size_t index) {
    return &j->rows->rows[j->order[j->firsts[job] + index]];
}

static bool facts_differ(const js_instance_rows *rows, size_t a, size_t b) {
    bool differ = false;
    for (js_column column = 0; column < JS_COLUMN_JOB; column++) {
        const js_fact *first = js_fact_of(rows, column, a);
        const js_fact *second = js_fact_of(rows, column, b);
        differ |= first && second && js_column_content(column) != JS_HOLDS_NAMES &&
                  column != JS_COLUMN_QUANTITY && !js_facts_agree(first, second);
    }
    return differ;
}

typedef enum { ONE_JOB, TWO_JOBS, IN_DOUBT } verdict;

/* Two jobs each have a whole route. One job in two spellings has each step once. */
static verdict compare(const joiner *j, size_t a, size_t b) {
    enum { MOST_COMPARED = 1000 };
    size_t shared = 0;
    bool repeats_a_row = false;
    for (size_t i = 0; i < js_min_size(rows_of(j, b), MOST_COMPARED); i++) {
        const js_candidate_row *row = row_of(j, b, i);
        bool has_label = !j->rows->is_event_log && j->rows->steps.keys[row->step].length > 1;
        bool is_shared = false;
        for (size_t k = 0; has_label && k < js_min_size(rows_of(j, a), MOST_COMPARED); k++) {
            is_shared |= row_of(j, a, k)->step == row->step;
            repeats_a_row |=
                row_of(j, a, k)->step == row->step && row_of(j, a, k)->machine == row->machine;
        }
        shared += is_shared;
    }
    if (facts_differ(j->rows, a, b) || repeats_a_row || shared > 1 ||
        (shared == 1 && rows_of(j, a) == rows_of(j, b))) {
        return TWO_JOBS;
    }
    return shared == 0 ? ONE_JOB : IN_DOUBT;
}

static bool differ_in_spaces_only(const char *a, const char *b) {
    js_text keys[2] = {0};
    js_name_key(a, JS_ANY_SPACES, &keys[0]);
    js_name_key(b, JS_ANY_SPACES, &keys[1]);
    bool same = strcmp(js_text_string(&keys[0]), js_text_string(&keys[1])) == 0;
    js_text_destroy(&keys[0]);
    js_text_destroy(&keys[1]);
    return same;
}

static bool decide(const joiner *j, size_t first, size_t job, size_t *kept_apart) {
    js_instance_rows *rows = j->rows;
    const char *name = js_interner_key(&rows->job_names, job);
    const char *other = js_interner_key(&rows->job_names, first);
    verdict found = compare(j, first, job);
    if (found == ONE_JOB || (found == IN_DOUBT && differ_in_spaces_only(name, other))) {
        j->joins[job] = (uint32_t)first;
        return true;
    }
    if (found == TWO_JOBS && (*kept_apart)++ == 0) {
        js_list_name(&rows->findings->warnings, 0, "", other);
        js_list_name(&rows->findings->warnings, 0, " and ", name);
        js_text_add(&rows->findings->warnings,
                    " differ only in case or spaces, but their rows make them two jobs\n");
    }
    return found == TWO_JOBS ||
           JS_FAULT(rows, j->error,
                    "%s:%u: '%.64s' differs from '%.64s' only in case or spaces, and they share a "
                    "step; spell them alike, or add --names exact if they are two jobs",
                    rows->path, row_of(j, job, 0)->line, name, other);
}

static void move_facts(js_instance_rows *rows, size_t from, size_t to, bool is_first) {
    for (js_column column = 0; column < JS_COLUMN_JOB; column++) {
        if (rows->facts[column] && (is_first || !rows->facts[column][to].text)) {
            rows->facts[column][to] = rows->facts[column][from];
        }
    }
}

/* Each gets the spelling that most of its rows have. */
static bool join(const joiner *j, uint32_t *best) {
    js_instance_rows *rows = j->rows;
    const js_interner *names = &rows->job_names;
    for (uint32_t job = 0; job < names->count; job++) {
        uint32_t *own = &best[j->joins[job]];
        *own = j->joins[job] == job || JS_ORDER(rows_of(j, *own), rows_of(j, job),
                                                strcmp(js_interner_key(names, job),
                                                       js_interner_key(names, *own))) < 0
                   ? job
                   : *own;
    }
    js_interner joined = {0};
    bool ok = true;
    for (size_t job = 0, respelt = 0, number = 0; ok && job < names->count; job++) {
        const char *name = js_interner_key(names, best[j->joins[job]]);
        ok = js_intern(&joined, name, strlen(name), &number);
        js_note_spelling(rows, &respelt, "job", js_interner_key(names, job), name);
        move_facts(rows, job, number, j->joins[job] == job);
        for (size_t i = j->firsts[job]; i < j->firsts[job + 1]; i++) {
            rows->rows[j->order[i]].job = (uint32_t)number;
        }
    }
    js_interner_destroy(&rows->job_names);
    rows->job_names = joined;
    return ok || js_out_of_memory(j->error);
}

bool js_settle_job_names(js_instance_rows *rows, js_error *error) {
    size_t jobs = rows->job_names.count;
    js_pool pool = {0};
    js_name_index alike = {.likeness = js_read_options_likeness(rows->reading)};
    joiner j = {rows, .joins = js_pool_array(&pool, 2 * jobs, sizeof(uint32_t), error), error};
    size_t kept_apart = 0;
    bool ok = j.joins != NULL;
    for (size_t job = 0; ok && job < jobs; job++) {
        size_t first = js_name_index_add(&alike, js_interner_key(&rows->job_names, job), job);
        j.joins[job] = (uint32_t)job;
        if (first != job) {
            j.order = j.order ? j.order : js_rows_by_job(rows, &j.firsts, &pool, error);
            ok = j.order && decide(&j, first, job, &kept_apart);
        }
    }
    ok = js_name_index_finish(&alike, error) && ok && (!j.order || join(&j, j.joins + jobs));
    js_pool_destroy(&pool);
    return ok;
}

uint32_t *js_families_in_shop(js_instance_rows *rows, js_shop *shop, js_error *error) {
    const js_interner *names = &rows->family_names;
    uint32_t *families = js_pool_array(&rows->pool, names->count + 1, sizeof *families, error);
    js_name_index alike = {.likeness = js_read_options_likeness(rows->reading)};
    js_name_index_add_all(&alike, &shop->family_names);
    bool ok = families != NULL;
    for (size_t i = 0, respelt = 0; ok && i < names->count; i++) {
        const char *name = js_interner_key(names, i);
        size_t known = shop->family_names.count;
        size_t number = js_interner_find(&shop->family_names, name, strlen(name));
        number = number == JS_NOT_FOUND ? js_name_index_add(&alike, name, known) : number;
        families[i + 1] = (uint32_t)number + 1;
        if (number == known) {
            ok = js_shop_family(shop, name, &families[i + 1], error);
        } else {
            js_note_spelling(rows, &respelt, "family", name,
                             js_shop_family_name(shop, families[i + 1]));
        }
    }
    return js_name_index_finish(&alike, error) && ok ? families : NULL;
}
