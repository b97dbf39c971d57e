#include "evo/method.h"

#include "evo/ccgp.h"

const js_method js_methods[] = {
    {"ccgp-nsga2", &js_ccgp, js_nsga2_sort},
};
