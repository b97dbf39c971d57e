/* A schedule as a still picture. Every bar has a title, which a browser shows as a tooltip. */
#include "base/memory.h"
#include "base/quote.h"
#include "base/words.h"
#include "problem/instance/waits.h"
#include "report/gantt/gantt.h"
#include "report/gantt/trace.h"
#include "report/page/page.h"

#include <math.h>
#include <string.h>

/* In pixels. */
static const double PLOT_WIDTH = 1100;
static const double TOP = 58;
static const double ROW = 22;
static const double BAR = 16;
static const double LETTER = 7;
static const double RIGHT = 50;
static const double BELOW = 46;

static const char *const styles[] = {"on-time", "late", "cancelled"};

typedef struct {
    const js_gantt *gantt;
    js_text *svg;
    double left;
    double bottom;
} picture;

static double x_of(const picture *p, double time) {
    return p->left + PLOT_WIDTH * (time - p->gantt->from) / (p->gantt->to - p->gantt->from);
}

static double row_top(size_t machine) {
    return TOP + ROW * (double)machine;
}

static double text_width(const char *text) {
    return LETTER * (double)js_display_width(text, strlen(text));
}

static void add_label(const picture *p, const char *style, double x, double y, const char *text) {
    js_text_printf(p->svg, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">", style, x, y);
    js_text_add_markup(p->svg, text);
    js_text_add(p->svg, "</text>\n");
}

static js_time_text time_text(const picture *p, double time) {
    js_time_text text = js_timeline_format(&p->gantt->timeline, time);
    if (!p->gantt->timeline.dated) {
        memcpy(text.text, js_number_rounded(time, 10).digits, sizeof(js_number_text));
    }
    return text;
}

/* The caller goes on with the title, and ends with close_bar. */
static void open_bar(const picture *p, const char *style, double from, double to, double top,
                     double height) {
    js_text_printf(
        p->svg, "<rect class=\"%s\" x=\"%.3f\" y=\"%.0f\" width=\"%.3f\" height=\"%.0f\"><title>",
        style, x_of(p, from), top, x_of(p, to) - x_of(p, from), height);
}

static void close_bar(const picture *p, double from, double to) {
    js_text_printf(p->svg, "\n%s to %s</title></rect>\n", time_text(p, from).text,
                   time_text(p, to).text);
}

/* Names it if there is room, and parts it from the bar before. */
static void label_bar(const picture *p, uint32_t row, double work_start, double end,
                      const char *name) {
    double x = x_of(p, work_start);
    double width = x_of(p, end) - x;
    if (width > 3) {
        js_text_printf(p->svg, "<path class=\"seam\" d=\"M%.2f %.0fv%.0f\"/>\n", x + width,
                       row_top(row) + 3, BAR);
    }
    if (width > text_width(name) + 4) {
        add_label(p, "on-bar", x + width / 2, row_top(row) + 15, name);
    }
}

static void add_operation(const picture *p, size_t job, size_t operation) {

    const js_placement *at = &p->gantt->schedule[operation];
    const js_gantt_job *result = &p->gantt->jobs[job];
    uint32_t row = p->gantt->rows[operation];
    double top = row_top(row) + 3;
    double work_start = js_work_start(p->gantt->instance, at);
    js_number_text room;
    const char *name = js_job_name(p->gantt->instance, job, &room);
    if (work_start > at->start) {
        open_bar(p, "setup", at->start, work_start, top + 4, BAR - 8);
        js_text_add(p->svg, "Set-up for job ");
        js_text_add_markup(p->svg, name);
        close_bar(p, at->start, work_start);
    }
    open_bar(p, styles[result->outcome], work_start, at->end, top, BAR);
    js_text_add(p->svg, "Job ");
    js_text_add_markup(p->svg, name);
    js_number_text number;
    js_text_add(p->svg, ", operation ");
    js_text_add_markup(p->svg, js_operation_name(p->gantt->instance, job, operation, &number));
    js_text_add(p->svg, result->outcome == JS_JOB_CANCELLED ? "; cancelled" : "");
    const js_constraints *c = p->gantt->instance->constraints;
    if (c && js_takes_time(c->operations[operation].outside_after)) {
        double back = js_lag_end(p->gantt->instance->shop, &c->operations[operation], at->end);
        js_text_printf(p->svg, "; then outside until %s",
                       js_timeline_format(&p->gantt->timeline, back).text);
    }
    if (result->outcome == JS_JOB_LATE) {
        js_text_printf(p->svg, "; late by %s", js_number_rounded(result->tardiness, 6).digits);
    }
    close_bar(p, work_start, at->end);
    label_bar(p, row, work_start, at->end, name);
}

static void add_holding(const picture *p, const js_held *h) {
    uint32_t job = p->gantt->instance->job_of_operation[h->operation];
    uint32_t row = js_gantt_member_row(p->gantt, h->member);
    js_number_text room;
    const char *name = js_job_name(p->gantt->instance, job, &room);
    open_bar(p, styles[p->gantt->jobs[job].outcome], h->from, h->to, row_top(row) + 3, BAR);
    js_text_add(p->svg, "For job ");
    js_text_add_markup(p->svg, name);
    close_bar(p, h->from, h->to);
    label_bar(p, row, h->from, h->to, name);
}

