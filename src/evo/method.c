#include "evo/method.h"

#include "evo/gep.h"
#include "evo/gp.h"
#include "moea/nsga2.h"
#include "moea/spea2.h"

static bool select_by_nsga2(js_points points, size_t survivors, js_standing *standings,
                            js_error *error) {
    (void)survivors; /* its order is the same for any number */
    return js_nsga2_sort(points, standings, error);
}

static const js_survival nsga2 = {select_by_nsga2, false};
static const js_survival spea2 = {js_spea2_select, true};

/* GEP-T's time is about what the four GP methods take on two cores. */
const js_method js_methods[] = {
    {"ccgp-nsga2", &js_ccgp, &nsga2, .generations = 50},
    {"ccgp-spea2", &js_ccgp, &spea2, .generations = 100},
    {"ttgp-nsga2", &js_ttgp, &nsga2, .generations = 50},
    {"ttgp-spea2", &js_ttgp, &spea2, .generations = 100},
    {"gep-n-nsga2", &js_gep, &nsga2, .generations = 50},
    {"gep-t-nsga2", &js_gep, &nsga2, .seconds = 30},
    [JS_METHOD_AUTO] = {"auto", .generations = 100},
};
