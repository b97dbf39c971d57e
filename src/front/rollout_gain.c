#include "front/rollout_gain.h"

#include "base/quote.h"
#include "rollout/settings.h"
#include "sim/run/objective.h"

#include <math.h>
#include <string.h>

void js_rollout_gain_describe(const js_rollout_gain *gain, const char *id, js_text *text) {
    const char *name = js_objective_name(gain->objective);
    js_text_printf(text, "Rollouts on %zu futures bring ", gain->futures);
    js_text_add_printable(text, id);
    js_text_printf(text, " %s gain: its %s goes from %.4g to %.4g in %zu runs on fresh orders",
                   js_is_clear_gain(gain) ? "a clear" : "no clear", name, gain->without, gain->with,
                   gain->runs);
    if (gain->without > 0) {
        double saved = 100 * (1 - gain->with / gain->without);
        double margin = 100 * gain->margin / gain->without;
        js_text_printf(text, ", which saves %.1f %% (95 %% interval: %.1f to %.1f %%)", saved,
                       saved - margin, fmin(saved + margin, 100));
    }
    js_text_add(text, ".");
}

void js_rollout_gain_write(const js_rollout_gain *gain, const char *id, js_json_writer *json) {
    js_json_begin_object(json, "rollouts");
    js_json_write_string(json, "policy", id);
    js_json_write_count(json, "futures", gain->futures);
    js_json_write_string(json, "objective", js_objective_name(gain->objective));
    js_json_write_count(json, "runs", gain->runs);
    js_json_write_number(json, "without", gain->without);
    js_json_write_number(json, "with", gain->with);
    js_json_write_number(json, "margin", gain->margin);
    js_json_write_switch(json, "clear_gain", js_is_clear_gain(gain));
    js_json_end(json);
}

js_rollout_gain js_rollout_gain_read(js_json value, char *const *ids, size_t count) {
    const char *id = js_json_string(js_json_member(value, "policy"));
    js_rollout_gain gain = {0};
    while (id && gain.member < count && strcmp(ids[gain.member], id) != 0) {
        gain.member++;
    }
    js_error ignored;
    bool ok = id && gain.member < count &&
              js_json_read_whole(js_json_member(value, "futures"), 1, JS_MOST_FUTURES,
                                 &gain.futures, &ignored) &&
              js_json_read_choice(js_json_member(value, "objective"), js_objective_name,
                                  &gain.objective, &ignored) &&
              js_json_read_whole(js_json_member(value, "runs"), 2, 1e9, &gain.runs, &ignored) &&
              js_json_read_finite(js_json_member(value, "without"), &gain.without, &ignored) &&
              js_json_read_finite(js_json_member(value, "with"), &gain.with, &ignored) &&
              js_json_read_finite(js_json_member(value, "margin"), &gain.margin, &ignored);
    return ok ? gain : (js_rollout_gain){0};
}
