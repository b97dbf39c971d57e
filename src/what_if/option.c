#include "what_if/option.h"

#include "base/memory.h"
#include "export/shared_object.h"
#include "front/policy_file.h"
#include "what_if/shop_changes.h"

#include <string.h>
#include <strings.h>

#define LEAST_DEMAND 0.05
#define MOST_DEMAND 10.0

typedef struct {
    js_what_if_option *option;
    js_changed_shop changed;
    js_error *error;
} reader;

/* Moves *text past the part. A file's name may have a comma. */
static js_path next_part(const char **text) {
    size_t length = js_file_exists(*text) ? strlen(*text) : strcspn(*text, ",");
    size_t lead = js_min_size(strspn(*text, " "), length);
    js_path part = js_path_format("%.*s", (int)js_min_size(length - lead, PATH_MAX), *text + lead);
    *text = (*text)[length] == ',' ? *text + length + 1 : NULL;
    return part;
}

static bool read_demand(reader *r, const char *value) {
    double percent = 0;
    size_t digits = value[0] == '+' || value[0] == '-' ? js_number_scan(value + 1, &percent) : 0;
    const char *end = value + (digits > 0) + digits;
    if (digits == 0 || strcmp(end + strspn(end, " "), "%") != 0) {
        return JS_FAIL_INPUT(r->error, "orders takes a change such as +15%% or -10%%, not '%.64s'",
                             value);
    }
    r->option->demand *= 1 + (value[0] == '+' ? percent : -percent) / 100;
    return (r->option->demand >= LEAST_DEMAND && r->option->demand <= MOST_DEMAND) ||
           JS_FAIL_INPUT(r->error, "the orders may change by -95%% to +900%%");
}

static bool read_policy(reader *r, const char *reference) {
    return r->option->policy.count == 0
               ? js_policy_reference_read(&r->option->policy, reference, r->error)
               : JS_FAIL_INPUT(r->error, "an option may have one policy");
}

static bool read_setting(reader *r, const char *key, const char *value) {
    if (strcmp(key, "orders") == 0) {
        return read_demand(r, value);
    }
    if (strcmp(key, "policy") == 0) {
        return read_policy(r, value);
    }
    if (strcmp(key, "add") == 0 || strcmp(key, "hour") == 0) {
        return (key[0] == 'a' ? js_add_one_more : js_add_an_hour)(&r->changed, value, r->error);
    }
    return JS_FAIL_INPUT(r->error,
                         "'%.64s' is none of orders, policy, add and hour, and there is no such "
                         "file",
                         key);
}

static bool read_file(reader *r, const char *reference) {
    js_path path = js_path_before_part(reference);
    if (strcmp(path.text, reference) != 0 || js_is_object_file(reference)) {
        return read_policy(r, reference);
    }
    js_json_document file = {0};
    bool ok = js_json_read_file(&file, reference, r->error) &&
              (js_json_has(js_json_root(&file, "option"), "policies")
                   ? read_policy(r, reference)
                   : js_change_by_file(&r->changed, &file, r->error));
    js_json_destroy(&file);
    return ok;
}

static bool read_part(reader *r, char *part) {
    char *value = js_file_exists(part) ? NULL : strchr(part, '=');
    js_text *name = &r->option->name;
    const char *extension = strrchr(part, '.');
    const char *shown = value ? part : basename(part);
    size_t length = strlen(shown);
    length -= !value && extension && strcasecmp(extension, ".json") == 0 ? strlen(extension) : 0;
    js_text_add(name, name->length > 0 ? ", " : "");
    js_text_add_bytes(name, shown, length);
    if (part[0] == '\0') {
        return JS_FAIL_INPUT(r->error, "an option has an empty part");
    }
    if (!value) {
        return read_file(r, part);
    }
    *value++ = '\0';
    return read_setting(r, part, value) || JS_FAIL_WITHIN(r->error, "%.64s=%.64s", part, value);
}

static void begin_change(js_text *changes) {
    js_text_add(changes, changes->length > 0 ? "; " : "");
}

static void list_machine(js_text *changes, const char *verb, const char *name, size_t earlier) {
    enum { MOST_LISTED = 4 };
    if (earlier < MOST_LISTED) {
        begin_change(changes);
        js_text_printf(changes, "%s ", verb);
        js_text_add_printable(changes, name);
    }
    js_text_add(changes, earlier == MOST_LISTED ? " and others" : "");
}

static void warn_of(js_text *warnings, const js_what_if_option *option, const char *machine,
                    const char *doubt) {
    if (warnings) {
        js_text_add_printable(warnings, js_text_string(&option->name));
        js_text_add(warnings, ": '");
        js_text_add_printable(warnings, machine);
        js_text_printf(warnings, "' %s\n", doubt);
    }
}

