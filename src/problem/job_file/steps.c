/* Puts each job's steps in order: by their numbers, such as 10, 10.5 and OP20, or else as the rows
 * come. */
#include "base/memory.h"
#include "base/number.h"
#include "base/words.h"
#include "problem/job_file/columns.h"
#include "problem/job_file/stages.h"

#include <ctype.h>
#include <string.h>

#define MOST_STEP_NUMBER 1e9

typedef struct {
    const char *text;
    double number;    /* the first in it; NaN for a name */
    const char *rest; /* after that */
    uint64_t prefix;  /* a hash of the letters before it; 0 for none */
} label;

enum { OWN, SEQUENCE };

typedef struct {
    js_instance_rows *rows;
    js_pool pool;
    label (*labels)[2]; /* for each step */
    size_t used;        /* OWN or SEQUENCE */
    bool parts_ties;    /* of the sequence, by the operations' own labels */
    size_t tie_line;    /* the first where it did */
    bool *is_tied;      /* for each step */
    bool orders_ties;   /* by those labels, in the present job */
    bool is_dotted;     /* 1.10 follows 1.9 */
    uint32_t *order;
    size_t *firsts;
    js_error *error;
} numberer;

static label parse_label(const char *text) {
    label parsed = {text, NAN, text, 0};
    const char *at = text;
    for (; *at != '\0' && !isdigit((unsigned char)*at); at++) {
        bool counts = isalpha((unsigned char)*at) || (unsigned char)*at >= 0x80;
        parsed.prefix =
            counts ? 31 * parsed.prefix + (uint64_t)tolower((unsigned char)*at) : parsed.prefix;
    }
    char digits[32] = "";
    size_t length = strspn(at, "0123456789");
    if (length > 0 && at[length] != '\0' && strchr(".,", at[length]) &&
        isdigit((unsigned char)at[length + 1])) {
        length += 1 + strspn(at + length + 1, "0123456789");
    }
    memcpy(digits, at, js_min_size(length, sizeof digits - 1));
    digits[strcspn(digits, ",")] = strchr(digits, ',') ? '.' : '\0';
    if (js_number_parse(text, &parsed.number)) {
        return (label){text, parsed.number, "", 0};
    }
    parsed.number = js_number_parse(digits, &parsed.number) ? parsed.number : NAN;
    parsed.rest = at + length;
    return parsed;
}

static bool is_whole(const label *l) {
    return l->rest[0] == '\0' && l->number >= 0 && l->number <= MOST_STEP_NUMBER &&
           l->number == floor(l->number);
}

static bool is_bare_whole(const label *l) {
    return is_whole(l) && l->prefix == 0;
}

static const label *label_at(const numberer *n, size_t place, size_t which) {
    return &n->labels[n->rows->rows[n->order[place]].step][which];
}

static int compare_labels(const numberer *n, const label *a, const label *b) {
    if (n->is_dotted || isnan(a->number) || isnan(b->number)) {
        return js_natural_compare(a->text, b->text);
    }
    return JS_ORDER(a->number, b->number, js_natural_compare(a->rest, b->rest));
}

static int by_label(const void *first, const void *second, void *context) {
    const numberer *n = context;
    uint32_t a = *(const uint32_t *)first;
    uint32_t b = *(const uint32_t *)second;
    int order = compare_labels(n, &n->labels[n->rows->rows[a].step][n->used],
                               &n->labels[n->rows->rows[b].step][n->used]);
    if (order == 0 && n->orders_ties) {
        order = compare_labels(n, &n->labels[n->rows->rows[a].step][OWN],
                               &n->labels[n->rows->rows[b].step][OWN]);
    }
    return order != 0 ? order : JS_ORDER(a, b, 0);
}

/* They all have a number after the same letters, or are single letters. */
static bool have_order(const numberer *n, size_t job, size_t which) {
    uint64_t prefix = 0;
    bool numbered = true;
    bool lettered = true;
    for (size_t at = n->firsts[job]; at < n->firsts[job + 1]; at++) {
        const label *l = label_at(n, at, which);
        numbered =
            numbered && !isnan(l->number) && (prefix == 0 || l->prefix == 0 || l->prefix == prefix);
        lettered = lettered && l->text[0] != '\0' && l->text[1] == '\0' &&
                   isalpha((unsigned char)l->text[0]);
        prefix = l->prefix != 0 ? l->prefix : prefix;
    }
    return numbered || lettered;
}

