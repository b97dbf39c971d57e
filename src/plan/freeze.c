#include "plan/freeze.h"

#include "base/memory.h"
#include "base/number.h"
#include "plan/lone_times.h"
#include "plan/old_plan.h"
#include "sim/decision/working_times.h"

#include <string.h>

enum { MOST_NAMED = 5 }; /* in warnings */

static bool read_duration(const js_order_book *book, const char *text, double *duration,
                          js_error *error) {
    double unit = book->shop.timeline.unit;
    if (unit == 0) {
        return (text && js_number_parse(text, duration) && *duration > 0) ||
               JS_FAIL_INPUT(
                   error,
                   "the jobs' times have no unit, so --freeze-for needs a plain number above 0");
    }
    if (text && (js_number_parse(text, duration) || !js_duration_parse(text, duration))) {
        return JS_FAIL_INPUT(
            error, "--freeze-for must be a time with its unit, such as 8h or 90m, not '%.64s'",
            text);
    }
    *duration = (text ? *duration : JS_DAY / 3) / unit;
    return true;
}

/* The soonest that an operation can be, in its frozen place. */
typedef struct {
    double handover;  /* of its job or its first lot */
    bool is_hindered; /* by more than that the shop has fallen behind */
} outlook;

typedef struct {
    const js_scheduled *latest; /* that is frozen */
    double free_from;           /* after hindered work, before that one's batch */
    double free_after;          /* the same with it */
    const js_scheduled *seen;   /* working memory */
} frozen_machine;

typedef struct {
    js_order_book *book;
    js_schedule_file file;
    const char *path;
    js_text *warnings;
    double until;
    outlook *outlooks;
    frozen_machine *machines;
    double *next_starts; /* for each row: of the next on its machine, or of its batch */
    size_t dropped;
    size_t first_dropped; /* its line */
    size_t thawed;
} freezing;

static js_time_text shown(const js_order_book *book, double time) {
    return js_timeline_format(&book->shop.timeline, time);
}

/* A file has its times to the millisecond. */
static bool is_later(const js_order_book *book, double time, double than) {
    double unit = book->shop.timeline.unit;
    return time > than + js_time_tolerance(fabs(than)) + (unit > 0 ? 0.001 / unit : 0);
}

static bool is_open(const js_order_book *book, uint32_t operation) {
    return !book->tasks[operation].is_started && !book->tasks[operation].is_cancelled;
}

static bool waits_for_fixed_only(const js_order_book *book, uint32_t operation) {
    JS_EACH_PREDECESSOR(before, book, operation) {
        if (!js_is_fixed(book, *before)) {
            return false;
        }
    }
    return true;
}

/* A pin is newer than the file. One in the frozen period becomes frozen work. */
static bool put_pins_in(freezing *f, js_error *error) {
    const js_order_book *book = f->book;
    js_schedule_file *file = &f->file;
    bool *has_row =
        js_pool_array(&f->book->pool, book->instance.operation_count, sizeof(bool), error);
    double last_start = -INFINITY;
    size_t kept = 0;
    for (size_t i = 0; has_row && i < file->count; i++) {
        js_scheduled row = file->rows[i];
        double pin = js_pin_of(book, row.operation);
        bool differs =
            !isnan(pin) && (is_later(book, pin, row.start) || is_later(book, row.start, pin) ||
                            row.machine != js_only_machine(book, row.operation));
        if (differs && row.start < f->until) {
            js_text_printf(f->warnings, "%s:%zu: ", f->path, row.line);
            js_text_add_printable(f->warnings, js_name_step(book, row.operation).text);
            js_text_add(f->warnings, " follows its pin, and not this row\n");
        }
        last_start = differs ? last_start : fmax(last_start, row.start);
        has_row[row.operation] = !differs;
        file->rows[kept] = row;
        kept += !differs;
    }
    file->count = kept;
    if (!has_row || !JS_RESERVE(file->rows, file->capacity, kept + book->pin_count)) {
        return js_out_of_memory(error);
    }
    for (const js_pin *pin = book->pins; pin < book->pins + book->pin_count; pin++) {
        if (!has_row[pin->operation] && pin->time < f->until && pin->time <= last_start) {
            file->rows[file->count++] =
                (js_scheduled){pin->operation, js_only_machine(book, pin->operation), pin->time,
                               pin->time, .setup_end = pin->time};
        }
    }
    return true;
}