static void add_bars(const picture *p) {
    const js_gantt *gantt = p->gantt;
    for (size_t i = 0; i < gantt->shown->holdings->count; i++) {
        add_holding(p, &gantt->shown->holdings->items[i]);
    }
    for (size_t job = 0; job < gantt->instance->job_count; job++) {
        const js_job *span = &gantt->instance->jobs[job];
        for (size_t at = span[0].first_operation;
             at < span[1].first_operation && gantt->schedule[at].machine != JS_NO_MACHINE; at++) {
            add_operation(p, job, at);
        }
    }
    /* Closed times go on top: neither work nor repairs go on in them. */
    for (size_t i = gantt->downtime_count; i-- > 0;) {
        const js_downtime *d = &gantt->downtimes[i];
        if (d->kind != JS_IN_MAINTENANCE) {
            open_bar(p, d->kind == JS_BROKEN ? "broken" : "closed", d->from, d->to, row_top(d->row),
                     ROW);
            js_text_add(p->svg, d->kind == JS_BROKEN ? "Breakdown" : "Closed");
            close_bar(p, d->from, d->to);
        }
    }
}

static double round_step(double least) {
    double power = pow(10, floor(log10(least)));
    static const double factors[] = {1, 2, 5};
    for (size_t i = 0; i < JS_COUNT(factors); i++) {
        if (factors[i] * power >= least) {
            return factors[i] * power;
        }
    }
    return 10 * power;
}

static double round_seconds(double least) {
    static const double steps[] = {60,    300,   900,    1800,       3600,   10800,
                                   21600, 43200, JS_DAY, 2 * JS_DAY, JS_WEEK};
    for (size_t i = 0; i < JS_COUNT(steps); i++) {
        if (steps[i] >= least) {
            return steps[i];
        }
    }
    return JS_WEEK * ceil(least / JS_WEEK);
}

static void add_time_axis(const picture *p) {
    const js_gantt *gantt = p->gantt;
    const js_timeline *timeline = &gantt->timeline;
    double least = (gantt->to - gantt->from) / 9;
    double step = timeline->dated ? round_seconds(least * timeline->unit) / timeline->unit
                                  : round_step(least);
    double monday = timeline->dated ? -js_timeline_week_phase(timeline) / timeline->unit : 0;
    double first = ceil((gantt->from + js_timeline_lead(timeline, gantt->from) - monday) / step);
    for (int i = 0; i <= 10; i++) {
        double time = js_timeline_from_wall(timeline, monday + (first + i) * step);
        if (time > gantt->to) {
            break;
        }
        js_time_text label = time_text(p, time);
        if (timeline->dated && strchr(label.text, ':')) {
            label.text[step * timeline->unit < JS_DAY ? 16 : 10] = '\0';
        }
        js_text_printf(p->svg, "<path class=\"grid\" d=\"M%.1f %.0fV%.0f\"/>\n", x_of(p, time), TOP,
                       p->bottom + 4);
        add_label(p, "middle", x_of(p, time), p->bottom + 18, label.text);
    }
    bool has_unit = timeline->unit > 0 && !timeline->dated;
    js_text_printf(p->svg, "<text class=\"middle\" x=\"%.1f\" y=\"%.1f\">Time%s%s</text>\n",
                   p->left + PLOT_WIDTH / 2, p->bottom + 38, has_unit ? " in " : "",
                   has_unit ? js_time_unit_name(timeline->unit) : "");
}

static void add_legend(const picture *p) {
    static const struct {
        const char *style;
        const char *label;
        js_features needs;
    } keys[] = {{"on-time", "job on time", 0},
                {"late", "job late", 0},
                {"cancelled", "job cancelled", JS_HAS_CANCELLATIONS},
                {"setup", "set-up", JS_HAS_SETUPS},
                {"closed", "closed", JS_HAS_HOURS},
                {"broken", "breakdown", JS_HAS_BREAKDOWNS}};
    double x = p->left;
    for (size_t i = 0; i < JS_COUNT(keys); i++) {
        if ((p->gantt->instance->features & keys[i].needs) == keys[i].needs) {
            js_text_printf(
                p->svg, "<rect class=\"key %s\" x=\"%.0f\" y=\"34\" width=\"18\" height=\"12\"/>\n",
                keys[i].style, x);
            add_label(p, "start", x + 24, 44, keys[i].label);
            x += 44 + text_width(keys[i].label);
        }
    }
    if (p->gantt->downtime_is_cut) {
        add_label(p, "start", x, 44, "(only the earlier downtime is drawn)");
    }
}

void js_gantt_write_svg(const js_gantt *gantt, js_text *svg) {
    picture p = {gantt, svg, text_width("Machine") + 20, row_top(gantt->row_count)};
    js_text room = {0};
    for (uint32_t row = 0; row < gantt->row_count; row++) {
        p.left = fmax(p.left, text_width(js_gantt_row_name(gantt, row, &room)) * 1.2 + 20);
    }
    js_text_printf(svg,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %.0f %.0f\" "
                   "role=\"img\">\n<title>",
                   p.left + PLOT_WIDTH + RIGHT, p.bottom + BELOW);
    /* Without a title in first place, Chromium looks through all the bars again for each one. */
    js_text_add_markup(svg, gantt->shown->title);
    js_text_printf(svg,
                   "</title>\n<style>\n%s</style>\n"
                   "<rect fill=\"#fff\" width=\"100%%\" height=\"100%%\"/>\n",
                   js_gantt_svg_style);
    add_label(&p, "heading", p.left, 20, gantt->shown->title);
    add_legend(&p);
    add_time_axis(&p);
    add_label(&p, "end", p.left - 8, TOP - 6, "Machine");
    for (uint32_t row = 0; row < gantt->row_count; row++) {
        add_label(&p, "end", p.left - 8, row_top(row) + 15, js_gantt_row_name(gantt, row, &room));
    }
    js_text_destroy(&room);
    add_bars(&p);
    js_text_add(svg, "</svg>\n");
}
