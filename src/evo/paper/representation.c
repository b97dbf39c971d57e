#include "evo/paper/representation.h"

#include <stdlib.h>

void js_individual_destroy(js_individual *individual) {
    js_policy_destroy(&individual->policy);
    free(individual->genes);
    *individual = (js_individual){0};
}
