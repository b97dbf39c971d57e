#include "train/methods.h"

#include "evo/auto/auto.h"
#include "evo/paper/gep.h"
#include "evo/paper/gp.h"
#include "evo/paper/search.h"
#include "evo/paper/survival.h"

/* GEP-T's time is about what the four GP methods take on two cores. */
const js_method js_methods[] = {
    {"ccgp-nsga2", &js_paper_algorithm, &js_ccgp, &js_nsga2_survival, .generations = 50},
    {"ccgp-spea2", &js_paper_algorithm, &js_ccgp, &js_spea2_survival, .generations = 100},
    {"ttgp-nsga2", &js_paper_algorithm, &js_ttgp, &js_nsga2_survival, .generations = 50},
    {"ttgp-spea2", &js_paper_algorithm, &js_ttgp, &js_spea2_survival, .generations = 100},
    {"gep-n-nsga2", &js_paper_algorithm, &js_gep, &js_nsga2_survival, .generations = 50},
    {"gep-t-nsga2", &js_paper_algorithm, &js_gep, &js_nsga2_survival, .seconds = 30},
    [JS_METHOD_AUTO] = {"auto", &js_auto_algorithm, .generations = 100},
};

const char *js_method_name(size_t index) {
    return index < JS_METHOD_COUNT ? js_methods[index].name : NULL;
}