static void sort_job(numberer *n, size_t job) {
    qsort_r(n->order + n->firsts[job], n->firsts[job + 1] - n->firsts[job], sizeof *n->order,
            by_label, n);
}

typedef struct {
    bool varies;    /* the sequence does within some job */
    bool disagrees; /* with the order of the operations' own labels */
    bool has_ties;  /* between different operations */
    bool restarts;  /* at the same number in each job */
    bool is_key;    /* no two jobs share an operation's label */
    bool has_names; /* some job's own labels have no order */
    uint32_t line;  /* where they disagree */
} comparison;

static void compare_job(numberer *n, size_t job, comparison *found) {
    sort_job(n, job);
    found->has_names |= !have_order(n, job, OWN);
    found->disagrees |= found->has_names;
    found->restarts &=
        label_at(n, n->firsts[job], SEQUENCE)->number == label_at(n, 0, SEQUENCE)->number;
    for (size_t at = n->firsts[job] + 1; at < n->firsts[job + 1]; at++) {
        int step = compare_labels(n, label_at(n, at - 1, SEQUENCE), label_at(n, at, SEQUENCE));
        int own = compare_labels(n, label_at(n, at - 1, OWN), label_at(n, at, OWN));
        found->varies |= step != 0;
        found->has_ties |= step == 0 && own != 0;
        if (step != 0 && own >= 0 && found->line == 0) {
            found->disagrees = true;
            found->line = n->rows->rows[n->order[at]].line;
        }
    }
}

static bool labels_are_keys(const numberer *n) {
    js_interner seen = {0};
    bool distinct = n->rows->job_names.count > 1;
    for (size_t job = 0; distinct && job < n->rows->job_names.count; job++) {
        size_t earlier = seen.count;
        for (size_t at = n->firsts[job], number = 0; distinct && at < n->firsts[job + 1]; at++) {
            const char *text = label_at(n, at, OWN)->text;
            distinct = js_intern(&seen, text, strlen(text), &number) && number >= earlier;
        }
    }
    js_interner_destroy(&seen);
    return distinct;
}

static bool have_own_ids(const numberer *n) {
    return n->rows->job_names.count == 1 || n->rows->has_orders || labels_are_keys(n);
}

/* A "sequence" may also be a place in a machine's queue, or the same for a whole job. */
static size_t choose_labels(numberer *n) {
    js_instance_rows *rows = n->rows;
    comparison found = {.restarts = true};
    n->used = SEQUENCE;
    for (size_t job = 0; job < rows->job_names.count; job++) {
        if (n->firsts[job] < n->firsts[job + 1]) {
            compare_job(n, job, &found);
        }
    }
    found.is_key = rows->steps_are_ids || labels_are_keys(n);
    bool has_names = found.has_names || isnan(label_at(n, 0, OWN)->number);
    /* An id may be just the row's, and a name never is. */
    n->parts_ties = has_names || rows->steps_are_chosen || !rows->steps_are_ids || !have_own_ids(n);
    if (!found.varies || !(found.disagrees || (found.has_ties && found.is_key))) {
        rows->allows_gaps |= found.is_key && found.varies;
        return OWN;
    }
    bool trusts_sequence = has_names || found.is_key || rows->steps_are_chosen ||
                           (found.restarts && !found.has_ties && !rows->is_plain);
    if (trusts_sequence) {
        js_text_add(&rows->findings->warnings,
                    found.has_ties && !n->parts_ties
                        ? "rows with one sequence number and different ids are taken as "
                          "alternatives, so only one is run; --columns operation=TITLE runs each\n"
                        : "");
        js_text_add(&rows->findings->notes, "the sequence gives the order of a job's operations\n");
        rows->allows_gaps = true;
    } else {
        js_text_printf(&rows->findings->warnings,
                       "the sequence disagrees with the operations' numbers, as in line %u. Routes "
                       "follow the numbers; --columns sequence=TITLE follows the sequence\n",
                       found.line);
    }
    return trusts_sequence ? SEQUENCE : OWN;
}

static int by_line(const void *first, const void *second, void *context) {
    const js_candidate_row *rows = context;
    const js_candidate_row *a = &rows[*(const uint32_t *)first];
    const js_candidate_row *b = &rows[*(const uint32_t *)second];
    return JS_ORDER(a->line, b->line, JS_ORDER(a->operation, b->operation, 0));
}

/* Rows that follow each other with the same name are one step's candidates. So are those of one
 * line, unless its columns are the steps: then `operation` has the column. */
