#include "problem/job_file/repeated_hour.h"

#include "base/memory.h"

/* With more rows than this around the hour, all stay in doubt: the time grows with their square. */
enum { MOST_NEAR = 3000, MOST_ROUNDS = 20 };

/* A row near the hour. Bit 0 of a reading says that it starts in the second, and bit 1 that it ends
 * there. */
typedef struct {
    js_scheduled *row;
    double starts[2];
    double ends[2];
    double later_setup_end;
    double time;
    unsigned readings; /* a bit for each that may be right */
} near_row;

typedef struct {
    const js_instance *instance;
    near_row *rows;
    size_t count;
    double slack; /* for rounding */
} settling;

static js_span span_of(const near_row *n, unsigned reading) {
    double start = n->starts[reading & 1];
    return (js_span){.from = start,
                     .to = n->row->has_end ? n->ends[reading >> 1] : start + n->time};
}

/* An operation starts after its release, and takes its time. */
static void rule_out_alone(const settling *s, near_row *n) {
    double release = s->instance->operations[n->row->operation].release;
    unsigned possible = 0;
    for (unsigned reading = 0; reading < 4; reading++) {
        js_span span = span_of(n, reading);
        if (span.from + s->slack >= release && span.to - span.from + s->slack >= n->time) {
            possible |= 1U << reading;
        }
    }
    n->readings = n->readings & possible ? n->readings & possible : n->readings;
}

static bool agree(const settling *s, const js_scheduled *a, js_span x, const js_scheduled *b,
                  js_span y) {
    const js_instance *instance = s->instance;
    if (a->operation + 1 == b->operation &&
        instance->operations[a->operation].operations_left > 1) {
        bool overlaps =
            instance->constraints && instance->constraints->operations[a->operation].lots > 0;
        return (overlaps ? x.from : x.to) <= y.from + s->slack;
    }
    return a->machine != b->machine || a->machine == JS_NO_MACHINE || x.to <= y.from + s->slack ||
           y.to <= x.from + s->slack ||
           (x.from == y.from && instance->shop->machines[a->machine].capacity > 0);
}

/* Drops the readings that none of the other row's agrees with, unless that leaves none. */
static bool narrow(const settling *s, near_row *n, const near_row *other) {
    unsigned left = 0;
    for (unsigned pair = 0; pair < 16; pair++) {
        unsigned own = pair / 4;
        if (n->readings >> own & other->readings >> pair % 4 & 1) {
            js_span x = span_of(n, own);
            js_span y = span_of(other, pair % 4);
            if (agree(s, n->row, x, other->row, y) && agree(s, other->row, y, n->row, x)) {
                left |= 1U << own;
            }
        }
    }
    bool changes = left != 0 && left != n->readings;
    n->readings = changes ? left : n->readings;
    return changes;
}

static bool is_settled(const near_row *n) {
    return (n->readings & (n->readings - 1)) == 0;
}

static void narrow_all(const settling *s) {
    bool changes = s->count <= MOST_NEAR;
    for (size_t round = 0; changes && round < MOST_ROUNDS; round++) {
        changes = false;
        for (near_row *n = s->rows; n < s->rows + s->count; n++) {
            for (const near_row *other = s->rows; !is_settled(n) && other < s->rows + s->count;
                 other++) {
                changes |= other != n && narrow(s, n, other);
            }
        }
    }
}

/* It takes the first reading that is left, and the others then have to agree with that. */
static void settle(const settling *s, near_row *n) {
    js_scheduled *row = n->row;
    unsigned reading = (unsigned)__builtin_ctz(n->readings);
    row->is_in_doubt = n->readings & 5 && n->readings & 10;
    n->readings = 1U << reading;
    for (near_row *other = s->rows; s->count <= MOST_NEAR && other < s->rows + s->count; other++) {
        if (!is_settled(other)) {
            narrow(s, other, n);
        }
    }
    row->start = n->starts[reading & 1];
    row->end = row->has_end ? n->ends[reading >> 1] : row->start;
    row->setup_end =
        row->setup_end < row->start ? fmax(n->later_setup_end, row->start) : row->setup_end;
    row->has_setup = row->setup_end > row->start;
}

static near_row near_row_of(const js_instance *instance, js_scheduled *row, js_twofold_row later) {
    const js_candidate *candidate = js_find_candidate(
        instance->candidates, &instance->operations[row->operation], row->machine);
    unsigned readings =
        (later.start > row->start ? 15 : 5) & (row->has_end && later.end > row->end ? 15 : 3);
    return (near_row){row,
                      {row->start, later.start},
                      {row->end, later.end},
                      later.setup_end,
                      candidate ? candidate->time : 0,
                      readings};
}

bool js_settle_repeated_hour(js_schedule_file *file, const js_instance *instance,
                             const js_twofold_row *twofold, size_t count, js_error *error) {
    if (count == 0) {
        return true;
    }
    double from = INFINITY;
    double to = -INFINITY;
    for (const js_twofold_row *t = twofold; t < twofold + count; t++) {
        from = fmin(from, file->rows[t->row].start);
        to = fmax(to, fmax(t->start, t->end));
    }
    settling s = {instance, js_allocate(file->count, sizeof(near_row), error), 0,
                  0.002 / instance->shop->timeline.unit};
    for (size_t i = 0, next = 0; s.rows && i < file->count; i++) {
        bool is_twofold = next < count && twofold[next].row == i;
        near_row n = near_row_of(instance, &file->rows[i],
                                 is_twofold ? twofold[next++] : (js_twofold_row){i, NAN, NAN, NAN});
        rule_out_alone(&s, &n);
        s.rows[s.count] = n;
        s.count += is_twofold || (n.starts[0] <= to && span_of(&n, 0).to >= from);
    }
    narrow_all(&s);
    for (size_t i = 0; i < s.count; i++) {
        settle(&s, &s.rows[i]);
    }
    bool ok = s.rows != NULL;
    free(s.rows);
    return ok;
}
