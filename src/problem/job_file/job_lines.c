/* The two formats with a line for each job. */
#include "problem/job_file/benchmark_formats.h"

#include "base/memory.h"
#include "base/number.h"

#include <ctype.h>
#include <string.h>

#define BLANKS " \t"

typedef struct {
    const char *at;
    uint32_t line;
} cursor;

typedef struct {
    cursor place;
    double jobs;
    double machines;
    bool has_third; /* the mean number of candidates, which is often wrong and is not checked */
} header;

static bool ends_line(cursor *c) {
    c->at += strspn(c->at, BLANKS);
    return *c->at == '\0' || *c->at == '\n' || *c->at == '#';
}

static void skip_line(cursor *c) {
    c->at += strcspn(c->at, "\n");
    c->line += *c->at == '\n';
    c->at += *c->at == '\n';
}

static bool take_number(cursor *c, double *value) {
    size_t length = ends_line(c) ? 0 : js_number_scan(c->at, value);
    if (length == 0 || !strchr(BLANKS "\n#", c->at[length])) {
        return false;
    }
    c->at += length;
    return true;
}

/* Lines above it are comments or a title. */
static bool find_header(js_text_part part, header *h) {
    cursor c = {part.text, part.line};
    while (*c.at != '\0' && (ends_line(&c) || !isdigit((unsigned char)*c.at))) {
        skip_line(&c);
    }
    if (!take_number(&c, &h->jobs) || !take_number(&c, &h->machines)) {
        return false;
    }
    h->has_third = !ends_line(&c);
    c.at += strspn(c.at, "0123456789.,");
    h->place = c;
    return ends_line(&c);
}

bool js_has_counts_line(const char *text) {
    header h;
    return find_header((js_text_part){text, 1}, &h);
}

/* One way to read the file. */
typedef struct {
    const header *header;
    bool flexible;
    js_instance_rows rows;
    cursor c;
    uint32_t zero_line; /* where machine 0 is first used, and the header's number; or 0 */
    uint32_t last_line;
    js_text_part setups; /* if matrices follow the jobs */
    bool ok;
    js_error error;
} attempt;

#define FAIL_HERE(a, format, ...)                                                                  \
    JS_FAIL_INPUT(&(a)->error, "%s:%u: " format, (a)->rows.path, (a)->c.line, __VA_ARGS__)

static bool take(attempt *a, const char *what, double least, double most, double *value) {
    size_t job = a->rows.job_names.count;
    if (ends_line(&a->c)) {
        return FAIL_HERE(a, "job %zu ends where %s should be", job, what);
    }
    const char *word = a->c.at;
    bool whole = most < JS_MAX_TIME;
    if (take_number(&a->c, value) && *value >= least && *value <= most &&
        (!whole || *value == floor(*value))) {
        return true;
    }
    a->c.at = word;
    return FAIL_HERE(a, "job %zu has '%.*s' where %s should be", job,
                     (int)js_min_size(strcspn(word, BLANKS "\n"), 64), word, what);
}

static bool check_machine(attempt *a, double machine) {
    const header *h = a->header;
    a->zero_line = machine == 0 && a->zero_line == 0 ? a->c.line : a->zero_line;
    a->last_line = machine == h->machines && a->last_line == 0 ? a->c.line : a->last_line;
    if (machine > h->machines) {
        return FAIL_HERE(a, "there is a machine %.0f here, but the header in line %u has %.0f",
                         machine, h->place.line, h->machines);
    }
    return a->zero_line == 0 || a->last_line == 0 ||
           FAIL_HERE(a,
                     "machines run from 0 (line %u) to %.0f (line %u), but the header in line %u "
                     "has %.0f",
                     a->zero_line, h->machines, a->last_line, h->place.line, h->machines);
}

static bool read_operation(attempt *a, uint32_t number) {
    double candidates = 1;
    bool ok = !a->flexible || take(a, "a number of machines", 1, JS_MAX_MACHINES, &candidates);
    for (size_t i = 0; ok && i < (size_t)candidates; i++) {
        double machine = 0;
        js_candidate_row row = {.job = (uint32_t)a->rows.job_names.count - 1,
                                .operation = number,
                                .line = a->c.line,
                                .detail = js_no_attributes().detail};
        ok = take(a, "a machine", 0, 1e9, &machine) && check_machine(a, machine) &&
             take(a, "a time", 0, JS_MAX_TIME, &row.time) &&
             js_rows_add(&a->rows, row, js_number_format(machine).digits, &a->error);
    }
    return ok;
}

/* Some files close each job's line with -1 -1. */
static bool ends_job(cursor *c) {
    cursor after = *c;
    while (!ends_line(&after) && strncmp(after.at, "-1", 2) == 0 &&
           strchr(BLANKS "\n", after.at[2])) {
        after.at += 2;
    }
    *c = ends_line(&after) ? after : *c;
    return ends_line(c);
}