static void number_by_rows(numberer *n, size_t job) {
    js_candidate_row *rows = n->rows->rows;
    qsort_r(n->order + n->firsts[job], n->firsts[job + 1] - n->firsts[job], sizeof *n->order,
            by_line, rows);
    js_candidate_row last = {0};
    uint32_t number = 0;
    for (size_t at = n->firsts[job]; at < n->firsts[job + 1]; at++) {
        js_candidate_row *row = &rows[n->order[at]];
        bool is_same = row->line == last.line
                           ? row->operation == last.operation
                           : row->step == last.step && label_at(n, at, n->used)->text[0] != '\0' &&
                                 row->machine != last.machine;
        last = *row;
        row->operation = number += number == 0 || !is_same;
    }
}

/* One number with two names is two operations. ERP systems write parallel ones so. A row without
 * a name has that of the row above. */
static bool is_other_operation(const numberer *n, size_t first, size_t at) {
    const char *own = label_at(n, at, OWN)->text;
    if (n->used != SEQUENCE || !n->parts_ties || own[0] == '\0') {
        return false;
    }
    size_t above = at;
    while (above > first &&
           compare_labels(n, label_at(n, above - 1, SEQUENCE), label_at(n, at, SEQUENCE)) == 0) {
        if (label_at(n, --above, OWN)->text[0] != '\0') {
            break;
        }
    }
    return above < at && !js_same_name(label_at(n, above, OWN)->text, own);
}

static void number_by_labels(numberer *n, size_t job) {
    js_candidate_row *rows = n->rows->rows;
    n->orders_ties = n->rows->steps_are_chosen && n->used == SEQUENCE && have_order(n, job, OWN);
    sort_job(n, job);
    bool whole = !n->is_dotted;
    for (size_t at = n->firsts[job]; at < n->firsts[job + 1]; at++) {
        whole = whole && is_whole(label_at(n, at, n->used)) &&
                !is_other_operation(n, n->firsts[job], at);
    }
    uint32_t rank = 0;
    uint32_t tied_rank = 0;
    for (size_t at = n->firsts[job]; at < n->firsts[job + 1]; at++) {
        const label *l = label_at(n, at, n->used);
        bool is_other = is_other_operation(n, n->firsts[job], at);
        bool is_next =
            rank == 0 || is_other || compare_labels(n, label_at(n, at - 1, n->used), l) != 0;
        if (!is_next && label_at(n, at, OWN)->text[0] == '\0') { /* it keeps the name above */
            rows[n->order[at]].step = rows[n->order[at - 1]].step;
        }
        rank += is_next;
        rows[n->order[at]].operation = whole ? (uint32_t)l->number : rank;
        tied_rank = is_other ? rank : tied_rank;
        n->is_tied[rows[n->order[at]].step] |= rank == tied_rank;
        if (is_other) {
            for (size_t i = at; i > n->firsts[job] && rows[n->order[i - 1]].operation == rank - 1;
                 i--) {
                n->is_tied[rows[n->order[i - 1]].step] = true;
            }
            n->tie_line = n->tie_line > 0 ? n->tie_line : rows[n->order[at]].line;
        }
    }
    n->rows->allows_gaps |= !whole;
}

/* Among numbers, a word or a negative one is a slip. */
static bool check_labels(const numberer *n) {
    js_instance_rows *rows = n->rows;
    size_t bare = 0;
    for (size_t i = 0; i < rows->count; i++) {
        bare += is_bare_whole(&n->labels[rows->rows[i].step][n->used]);
    }
    for (const js_candidate_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        const label *l = &n->labels[row->step][n->used];
        if ((l->number < 0 || (isnan(l->number) && 2 * bare >= rows->count)) &&
            !JS_FAULT(
                rows, n->error,
                "%s:%u: operation is '%.64s', but must be a step's number such as 10, 10.5 or "
                "OP10; --columns operation=TITLE reads another column",
                rows->path, row->line, l->text)) {
            return false;
        }
    }
    return true;
}

static bool has_dotted_labels(const numberer *n) {
    bool has_short = false;
    bool has_tenth = false;
    for (size_t step = 0; step < n->rows->steps.count; step++) {
        const char *dot = strchr(n->labels[step][n->used].text, '.');
        size_t digits = dot ? strspn(dot + 1, "0123456789") : 0;
        has_short |= digits == 1 && dot[1] != '0';
        has_tenth |= digits == 2 && dot[1] == '1' && dot[2] == '0';
    }
    return has_short && has_tenth;
}

