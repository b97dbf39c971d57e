#include "report/gantt/schedule_forms.h"

#include "problem/instance/schedule_write.h"
#include "report/page/page.h"

static bool draw(const js_shown_schedule *shown, bool is_page, js_text *file, js_error *error) {
    js_gantt gantt;
    bool ok =
        js_gantt_create(&gantt, shown, error) && (!is_page || js_check_pages_are_built_in(error));
    if (ok) {
        (is_page ? js_gantt_write_page : js_gantt_write_svg)(&gantt, file);
    }
    js_gantt_destroy(&gantt);
    return ok;
}

bool js_schedule_render(const js_shown_schedule *shown, js_schedule_form form, js_text *file,
                        js_error *error) {
    js_plan_columns more = {shown->priorities, shown->on_time, shown->latest_starts,
                            shown->waits_for_soonest};
    bool ok = true;
    if (form == JS_SCHEDULE_CSV) {
        js_schedule_write(shown->instance, shown->placements, shown->holdings, more, file);
    } else if (form == JS_SCHEDULE_XLSX) {
        ok = js_schedule_write_xlsx(shown->instance, shown->placements, shown->holdings, more, file,
                                    error);
    } else if (form == JS_SCHEDULE_ORDERS) {
        js_completions_write(shown->instance, shown->placements, more, file);
    } else if (form == JS_SCHEDULE_CHANGES) {
        js_changes_write(shown->instance, shown->placements, shown->changes, shown->change_count,
                         file);
    } else {
        ok = draw(shown, form == JS_SCHEDULE_PAGE, file, error);
    }
    return ok && js_text_check(file, error);
}
