#include "dispatch/verdicts.h"

#include "base/memory.h"
#include "base/number.h"
#include "rule/terminal.h"

void js_verdicts_forget_shop(js_verdicts *verdicts) {
    js_rollouts_destroy(verdicts->rollouts);
    verdicts->rollouts = NULL;
}

void js_verdicts_destroy(js_verdicts *verdicts) {
    js_verdicts_forget_shop(verdicts);
    free(verdicts->items);
    js_text_destroy(&verdicts->failure);
}

bool js_verdicts_check_shop(const js_verdicts *verdicts, const js_shop *shop, js_error *error) {
    if (!verdicts->settings.arrivals) {
        return true;
    }
    js_rollouts *tried = js_rollouts_create(&verdicts->settings, shop, 1, error);
    js_rollouts_destroy(tried);
    return tried != NULL;
}

void js_verdicts_write_json(const js_verdicts *verdicts, js_json_writer *json) {
    if (verdicts->count == 0) {
        return;
    }
    js_json_begin_list(json, "rollouts");
    for (size_t i = 0; i < verdicts->count; i++) {
        const jitshop_verdict *v = &verdicts->items[i].shown;
        js_json_begin_object(json, NULL);
        js_json_write_string(json, "rule", js_rule_kind_name(v->is_assignment ? JS_MAR : JS_JSR));
        js_json_write_string(json, "job", v->job);
        js_json_write_string(json, "machine", v->machine);
        js_json_write_count(json, "futures", v->futures);
        js_json_write_switch(json, "overruled", v->overruled);
        if (v->overruled) {
            js_json_write_string(json, "rule_job", v->rule_job);
            js_json_write_string(json, "rule_machine", v->rule_machine);
            js_json_write_number(json, "saving", v->saving);
        }
        js_json_end(json);
    }
    js_json_end(json);
}

void js_verdicts_pack(const js_verdicts *verdicts, js_text *text) {
    for (size_t i = 0; i < verdicts->count; i++) {
        const js_live_verdict *v = &verdicts->items[i];
        js_text_printf(text, "@%u,%zu,%s ", v->option, v->shown.futures,
                       js_number_format(v->shown.saving).digits);
    }
}

/* The number has one character before it. */
static bool scan_after(char lead, const char **at, double *number) {
    size_t length = **at == lead ? js_number_scan(*at + 1, number) : 0;
    *at += length > 0 ? length + 1 : 0;
    return length > 0 && *number >= 0;
}

bool js_verdicts_unpack(js_verdicts *verdicts, const char **text, js_error *error) {
    for (verdicts->given = 0; **text == '@'; ++*text) {
        double option = 0;
        double futures = 0;
        double saving = 0;
        if (!scan_after('@', text, &option) || !scan_after(',', text, &futures) ||
            !scan_after(',', text, &saving) || **text != ' ' || option > UINT32_MAX ||
            futures > (double)JS_MOST_FUTURES) {
            return JS_FAIL_INPUT(error, "a verdict of the rollouts is damaged");
        }
        if (!JS_RESERVE(verdicts->items, verdicts->capacity, verdicts->given + 1)) {
            return js_out_of_memory(error);
        }
        verdicts->items[verdicts->given++] =
            (js_live_verdict){(uint32_t)option, {.futures = (size_t)futures, .saving = saving}};
    }
    return true;
}