static bool check_flow_line(const numberer *n) {
    js_instance_rows *rows = n->rows;
    bool one_line_each = rows->has_machine_columns && n->labels[0][n->used].text[0] == '\0';
    for (size_t i = 0; one_line_each && i < rows->count; i++) {
        const js_candidate_row *row = &rows->rows[i];
        one_line_each = row->line == rows->rows[n->order[n->firsts[row->job]]].line;
    }
    return !one_line_each ||
           JS_FAIL_INPUT(
               n->error,
               "%s:%u: each job has one row, with a time for several machines. " JS_ANY_OR_ALL,
               rows->path, rows->rows->line);
}

static bool number_jobs(numberer *n, bool has_both) {
    js_instance_rows *rows = n->rows;
    n->order = js_rows_by_job(rows, &n->firsts, &n->pool, n->error);
    n->is_tied = js_pool_array(&n->pool, rows->steps.count, sizeof *n->is_tied, n->error);
    if (!n->order || !n->is_tied) {
        return false;
    }
    n->used = has_both ? choose_labels(n) : n->used;
    n->is_dotted = has_dotted_labels(n);
    if (!check_labels(n) || !check_flow_line(n)) {
        return false;
    }
    bool by_rows = false;
    for (size_t job = 0; job < rows->job_names.count; job++) {
        bool has_order = have_order(n, job, n->used);
        (has_order ? number_by_labels : number_by_rows)(n, job);
        by_rows |= !has_order && n->firsts[job + 1] - n->firsts[job] > 1;
    }
    rows->follows_rows = by_rows;
    if (n->tie_line > 0) {
        js_text_printf(&rows->findings->warnings,
                       "some operations of a job have the same sequence number, as in line %zu. "
                       "All are run, one after the other and not side by side. If they are "
                       "alternatives, give them the same name\n",
                       n->tie_line);
    }
    js_text_add(&rows->findings->notes,
                by_rows ? "without step numbers, a job's operations follow the order of its rows\n"
                        : "");
    return true;
}

static bool keep_labels(const numberer *n) {
    js_instance_rows *rows = n->rows;
    bool shows = n->tie_line > 0;
    for (size_t step = 0; step < rows->steps.count; step++) {
        const label *l = &n->labels[step][n->used];
        shows |= l->text[0] != '\0' && !is_bare_whole(l);
    }
    rows->labels = shows ? (const char **)js_pool_array(&rows->pool, rows->steps.count,
                                                        sizeof(char *), n->error)
                         : NULL;
    for (size_t step = 0; rows->labels && step < rows->steps.count; step++) {
        const label *own = n->labels[step];
        rows->labels[step] =
            n->is_tied[step] && own[OWN].text[0] != '\0'
                ? js_pool_string(&rows->pool,
                                 js_path_format("%s %s", own[SEQUENCE].text, own[OWN].text).text,
                                 n->error)
                : own[n->used].text;
        if (!rows->labels[step]) {
            return false;
        }
    }
    return !shows || rows->labels;
}

bool js_number_steps(js_instance_rows *rows, js_error *error) {
    numberer n = {.rows = rows, .error = error};
    n.labels = js_pool_array(&n.pool, rows->steps.count, sizeof *n.labels, error);
    bool is_used[2] = {false, false};
    bool are_whole[2] = {true, true};
    for (size_t step = 0; n.labels && step < rows->steps.count; step++) {
        const char *text = js_interner_key(&rows->steps, step);
        for (size_t which = OWN; which <= SEQUENCE; which++, text += strlen(text) + 1) {
            n.labels[step][which] = parse_label(text);
            is_used[which] |= text[0] != '\0';
            are_whole[which] &= is_bare_whole(&n.labels[step][which]);
        }
    }
    n.used = is_used[SEQUENCE] ? SEQUENCE : OWN;
    bool has_both = is_used[OWN] && is_used[SEQUENCE];
    bool is_simple = n.labels && !has_both && are_whole[n.used];
    for (size_t i = 0; is_simple && i < rows->count; i++) {
        rows->rows[i].operation = (uint32_t)n.labels[rows->rows[i].step][n.used].number;
    }
    bool ok = is_simple || (n.labels && number_jobs(&n, has_both) && keep_labels(&n));
    js_pool_destroy(&n.pool);
    return ok;
}