static bool has_shifts(const js_hours *hours) {
    return hours && hours->shift_count > 0;
}

static void describe_machines(js_what_if_option *option, const js_instance *history,
                              const js_instance *moved, js_text *warnings) {
    const js_variant *v = &option->variant;
    const js_shop *today = history->shop;
    size_t listed = 0;
    bool all_have_shifts = true;
    for (size_t i = 0; i < history->machine_count; i++) {
        uint32_t own = v->machines[i];
        bool is_used = history->machine_demand[i] > 0;
        all_have_shifts &= has_shifts(today->machines[i].hours);
        option->added_hours -= is_used ? js_weekly_hours(today, today->machines[i].hours) : 0;
        if (is_used && (own == JS_NO_MACHINE || moved->machine_demand[own] == 0)) {
            list_machine(&option->changes, "without", js_interner_key(&today->machine_names, i),
                         listed++);
        }
    }
    for (size_t i = 0; i < moved->machine_count; i++) {
        const char *name = js_interner_key(&v->shop->machine_names, i);
        const js_hours *hours = v->shop->machines[i].hours;
        bool is_used = moved->machine_demand[i] > 0;
        option->added_hours += is_used ? js_weekly_hours(v->shop, hours) : 0;
        if (v->is_new[i] && !is_used) {
            warn_of(warnings, option, name,
                    "is new, but no order can use it. Put it in a group that the orders name, or "
                    "make it one of the 'copies'");
        } else if (v->is_new[i]) {
            list_machine(&option->changes, "with", name, listed++);
        }
        if (is_used && all_have_shifts && !has_shifts(hours)) {
            warn_of(warnings, option, name, "has no shift, so it works around the clock");
        } else if (is_used && !v->is_new[i] && has_shifts(hours) &&
                   !has_shifts(today->machines[v->models[i]].hours)) {
            warn_of(warnings, option, name,
                    "works around the clock today, and in this option only in its shifts");
        }
    }
}

static bool is_needed(const js_shop *shop, const js_shop *today, size_t resource) {
    const char *name = js_interner_key(&shop->resource_names, resource);
    bool found = js_interner_find(&today->resource_names, name, strlen(name)) != JS_NOT_FOUND;
    for (size_t i = 0; i < shop->machine_names.count; i++) {
        js_needs needs = shop->machines[i].needs;
        for (size_t k = 0; k < needs.count; k++) {
            found |= needs.resources[k] == resource;
        }
    }
    return found;
}

static void check_new_member(const js_what_if_option *option, const js_shop *today, uint32_t member,
                             js_text *warnings) {
    const js_shop *shop = option->variant.shop;
    bool is_used = false;
    bool others_have_shifts = false;
    for (size_t r = 0; r < shop->resource_names.count; r++) {
        js_machine_list list = shop->resources[r];
        bool is_in = false;
        bool has_any_shift = false;
        for (size_t i = 0; i < list.count; i++) {
            is_in |= list.machines[i] == member;
            has_any_shift |= has_shifts(shop->members[list.machines[i]].hours);
        }
        is_used |= is_in && is_needed(shop, today, r);
        others_have_shifts |= is_in && has_any_shift;
    }
    if (!is_used) {
        warn_of(warnings, option, shop->members[member].name,
                "is new, but no operation needs it. Is its resource spelt as in the shop file?");
    } else if (others_have_shifts && !has_shifts(shop->members[member].hours)) {
        warn_of(warnings, option, shop->members[member].name,
                "has no shift, so it works around the clock");
    }
}

/* A slip in a name makes a new group or resource, and the option would seem to do nothing. */
static void check_new_names(const js_what_if_option *option, const js_shop *today,
                            js_text *warnings) {
    const js_shop *shop = option->variant.shop;
    for (size_t i = 0; i < shop->group_names.count; i++) {
        const char *name = js_interner_key(&shop->group_names, i);
        if (js_interner_find(&today->group_names, name, strlen(name)) == JS_NOT_FOUND &&
            js_interner_find(&today->machine_names, name, strlen(name)) == JS_NOT_FOUND) {
            warn_of(warnings, option, name,
                    "is a new group, which no order names. Is it spelt as in the shop file?");
        }
    }
    for (uint32_t member = 0; warnings && member < shop->member_count; member++) {
        if (option->variant.old_members[member] == JS_NO_MEMBER) {
            check_new_member(option, today, member, warnings);
        }
    }
}

static void describe_hours(js_text *changes, double hours, const char *whose) {
    if (fabs(hours) >= 0.05) {
        begin_change(changes);
        js_text_printf(changes, "%+.4g %s hours a week", hours, whose);
    }
}

