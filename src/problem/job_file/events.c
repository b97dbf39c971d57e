#include "problem/job_file/events.h"

#include <ctype.h>
#include <string.h>

/* "Machine 1" is not in "Machine 12". */
static bool names_machine(const char *words, const char *machine) {
    const char *found = words[0] != '\0' ? strcasestr(machine, words) : NULL;
    return found && strpbrk(words, "0123456789") && !isalnum((unsigned char)found[strlen(words)]);
}

void js_activity_of(const js_instance_rows *rows, const js_candidate_row *row, js_text *activity) {
    const char *step = js_interner_key(&rows->steps, row->step);
    const char *name = strchr(step, '\0') + 1;
    name = name[0] == '\0' && !isdigit((unsigned char)step[0]) ? step : name;
    const char *dash = strrchr(name, '-');
    size_t length = strlen(name);
    if (dash && dash > name &&
        names_machine(dash + 1 + strspn(dash + 1, " "),
                      js_interner_key(&rows->machine_names, row->machine))) {
        length = (size_t)(dash - name);
    }
    while (length > 0 && name[length - 1] == ' ') {
        length--;
    }
    js_text_add_bytes(activity, name, length);
}

const js_hours *js_hours_of_event(const js_instance_rows *rows, const js_shop *shop,
                                  const js_candidate_row *row) {
    const char *own = js_interner_key(&rows->machine_names, row->machine);
    size_t machine = js_interner_find(&shop->machine_names, own, strlen(own));
    return machine == JS_NOT_FOUND ? NULL : shop->machines[machine].hours;
}

double js_time_at_work(const js_hours *hours, double from, double to) {
    if (!hours || from < 0) {
        return to - from;
    }
    double opens = js_next_open(hours, from).from;
    double open = js_open_time(hours, from, to);
    return open > 0 ? open + (opens - from) + (to - fmin(js_work_end(hours, opens, open), to))
                    : to - from;
}
