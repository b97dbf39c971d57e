#include "jitshop/fit.h"

#include "api/handles.h"
#include "base/memory.h"
#include "train/checked_fit.h"

#include <string.h>

static jitshop_fit *publish(const js_fit_findings *found, js_error *error) {
    size_t count = found->history->machine_count;
    jitshop_fit *fit = js_allocate(1, sizeof *fit, error);
    if (!fit) {
        return NULL;
    }
    jitshop_load *loads = js_array(count, sizeof *loads);
    *fit = (jitshop_fit){strdup(js_text_string(&found->scenario)),
                         strdup(js_text_string(&found->warnings)), loads, count};
    if (!fit->scenario || !fit->warnings || !loads) {
        jitshop_fit_destroy(fit);
        js_out_of_memory(error);
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        js_load load = found->loads[i];
        loads[i] = (jitshop_load){js_interner_key(&found->history->shop->machine_names, i),
                                  load.operations, load.available, load.processing, load.setups};
    }
    return fit;
}

jitshop_fit *jitshop_fit_create(const jitshop_instance *history, const jitshop_options *options,
                                jitshop_error *error) {
    JS_WITH_OWN_SETTINGS;
    js_error cause;
    js_evaluator_settings settings;
    js_fit_findings found = {0};
    bool ok = js_given(history, "history", &cause) && js_options_read(&settings, options, &cause) &&
              js_fit_and_check(&found, &history->source, settings, &cause);
    jitshop_fit *fit = ok ? publish(&found, &cause) : NULL;
    js_fit_findings_destroy(&found);
    return js_publish_result(fit, &cause, error);
}

void jitshop_fit_destroy(jitshop_fit *fit) {
    if (fit) {
        free((void *)fit->scenario);
        free((void *)fit->warnings);
        free((void *)fit->loads);
        free(fit);
    }
}