static const char *value_of(const js_shop *shop, const char *name) {
    const js_shop_key *key = shop->definition;
    while (key && key->name && strcmp(key->name, name) != 0) {
        key++;
    }
    return key && key->name ? key->value : NULL;
}

/* A whole shop file may lack a key by mistake. */
static void describe_keys(js_what_if_option *option, const js_shop *today) {
    const js_shop *shop = option->variant.shop;
    bool says_enough = option->changes.length > 0;
    for (const js_shop_key *key = today->definition; key && key->name; key++) {
        if (!value_of(shop, key->name)) {
            begin_change(&option->changes);
            js_text_printf(&option->changes, "no %s", key->name);
        }
    }
    for (const js_shop_key *key = shop->definition; !says_enough && key && key->name; key++) {
        const char *before = value_of(today, key->name);
        if (!before || !key->value || strcmp(before, key->value) != 0) {
            begin_change(&option->changes);
            js_text_printf(&option->changes, "other %s", key->name);
        }
    }
}

static bool describe(js_what_if_option *option, const js_instance *history, js_text *warnings,
                     js_error *error) {
    const js_shop *today = history->shop;
    const js_shop *shop = option->variant.shop;
    js_text *changes = &option->changes;
    js_instance *moved = js_variant_jobs(&option->variant, history, error);
    if (!moved) {
        return JS_FAIL_WITHIN(error, "%s", js_text_string(&option->name));
    }
    describe_machines(option, history, moved, warnings);
    check_new_names(option, today, warnings);
    js_instance_destroy(moved);
    for (size_t i = 0; i < shop->member_count; i++) {
        option->added_member_hours += js_weekly_hours(shop, shop->members[i].hours);
    }
    for (size_t i = 0; i < today->member_count; i++) {
        option->added_member_hours -= js_weekly_hours(today, today->members[i].hours);
    }
    if (today->timeline.unit > 0) {
        describe_hours(changes, option->added_hours, "machine");
        describe_hours(changes, option->added_member_hours, "operator or tool");
    } else {
        option->added_hours = option->added_member_hours = NAN;
    }
    describe_keys(option, today);
    if (!js_distributions_equal(&shop->actual_time_factor, &today->actual_time_factor)) {
        begin_change(changes);
        js_text_add(changes, "other actual times");
    }
    if (option->demand != 1) {
        begin_change(changes);
        js_text_printf(changes, "%+.4g %% orders", 100 * (option->demand - 1));
    }
    if (option->policy.count > 0) {
        begin_change(changes);
        js_text_add(changes, "dispatched by ");
        js_text_add_printable(changes, option->policy.ids[0]);
    }
    return js_text_check(changes, error) && js_text_check(&option->name, error);
}

static bool finish(reader *r, bool ok, const js_instance *history, js_text *warnings) {
    js_shop *shop = ok ? r->changed.shop : NULL;
    r->changed.shop = ok ? NULL : r->changed.shop;
    ok =
        ok &&
        js_variant_create(&r->option->variant, shop, history->shop, &r->changed.copies, r->error) &&
        describe(r->option, history, warnings, r->error);
    js_changed_shop_destroy(&r->changed);
    return ok;
}

bool js_option_read(js_what_if_option *option, const char *text, const js_instance *history,
                    js_text *warnings, js_error *error) {
    reader r = {option, .error = error};
    option->demand = 1;
    bool ok = js_changed_shop_begin(&r.changed, history->shop, error);
    for (const char *rest = text; ok && rest;) {
        js_path part = next_part(&rest);
        ok = read_part(&r, part.text);
    }
    js_text_add(&option->name, text ? "" : "today");
    return finish(&r, ok, history, warnings);
}

bool js_option_of(js_what_if_option *option, const char *key, const char *name,
                  const js_instance *history, js_error *error) {
    reader r = {option, .error = error};
    option->demand = 1;
    js_text_printf(&option->name, "%s=%s", key, name);
    return finish(
        &r, js_changed_shop_begin(&r.changed, history->shop, error) && read_setting(&r, key, name),
        history, NULL);
}

void js_option_destroy(js_what_if_option *option) {
    js_text_destroy(&option->name);
    js_text_destroy(&option->changes);
    js_variant_destroy(&option->variant);
    js_policy_set_destroy(&option->policy);
}

bool js_option_reads_file(const char *text, const char *path) {
    bool found = false;
    for (const char *rest = text; rest;) {
        js_path part = next_part(&rest);
        const char *value = js_file_exists(part.text) ? NULL : strchr(part.text, '=');
        found |= js_same_file(js_path_before_part(value ? value + 1 : part.text).text, path);
    }
    return found;
}
