/* The format of the YFJS and DAFJS sets: the numbers of operations, arcs and machines; a line for
 * each arc; and a line for each operation with its candidates. Each chain becomes a job. */
#include "base/memory.h"
#include "base/number.h"
#include "problem/job_file/benchmark_formats.h"

#include <string.h>

typedef struct {
    const char *at;
    uint32_t line;
} cursor;

typedef struct {
    uint32_t arcs_in, arcs_out;
    uint32_t before; /* one of the operations before it */
    uint32_t next;   /* in its chain, from 1 */
    uint32_t job;
    uint32_t number; /* in that job */
    js_text parts;
} node;

/* Moves to the next line that has anything but a comment. False at the end. */
static bool next_line(cursor *c) {
    while (*(c->at += strspn(c->at, " \t")) == '\n' || *c->at == '#') {
        c->at += strcspn(c->at, "\n");
        c->line += *c->at == '\n';
        c->at += *c->at == '\n';
    }
    return *c->at != '\0';
}

/* NaN unless the line has a further number. */
static double next_number(cursor *c) {
    double value = NAN;
    c->at += strspn(c->at, " \t");
    size_t length = js_number_scan(c->at, &value);
    c->at += length;
    return length > 0 ? value : NAN;
}

static bool is_below(double value, double limit) {
    return value >= 0 && value < limit && value == floor(value);
}

static bool ends_line(cursor *c) {
    return isnan(next_number(c)) && strchr("\n#", *c->at);
}

bool js_is_operation_graph(const char *text) {
    cursor c = {text, 1};
    next_line(&c);
    double operations = next_number(&c);
    double arcs = next_number(&c);
    bool fits = is_below(operations, 1e9) && is_below(arcs, 1e9) && arcs > 0 &&
                is_below(next_number(&c), JS_MAX_MACHINES + 1) && ends_line(&c);
    size_t lines = 0;
    for (; fits && next_line(&c); lines++) {
        size_t numbers = 0;
        while (!isnan(next_number(&c))) {
            numbers++;
        }
        fits = ends_line(&c) && ((double)lines < arcs ? numbers == 2 : numbers > 2);
    }
    return fits && operations > 0 && (double)lines == arcs + operations;
}

typedef struct {
    js_instance_rows *rows;
    node *nodes;
    size_t count;
    cursor c;
    js_error *error;
} graph;

static bool read_arc(graph *g, uint32_t ends[2]) {
    next_line(&g->c);
    for (size_t i = 0; i < 2; i++) {
        double number = next_number(&g->c);
        if (!is_below(number, (double)g->count)) {
            return JS_FAIL_INPUT(g->error, "%s:%u: operations count from 0 to %zu", g->rows->path,
                                 g->c.line, g->count - 1);
        }
        ends[i] = (uint32_t)number;
    }
    return true;
}

static bool continues_chain(const graph *g, const node *n) {
    return n->arcs_in == 1 && g->nodes[n->before].arcs_out == 1;
}

/* A job is named after its first operation. */
static bool find_chains(graph *g) {
    size_t placed = 0;
    for (uint32_t i = 0; i < g->count; i++) {
        if (continues_chain(g, &g->nodes[i])) {
            g->nodes[g->nodes[i].before].next = i + 1;
        }
    }
    for (uint32_t i = 0, job = 0; i < g->count; i++) {
        if (continues_chain(g, &g->nodes[i])) {
            continue;
        }
        if (!js_rows_add_job(g->rows, js_number_format(i).digits, &job, g->error)) {
            return false;
        }
        for (uint32_t at = i + 1, number = 1; at > 0; at = g->nodes[at - 1].next, placed++) {
            g->nodes[at - 1].job = job;
            g->nodes[at - 1].number = number++;
        }
    }
    return placed == g->count ||
           JS_FAIL_INPUT(g->error, "%s:%u: the arcs make a cycle", g->rows->path, g->c.line);
}

static bool read_arcs(graph *g, size_t arcs) {
    cursor first = g->c;
    uint32_t ends[2];
    for (size_t i = 0; i < arcs; i++) {
        if (!read_arc(g, ends)) {
            return false;
        }
        g->nodes[ends[0]].arcs_out++;
        g->nodes[ends[1]].arcs_in++;
        g->nodes[ends[1]].before = ends[0];
    }
    bool ok =
        js_rows_allow_facts(g->rows, JS_COLUMN_AFTER, g->rows->path, g->error) && find_chains(g);
    g->c = first;
    for (size_t i = 0; ok && i < arcs && read_arc(g, ends); i++) {
        if (!continues_chain(g, &g->nodes[ends[1]])) {
            js_text_printf(&g->nodes[ends[1]].parts, "%s;",
                           js_interner_key(&g->rows->job_names, g->nodes[ends[0]].job));
        }
    }
    return ok;
}

static bool read_operation(graph *g, const node *n, double machines) {
    js_instance_rows *rows = g->rows;
    next_line(&g->c);
    js_candidate_row row = {.job = n->job,
                            .operation = n->number,
                            .line = g->c.line,
                            .detail = js_no_attributes().detail};
    double count = next_number(&g->c);
    bool fits = count >= 1 && is_below(count, machines + 1);
    for (size_t i = 0; fits && i < (size_t)count; i++) {
        double machine = next_number(&g->c);
        row.time = next_number(&g->c);
        fits = is_below(machine, machines + 1) && row.time >= 0 && row.time <= JS_MAX_TIME;
        if (fits && !js_rows_add(rows, row, js_number_format(machine).digits, g->error)) {
            return false;
        }
    }
    size_t text = 0;
    if (n->parts.failed ||
        (n->parts.length > 0 && !js_intern(&rows->texts, n->parts.data, n->parts.length, &text))) {
        return js_out_of_memory(g->error);
    }
    if (n->parts.length > 0) {
        rows->facts[JS_COLUMN_AFTER][n->job] =
            (js_fact){.text = "", .value = (double)text + 1, .line = row.line};
    }
    return (fits && ends_line(&g->c)) ||
           JS_FAIL_INPUT(g->error,
                         "%s:%u: an operation needs its number of machines, and then each machine "
                         "and its time",
                         rows->path, row.line);
}

bool js_read_operation_graph(js_instance_rows *rows, js_text_part part, const char **kind,
                             js_error *error) {
    graph g = {.rows = rows, .c = {part.text, part.line}, .error = error};
    next_line(&g.c);
    g.count = (size_t)next_number(&g.c);
    size_t arcs = (size_t)next_number(&g.c);
    double machines = next_number(&g.c);
    *kind = "a graph of operations, whose chains are jobs";
    g.nodes = js_allocate(g.count, sizeof *g.nodes, error);
    bool ok = g.nodes && read_arcs(&g, arcs);
    for (size_t i = 0; g.nodes && i < g.count; i++) {
        ok = ok && read_operation(&g, &g.nodes[i], machines);
        js_text_destroy(&g.nodes[i].parts);
    }
    free(g.nodes);
    return ok;
}
