#include "evo/paper/survival.h"

#include "moea/nsga2.h"
#include "moea/spea2.h"

static bool select_by_nsga2(js_points points, size_t survivors, js_rank_and_crowding *ranking,
                            const js_stop *stop, js_error *error) {
    (void)survivors; /* its order is the same for any number */
    return js_nsga2_sort(points, ranking, stop, error);
}

const js_survival js_nsga2_survival = {select_by_nsga2, false};
const js_survival js_spea2_survival = {js_spea2_select, true};
