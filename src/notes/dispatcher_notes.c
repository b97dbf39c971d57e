#include "notes/dispatcher_notes.h"

#include "notes/policy_notes.h"
#include "notes/rollout_notes.h"
#include "problem/shop/shop_json.h"

void js_warn_about_journal(const char *origin, size_t torn_line, js_text *warnings) {
    if (torn_line > 0) {
        js_text_printf(
            warnings,
            "%s:%zu: a crash cut this event short before it was answered, so it is left out\n",
            origin, torn_line);
    }
}

void js_warn_about_dispatcher(const jitshop_dispatcher *d, const js_policy_set *chosen,
                              js_text *warnings) {
    js_warn_about_policy(chosen->policies, warnings);
    js_warn_about_event_order(chosen, NULL, warnings);
    js_text_add(warnings, d->shop->warnings ? d->shop->warnings : "");
    if (d->shop->lacks_zone) {
        js_text_add(warnings, JS_LACKS_ZONE_WARNING "\n");
    }
}

void js_note_dispatcher(const jitshop_dispatcher *d, const js_policy_set *chosen, js_text *notes) {
    const js_shop *shop = d->shop;
    if (!shop->definition) {
        js_note_missing_shop(chosen, notes);
    }
    js_note_rollouts(&d->verdicts.settings, chosen, false, notes);
    if (shop->features & JS_HAS_HOURS && shop->timeline.unit > 0 && !shop->timeline.dated) {
        js_text_add(notes, "the shop has no 'start', so time 0 is a Monday at 00:00; for Unix "
                           "time it is \"1970-01-01T00:00Z\", with your 'time_zone'\n");
    }
}

const char *js_event_notes(const jitshop_dispatcher *d, double time_before) {
    if (d->verdicts.failure.length > 0) {
        return js_text_string(&d->verdicts.failure);
    }
    /* Such a clock is most likely Unix time, and the shop would seem to have been idle since 1970.
     */
    bool is_late = time_before == 0 && d->start == 0 && d->told_time > 1e6;
    return is_late ? "WD, WU and WRL count from time 0, which is long before the first event; "
                     "--start says when the shop began\n"
                   : "";
}