static bool read_job(attempt *a) {
    size_t job = a->rows.job_names.count;
    js_number_text name = js_number_format((double)job + 1);
    if ((double)job == a->header->jobs) {
        return FAIL_HERE(a, "this is job %zu, but the header in line %u has %zu", job + 1,
                         a->header->place.line, job);
    }
    if (!js_intern(&a->rows.job_names, name.digits, strlen(name.digits), &job)) {
        return js_out_of_memory(&a->error);
    }
    double count = 0;
    bool ok = !a->flexible || take(a, "a number of operations", 1, JS_MAX_JOB_OPERATIONS, &count);
    for (uint32_t number = 1; ok && (a->flexible ? number <= count : !ends_job(&a->c)); number++) {
        ok = read_operation(a, number);
    }
    return ok &&
           (ends_job(&a->c) ||
            FAIL_HERE(a, "job %zu has more numbers than its %.0f operations need", job + 1, count));
}

/* The OR-Library closes an instance with a row of plus signs. */
static bool read_jobs(attempt *a) {
    const header *h = a->header;
    for (skip_line(&a->c); *a->c.at != '\0'; skip_line(&a->c)) {
        if (ends_job(&a->c) || strncmp(a->c.at, "+++", 3) == 0) {
            continue;
        }
        if (a->flexible && (double)a->rows.job_names.count == h->jobs &&
            js_are_setup_matrices(&a->rows, (size_t)h->machines, a->c.at)) {
            a->setups = (js_text_part){a->c.at, a->c.line};
            break;
        }
        if (!read_job(a)) {
            return false;
        }
    }
    size_t jobs = a->rows.job_names.count;
    size_t used = a->rows.machine_names.count;
    a->c.line = h->place.line;
    if ((double)jobs != h->jobs) {
        return FAIL_HERE(a, "the header has %.0f jobs, but %zu follow", h->jobs, jobs);
    }
    /* Published flexible instances do have machines that nothing uses. */

    return (double)used == h->machines || a->flexible ||
           FAIL_HERE(a, "the header has %.0f machines, but the jobs use %zu", h->machines, used);
}

/* As in nearly all job shop instances. */
static bool visits_each_machine_once(const attempt *a) {
    size_t machines = a->rows.machine_names.count;
    const js_candidate_row *rows = a->rows.rows;
    bool once = a->rows.count == machines * a->rows.job_names.count;
    for (size_t i = 0; once && i < a->rows.count; i++) {
        once = rows[i].job == i / machines;
        for (size_t before = i - i % machines; once && before < i; before++) {
            once = rows[before].machine != rows[i].machine;
        }
    }
    return once;
}

/* Only tiny files read both ways. Of two failures, the later one is more likely to be the fault. */
static attempt *likelier(attempt *classic, attempt *flexible) {
    if (flexible->header->has_third) {
        return classic->ok && !flexible->ok && visits_each_machine_once(classic) ? classic
                                                                                 : flexible;
    }
    if (classic->ok && flexible->ok) {
        return visits_each_machine_once(classic) ? classic : flexible;
    }
    if (classic->ok || flexible->ok) {
        return classic->ok ? classic : flexible;
    }
    return classic->c.at > flexible->c.at ? classic : flexible;
}

bool js_read_job_lines(js_instance_rows *rows, js_text_part part, const char **kind,
                       js_error *error) {
    header h = {0};
    if (!find_header(part, &h) || h.jobs < 1 || h.jobs != floor(h.jobs) || h.machines < 1 ||
        h.machines > (double)JS_MAX_MACHINES || h.machines != floor(h.machines)) {
        return JS_FAIL_INPUT(error,
                             "%s:%u: the header must be whole numbers: of jobs, and of up to %d "
                             "machines",
                             rows->path, h.place.line, JS_MAX_MACHINES);
    }
    attempt ways[2];
    for (size_t i = 0; i < JS_COUNT(ways); i++) {
        ways[i] = (attempt){.header = &h, .flexible = i, .rows = *rows, .c = h.place};
        ways[i].rows.pool = (js_pool){0};
        ways[i].ok = read_jobs(&ways[i]);
    }
    attempt *chosen = likelier(&ways[0], &ways[1]);
    js_rows_destroy(&ways[chosen == &ways[0]].rows);
    chosen->rows.pool = rows->pool;
    *rows = chosen->rows;
    *kind = chosen->flexible ? "a flexible job shop" : "a job shop";
    if (chosen->ok && (double)rows->machine_names.count < h.machines) {
        js_text_printf(&rows->findings->notes,
                       "the header has %.0f machines, and the jobs use %zu\n", h.machines,
                       rows->machine_names.count);
    }
    if (chosen->ok && chosen->setups.text) {
        *kind = "a flexible job shop with set-up times";
        return js_read_setup_matrices(rows, (size_t)h.machines, chosen->zero_line > 0,
                                      chosen->setups, error);
    }
    return chosen->ok || JS_FAIL_INPUT(error, "%s (read as %s)", chosen->error.message, *kind);
}
