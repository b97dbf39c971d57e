#include "train/methods.h"

#include "evo/auto/auto.h"
#include "evo/auto/auto_config.h"
#include "evo/paper/gep.h"
#include "evo/paper/gp.h"
#include "evo/paper/paper_config.h"
#include "evo/paper/search.h"
#include "evo/paper/survival.h"

#define GP_KEYS (JS_SCOPE_GP | JS_SCOPE_TREES)
#define PAPER(keys) &js_paper_algorithm, &js_paper_config, JS_SCOPE_PAPER | (keys)

/* GEP-T's time is about what the four GP methods take on two cores. */
const js_method js_methods[] = {
    {"ccgp-nsga2", PAPER(GP_KEYS | JS_SCOPE_CCGP), &js_ccgp, &js_nsga2_survival, .generations = 50,
     .sets_study_time = true},
    {"ccgp-spea2", PAPER(GP_KEYS | JS_SCOPE_CCGP | JS_SCOPE_SPEA2), &js_ccgp, &js_spea2_survival,
     .generations = 100, .sets_study_time = true},
    {"ttgp-nsga2", PAPER(GP_KEYS), &js_ttgp, &js_nsga2_survival, .generations = 50,
     .sets_study_time = true},
    {"ttgp-spea2", PAPER(GP_KEYS | JS_SCOPE_SPEA2), &js_ttgp, &js_spea2_survival,
     .generations = 100, .sets_study_time = true},
    {"gep-n-nsga2", PAPER(JS_SCOPE_GEP), &js_gep, &js_nsga2_survival, .generations = 50},
    {"gep-t-nsga2", PAPER(JS_SCOPE_GEP), &js_gep, &js_nsga2_survival, .seconds = 30},
    [JS_METHOD_AUTO] = {"auto", &js_auto_algorithm, &js_auto_config, JS_SCOPE_AUTO | JS_SCOPE_TREES,
                        .generations = 100, .generations_on_histories = 20, .has_deadline = true},
};

const char *js_method_name(size_t index) {
    return index < JS_METHOD_COUNT ? js_methods[index].name : NULL;
}