static void find_next_starts(freezing *f) {
    for (size_t i = 0; i < f->file.count; i++) {
        const js_scheduled *row = &f->file.rows[i];
        f->next_starts[i] = INFINITY;
        if (row->start < f->until && row->machine != JS_NO_MACHINE &&
            is_open(f->book, row->operation)) {
            const js_scheduled *before = f->machines[row->machine].seen;
            if (before) {
                f->next_starts[before - f->file.rows] =
                    fmin(f->next_starts[before - f->file.rows], row->start);
                f->next_starts[i] = js_share_batch(f->book, before, row) ? row->start : INFINITY;
            }
            f->machines[row->machine].seen = row;
        }
    }
}

/* Whether a breakdown or maintenance stops the machine between the two. */
static bool is_interrupted(const js_order_book *book, uint32_t machine, double from, double to) {
    const js_shop_machine *own = &book->shop.machines[machine];
    bool is = js_outage_after(own, from).from < to;
    for (size_t i = 0; i < own->maintenance_count; i++) {
        is |= own->maintenance[i].from < to && own->maintenance[i].to > from;
    }
    return is;
}

static bool look_at_running_work(freezing *f, js_error *error) {
    js_order_book *book = f->book;
    js_pool pool = {0};
    js_lone_times lone;
    bool ok = js_lone_times_create(&lone, &pool, book, error);
    for (uint32_t at = 0; ok && at < book->instance.operation_count; at++) {
        if (book->tasks[at].is_started) {
            const js_lone_operation *own = &lone.operations[at];
            uint32_t machine = js_only_machine(book, at);
            bool is_hindered = is_interrupted(book, machine, book->now, own->end);
            f->outlooks[at] = (outlook){own->handover, is_hindered};
            f->machines[machine].free_after =
                fmax(f->machines[machine].free_after, is_hindered ? own->end : 0);
        }
    }
    js_pool_destroy(&pool);
    return ok;
}

/* When an operation can start, and what keeps it until then. */
typedef struct {
    double time;
    const char *cause; /* NULL if the shop has only fallen behind */
} obstacle;

static void meet(obstacle *o, const js_order_book *book, double time, const char *cause) {
    if (is_later(book, time, o->time)) {
        *o = (obstacle){time, cause ? cause : o->cause};
    }
}

static obstacle find_obstacle(const freezing *f, const js_scheduled *row, uint32_t candidate,
                              double free_from) {
    const js_order_book *book = f->book;
    const js_shop *shop = &book->shop;
    uint32_t at = row->operation;
    obstacle o = {fmax(row->start, book->now), NULL};
    meet(&o, book, book->tasks[at].earliest, "its job is not released or available");
    JS_EACH_PREDECESSOR(before, book, at) {
        const outlook *theirs = &f->outlooks[*before];
        meet(&o, book,
             book->instance.constraints ? js_ready_after(book, *before, theirs->handover, at)
                                        : theirs->handover,
             theirs->is_hindered ? "an earlier operation is held up" : NULL);
    }
    meet(&o, book, free_from, "the work before it on its machine is held up");
    bool is_on_time = o.time == row->start;
    bool is_down = js_outage_after(&shop->machines[row->machine], o.time).from <= o.time;
    const char *if_closed = is_on_time ? "its machine is closed" : NULL;
    js_needs held = js_held_needs(book, candidate);
    meet(&o, book, js_next_working_time(shop, row->machine, o.time).from,
         is_down ? "its machine is down" : if_closed);
    meet(&o, book, js_find_staffed_start(shop, row->machine, &held, o.time),
         is_on_time ? "the operators or tools that it needs are not there" : NULL);
    return o;
}

static void thaw(freezing *f, const js_scheduled *row, const char *what, obstacle o) {
    if (f->thawed++ < MOST_NAMED) {
        js_text_printf(f->warnings, "%s:%zu: ", f->path, row->line);
        js_text_add_printable(f->warnings, js_name_step(f->book, row->operation).text);
        js_text_printf(f->warnings, " is not frozen, since %s, and it cannot %s before %s\n",
                       o.cause ? o.cause : "its job has fallen behind", what,
                       shown(f->book, o.time).text);
    }
}

