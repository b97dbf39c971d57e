#include "problem/instance/like_machines.h"

/* Millions of whole numbers below this add up exactly. */
#define GREATEST_WHOLE_TIME 1e9

size_t js_note_likeness(js_machine_likeness *likeness, const js_candidate *all,
                        const js_operation *operation, const js_operation *before) {
    const js_candidate *own = all + operation->first_candidate;
    js_machine_likeness *first = &likeness[own->machine];
    bool is_new = first->count == 0;
    size_t unlike = 0;
    bool is_like = operation->candidate_count > 1 && !first->is_unlike &&
                   (is_new || first->count == operation->candidate_count);
    for (size_t i = 0; is_like && i < operation->candidate_count; i++) {
        is_like = own[i].time == own->time &&
                  (is_new ? likeness[own[i].machine].count == 0
                          : own[i].machine == all[first->first_candidate + i].machine);
    }
    for (size_t i = 0; (is_new || !is_like) && i < operation->candidate_count; i++) {
        js_machine_likeness *machine = &likeness[own[i].machine];
        unlike += !is_like && !machine->is_unlike;
        *machine = (js_machine_likeness){operation->first_candidate, operation->candidate_count,
                                         machine->is_unlike || !is_like, false, false};
    }
    first->follows_itself |= before && all[before->first_candidate].machine == own->machine;
    first->has_fractions |=
        !(own->time < GREATEST_WHOLE_TIME) || own->time != (double)(int64_t)own->time;
    return unlike;
}

size_t js_count_like_machines(const js_machine_likeness *likeness, const js_candidate *all,
                              size_t machine) {
    const js_candidate *like = all + likeness[machine].first_candidate;
    size_t count = likeness[machine].count;
    for (size_t i = 0; i < count; i++) {
        if (like->machine != machine || likeness[like[i].machine].is_unlike) {
            return 0;
        }
    }
    return count;
}
