#include "problem/instance/work_centres.h"

#include "base/memory.h"
#include "problem/instance/waits.h"

/* How operations use a machine. */
enum { IS_USED = 1, HAS_STAND_INS = 2 };

static void survey_uses(const js_instance *jobs, unsigned char *uses) {
    for (size_t at = 0; at < jobs->operation_count; at++) {
        const js_operation *operation = &jobs->operations[at];
        if (jobs->constraints && (jobs->constraints->operations[at].is_started ||
                                  js_is_pinned(&jobs->constraints->operations[at]))) {
            continue; /* it has lost its other candidates */
        }
        for (size_t i = 0; i < operation->candidate_count; i++) {
            uses[jobs->candidates[operation->first_candidate + i].machine] |=
                operation->candidate_count > 1 ? IS_USED | HAS_STAND_INS : IS_USED;
        }
    }
}

/* Others only name machines together, such as those of one shift. */
static bool is_work_centre(js_machine_list group, const unsigned char *uses) {
    unsigned all = 0;
    for (size_t i = 0; i < group.count; i++) {
        all |= uses[group.machines[i]];
    }
    return group.count == 1 || all != IS_USED;
}

bool js_find_work_centres(js_work_centres *centres, const js_instance *jobs, js_pool *pool,
                          js_error *error) {
    const js_shop *shop = jobs->shop;
    size_t machines = jobs->machine_count;
    size_t groups = shop->group_names.count;
    unsigned char *uses = js_pool_array(pool, machines, sizeof *uses, error);
    size_t *group_of = js_pool_array(pool, machines, sizeof *group_of, error); /* from 1 */
    size_t *centre_of = js_pool_array(pool, groups, sizeof *centre_of, error); /* from 1 */
    *centres =
        (js_work_centres){0, (const char **)js_pool_array(pool, machines, sizeof(char *), error),
                          js_pool_array(pool, machines, sizeof(uint32_t), error)};
    if (!uses || !group_of || !centre_of || !centres->names || !centres->of_machine) {
        return false;
    }
    survey_uses(jobs, uses);
    for (size_t g = 0; g < groups; g++) {
        js_machine_list group = shop->groups[g];
        for (size_t i = is_work_centre(group, uses) ? 0 : group.count; i < group.count; i++) {
            size_t *own = &group_of[group.machines[i]];
            *own = *own == 0 || group.count < shop->groups[*own - 1].count ? g + 1 : *own;
        }
    }
    for (size_t machine = 0; machine < machines; machine++) {
        if (group_of[machine] > 0) {
            centre_of[group_of[machine] - 1] = 1;
        }
    }
    for (size_t g = 0; g < groups; g++) {
        if (centre_of[g] > 0) {
            centres->names[centres->count++] = js_interner_key(&shop->group_names, g);
            centre_of[g] = centres->count;
        }
    }
    for (size_t machine = 0; machine < machines; machine++) {
        if (group_of[machine] == 0) {
            centres->names[centres->count++] = js_interner_key(&shop->machine_names, machine);
        }
        size_t centre = group_of[machine] > 0 ? centre_of[group_of[machine] - 1] : centres->count;
        centres->of_machine[machine] = (uint32_t)centre - 1;
    }
    return true;
}