/* Work that is hindered keeps its place only if it can still run in the frozen period, and its
 * machine does not have to wait for it while other frozen work is due. */
static void freeze_if_it_can_run(freezing *f, const js_scheduled *row, uint32_t candidate) {
    js_order_book *book = f->book;
    uint32_t at = row->operation;
    frozen_machine *machine = &f->machines[row->machine];
    bool joins = machine->latest && js_share_batch(book, machine->latest, row);
    double free_from = joins ? machine->free_from : machine->free_after;
    obstacle o = find_obstacle(f, row, candidate, free_from);
    double next = fmax(f->next_starts[row - f->file.rows], fmax(book->now, free_from));
    bool holds_up =
        next < INFINITY &&
        is_later(book, o.time, js_next_working_time(&book->shop, row->machine, next).from);
    bool is_too_late = o.time >= f->until;
    bool is_pinned = book->tasks[at].is_pinned; /* its own check says what is wrong */
    if (!is_pinned && (o.cause ? holds_up || is_too_late : holds_up && is_too_late)) {
        thaw(f, row, "start", o);
        return;
    }
    o.time = fmin(o.time, JS_MAX_TIME);
    double time = js_least_time(book, at, book->instance.candidates[candidate].time);
    double end = js_find_end_of_work(&book->shop, row->machine, o.time, time);
    bool is_stopped = is_interrupted(book, row->machine, o.time, end);
    bool is_surprised =
        is_stopped && row->has_end && is_later(book, end, row->end + (o.time - row->start));
    if (!is_pinned && is_surprised &&
        js_outage_after(&book->shop.machines[row->machine], o.time).from < end &&
        js_outage_after(&book->shop.machines[row->machine], o.time).to >=
            fmax(f->until, row->end)) {
        thaw(f, row, "end", (obstacle){end, "its machine breaks down"});
        return;
    }
    f->outlooks[at] = (outlook){book->tasks[at].has_lots ? o.time : end, o.cause || is_stopped};
    machine->latest = row;
    machine->free_from = free_from;
    machine->free_after = fmax(machine->free_after, f->outlooks[at].is_hindered ? end : 0);
    js_order_book_freeze(book, (js_plan_step){at, candidate, row->machine, joins}, row->start);
}

static void name_members(js_order_book *book, const js_scheduled *row) {
    if (book->named && js_is_fixed(book, row->operation) &&
        js_only_machine(book, row->operation) == row->machine) {
        js_named_members *named = &book->named[row->operation];
        memcpy(named->members, row->members, sizeof named->members);
        named->count = row->member_count;
    }
}

static void freeze_rows(freezing *f) {
    js_order_book *book = f->book;
    size_t doubtful = 0;
    find_next_starts(f);
    const js_scheduled *row = f->file.rows;
    for (; row < f->file.rows + f->file.count && row->start < f->until; row++) {
        uint32_t candidate = js_candidate_on(book, row->operation, row->machine);
        if (is_open(book, row->operation) && candidate != JS_NO_OPERATION &&
            waits_for_fixed_only(book, row->operation)) {
            freeze_if_it_can_run(f, row, candidate);
            doubtful = doubtful == 0 && row->is_in_doubt ? row->line : doubtful;
        } else if (is_open(book, row->operation) && f->dropped++ == 0) {
            f->first_dropped = row->line;
        }
        name_members(book, row);
    }
    if (book->frozen_count > 0 && row < f->file.rows + f->file.count) {
        book->frozen_until = f->until;
    }
    if (doubtful > 0) {
        js_text_printf(f->warnings,
                       "%s:%zu: this start is in the hour that the clocks repeat, and is taken as "
                       "the first of the two; add its offset from UTC\n",
                       f->path, doubtful);
    }
}

