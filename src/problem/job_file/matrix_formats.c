/* Taillard's layout. A job shop has a matrix of times and one of machines, with a row for each job.
 * A flow shop has only the times, with a row for each machine. */
#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/benchmark_formats.h"

#include <string.h>

typedef struct {
    double value;
    uint32_t line;
} entry;

typedef struct {
    entry *entries;
    size_t count;
    size_t capacity;
    size_t in_header;
} number_list;

/* Lines that begin with a word are headings. */
static bool gather(number_list *list, js_text_part part, const char *path, js_error *error) {
    uint32_t line = part.line;
    for (const char *at = part.text; *at != '\0'; line++) {
        const char *end = at + strcspn(at, "\n");
        double value = 0;
        bool has_numbers = js_number_scan(at + strspn(at, " \t"), &value) > 0;
        while (has_numbers && (at += strspn(at, " \t,")) < end) {
            size_t length = js_number_scan(at, &value);
            if (length == 0 || value > JS_MAX_TIME) {
                return JS_FAIL_INPUT(error, "%s:%u: '%.*s' is not a time or a machine", path, line,
                                     (int)js_min_size(strcspn(at, " \t\n"), 64), at);
            }
            if (!JS_RESERVE(list->entries, list->capacity, list->count + 1)) {
                return js_out_of_memory(error);
            }
            list->entries[list->count++] = (entry){value, line};
            at += length;
        }
        list->in_header = list->in_header > 0 ? list->in_header : list->count;
        at = end + (*end == '\n');
    }
    return list->in_header >= 2 ||
           JS_FAIL_INPUT(error, "%s:%u: the numbers of jobs and machines should follow", path,
                         part.line);
}

static bool add_jobs(js_instance_rows *rows, const entry *times, const entry *machines, size_t jobs,
                     size_t width, js_error *error) {
    bool ok = true;
    for (size_t job = 0; ok && job < jobs; job++) {
        js_candidate_row row = {.detail = js_no_attributes().detail};
        ok = js_rows_add_job(rows, js_number_format((double)job + 1).digits, &row.job, error);
        for (size_t step = 0; ok && step < width; step++) {
            entry time = times[machines ? job * width + step : step * jobs + job];
            entry machine = machines ? machines[job * width + step] : (entry){(double)step + 1, 0};
            row.operation++;
            row.line = time.line;
            row.time = time.value;
            ok = ((machine.value <= (double)width && machine.value == floor(machine.value)) ||
                  JS_FAIL_INPUT(error, "%s:%u: there is a machine %g here, but the header has %zu",
                                rows->path, machine.line, machine.value, width)) &&
                 js_rows_add(rows, row, js_number_format(machine.value).digits, error);
        }
    }
    return ok;
}

bool js_read_matrices(js_instance_rows *rows, js_text_part part, const char **kind,
                      js_error *error) {
    number_list list = {0};
    bool ok = gather(&list, part, rows->path, error);
    if (ok) {
        double jobs = list.entries[0].value;
        double machines = list.entries[1].value;
        double given = (double)(list.count - list.in_header);
        bool is_flow_shop = given == jobs * machines && !strcasestr(part.text, "\nmachines");
        const entry *times = list.entries + list.in_header;
        *kind = is_flow_shop ? "a flow shop" : "a job shop";
        ok = ((jobs >= 1 && machines >= 1 && jobs == floor(jobs) && machines == floor(machines) &&
               machines <= (double)JS_MAX_MACHINES &&
               (is_flow_shop || given == 2 * jobs * machines)) ||
              JS_FAIL_INPUT(
                  error,
                  "%s:%u: %g jobs on %g machines need %g times and as many machines, but %g "
                  "numbers follow",
                  rows->path, list.entries->line, jobs, machines, jobs * machines, given)) &&
             add_jobs(rows, times, is_flow_shop ? NULL : times + (size_t)(jobs * machines),
                      (size_t)jobs, (size_t)machines, error);
    }
    free(list.entries);
    return ok;
}