static void warn(const freezing *f) {
    if (f->thawed > MOST_NAMED) {
        js_text_printf(f->warnings, "%s: %zu operations in all are not frozen for such causes\n",
                       f->path, f->thawed);
    }
    if (f->dropped > 0) {
        js_text_printf(f->warnings,
                       "%s:%zu: this operation is not frozen (%zu in all), since its machine "
                       "cannot do it or it waits for one that is not frozen\n",
                       f->path, f->first_dropped, f->dropped);
    }
    if (f->file.unknown_line > 0) {
        js_text_printf(f->warnings,
                       "%s:%zu: this operation is not among the open jobs, and is left out like "
                       "any other such\n",
                       f->path, f->file.unknown_line);
    }
    if (f->book->frozen_count + f->thawed == 0) {
        js_text_printf(f->warnings,
                       "%s: nothing is frozen, since no open operation starts before %s\n", f->path,
                       shown(f->book, f->until).text);
    }
}

static bool freeze_file(freezing *f, js_error *error) {
    js_order_book *book = f->book;
    size_t count = book->instance.operation_count;
    js_pool pool = {0};
    f->outlooks = js_pool_array(&pool, count, sizeof *f->outlooks, error);
    f->machines = js_pool_array(&pool, book->instance.machine_count, sizeof *f->machines, error);
    f->next_starts = js_pool_array(&pool, count, sizeof(double), error);
    book->named =
        book->needs ? js_pool_array(&book->pool, count, sizeof *book->named, error) : NULL;
    bool ok = f->outlooks && f->machines && f->next_starts && (book->named || !book->needs) &&
              js_end_past_transports(book, &f->file, error) &&
              (book->pin_count == 0 || put_pins_in(f, error)) &&
              js_sort_old_plan(book, &f->file, error) && look_at_running_work(f, error);
    if (ok) {
        freeze_rows(f);
        warn(f);
    }
    js_pool_destroy(&pool);
    return ok;
}

bool js_freeze(js_order_book *book, const char *path, const char *duration, js_text *warnings,
               js_error *error) {
    double length = 0;
    freezing f = {book, .path = path, warnings};
    bool has_now = book->features & JS_HAS_WORK_IN_PROCESS;
    bool ok =
        read_duration(book, duration, &length, error) &&
        js_schedule_file_read(&f.file, path, book->given, has_now ? book->now : -INFINITY, error);
    double first_start = INFINITY;
    for (size_t i = 0; ok && i < f.file.count; i++) {
        first_start = fmin(first_start, f.file.rows[i].start);
    }
    f.until = (has_now ? book->now : first_start) + length;
    ok = ok && freeze_file(&f, error);
    free(f.file.rows);
    return ok;
}

static void warn_of_late_starts(const js_order_book *book, const js_placement *schedule,
                                js_text *warnings) {
    size_t count = 0;
    uint32_t worst = 0;
    double most = 0;
    for (size_t i = 0; i < book->frozen_count; i++) {
        uint32_t at = book->frozen[i].operation;
        double delay = schedule[at].start - book->frozen_starts[at];
        count += is_later(book, schedule[at].start, book->frozen_starts[at]);
        worst = delay > most ? at : worst;
        most = fmax(most, delay);
    }
    if (count > 0) {
        js_text_printf(
            warnings,
            "frozen work starts later than in the earlier plan (%zu in all), most of all ", count);
        js_text_add_printable(warnings, js_name_step(book, worst).text);
        js_text_printf(warnings, ": at %s, not %s\n", shown(book, schedule[worst].start).text,
                       shown(book, book->frozen_starts[worst]).text);
    }
}

void js_warn_of_changed_work(const js_order_book *book, const js_placement *schedule,
                             const js_holdings *holdings, js_text *warnings) {
    warn_of_late_starts(book, schedule, warnings);
    for (size_t i = 0; book->named && i < holdings->count; i++) {
        const js_held *h = &holdings->items[i];
        const js_named_members *named = &book->named[h->operation];
        if (named->count > 0 && h->from == schedule[h->operation].start &&
            !js_is_named(named, JS_MOST_NEEDS, h->member)) {
            js_text_add(
                warnings,
                "frozen work gets other operators or tools than in the earlier plan, first ");
            js_text_add_printable(warnings, js_name_step(book, h->operation).text);
            js_text_add(warnings, "\n");
            return;
        }
    }
}
