#include "what_if/shop_changes.h"

#include "base/memory.h"
#include "format/json_edit.h"
#include "problem/shop/needs.h"
#include "problem/shop/shop_reader.h"

#include <string.h>

enum { HOUR_SECONDS = 3600, LONGEST_BREAK_SECONDS = 2 * HOUR_SECONDS };

/* The shop so far as JSON, and a document that is becoming the next. */
typedef struct {
    js_changed_shop *changed;
    const js_shop *shop;
    js_shop_outline before;
    js_json after;
    js_error *error;
} editor;

static const char *const entry_lists[] = {"setups",     "transport", "shifts",
                                          "breaks",     "holidays",  "maintenance",
                                          "breakdowns", "needs",     "batches"};

static bool has(const js_interner *names, const char *name) {
    return js_interner_find(names, name, strlen(name)) != JS_NOT_FOUND;
}

static bool lists(js_json value, const char *name) {
    bool found = false;
    JS_JSON_EACH(item, value) {
        js_number_text room;
        js_error ignored;
        const char *own = js_json_read_name(item, &room, &ignored);
        found |= own && strcmp(own, name) == 0;
    }
    return found;
}

static bool is_entry_list(const char *key) {
    bool found = false;
    for (size_t i = 0; i < JS_COUNT(entry_lists); i++) {
        found |= strcmp(key, entry_lists[i]) == 0;
    }
    return found;
}

/* Builds the next shop. Unless the object lists its machines, it keeps all that there are. */
static bool build(editor *e) {
    js_shop_outline outline = {0};
    bool ok = js_shop_outline_of(&outline, e->after, e->error) &&
              js_shop_outline_settle(&outline, &e->shop->machine_names, e->error);
    double unit = outline.timeline.unit;
    if (ok && unit > 0 && unit != e->shop->timeline.unit) {
        ok = JS_FAIL_AT(js_json_member(e->after, "time_unit"), e->error,
                        "this shop is in %s, and today's is not", js_time_unit_name(unit));
    }
    for (size_t i = 0; ok && !outline.lists_machines && i < e->shop->machine_names.count; i++) {
        const char *name = js_interner_key(&e->shop->machine_names, i);
        ok = js_shop_has_group(&outline, name) ||
             js_intern(&outline.machines, name, strlen(name), &(size_t){0}) ||
             js_out_of_memory(e->error);
    }
    outline.timeline = e->shop->timeline;
    js_shop *shop =
        ok ? js_shop_build(&outline, &outline.machines, outline.machines.count, 0, e->error) : NULL;
    js_shop_outline_destroy(&outline);
    if (shop) {
        js_shop_destroy(e->changed->shop);
        e->changed->shop = shop;
    }
    return shop != NULL;
}

static bool begin(editor *e, js_changed_shop *changed, const js_shop *shop, js_error *error) {
    *e = (editor){changed, shop, .error = error};
    bool ok = js_shop_outline_like(&e->before, shop, error) &&
              (js_json_begin_edits(&e->before.file) || js_out_of_memory(error));
    e->after = e->before.object;
    return ok;
}

static bool finish(editor *e, bool ok) {
    ok = ok && build(e);
    js_shop_outline_destroy(&e->before);
    return ok;
}

bool js_changed_shop_begin(js_changed_shop *changed, const js_shop *today, js_error *error) {
    editor e;
    *changed = (js_changed_shop){0};
    return finish(&e, begin(&e, changed, today, error));
}

void js_changed_shop_destroy(js_changed_shop *changed) {
    js_shop_destroy(changed->shop);
    js_copies_destroy(&changed->copies);
}

/* Adds the copy to each entry's list of that key that has its model. False when out of memory. */
static bool copy_in_entries(js_json shop, const char *key, const char *model, const char *copy) {
    bool ok = true;
    for (size_t i = 0; i < JS_COUNT(entry_lists); i++) {
        js_json entries = js_json_member(shop, entry_lists[i]);
        bool is_transport =
            strcmp(entry_lists[i], "transport") == 0 && strcmp(key, "machines") == 0;
        JS_JSON_EACH(entry, entries) {
            for (const char *const *own = is_transport ? JS_KEYS("from", "to") : JS_KEYS(key); *own;
                 own++) {
                ok = ok && (!lists(js_json_member(entry, *own), model) ||
                            js_json_append_string(js_json_make_list(entry, *own), copy));
            }
        }
    }
    return ok;
}

/* A group that is a count gets its machines' names. */
static bool copy_in_group(const editor *e, size_t number, const char *copy) {
    js_json groups = js_json_member(e->after, "groups");
    const char *name = js_interner_key(&e->shop->group_names, number);
    js_json value = js_json_member(groups, name);
    if (!value.item || has(&e->shop->machine_names, name) || lists(value, copy)) {
        return true;
    }
    if (!js_json_is_number(value)) {
        return js_json_append_string(js_json_make_list(groups, name), copy);
    }
    js_json list = js_json_set_list(groups, name);
    js_machine_list own = e->shop->groups[number];
    bool ok = true;
    for (size_t i = 0; ok && i < own.count; i++) {
        ok = js_json_append_string(list, js_interner_key(&e->shop->machine_names, own.machines[i]));
    }
    return ok && js_json_append_string(list, copy);
}

static bool copy_machine(editor *e, uint32_t model, const char *name) {
    const char *model_name = js_interner_key(&e->shop->machine_names, model);
    js_json machines = js_json_member(e->after, "machines");
    bool ok = copy_in_entries(e->after, "machines", model_name, name) &&
              (lists(machines, name) || js_json_append_string(machines, name));
    for (size_t g = 0; ok && g < e->shop->group_names.count; g++) {
        js_machine_list own = e->shop->groups[g];
        for (size_t i = 0; ok && i < own.count; i++) {
            ok = own.machines[i] != model || copy_in_group(e, g, name);
        }
    }
    return (ok || js_out_of_memory(e->error)) &&
           js_copies_add(&e->changed->copies, name, model_name, e->error);
}

/* The one that can work the most. */
static uint32_t choose_model(const js_shop *shop, js_machine_list list, bool are_members) {
    uint32_t best = list.machines[0];
    for (const uint32_t *own = list.machines; own < list.machines + list.count; own++) {
        const js_hours *hours =
            are_members ? shop->members[*own].hours : shop->machines[*own].hours;
        const js_hours *most = are_members ? shop->members[best].hours : shop->machines[best].hours;
        best = js_weekly_hours(shop, hours) > js_weekly_hours(shop, most) ? *own : best;
    }
    return best;
}

static bool read_copies(editor *e, js_json copies) {
    if (copies.item && !js_json_is_object(copies)) {
        return js_json_fail_wanting(copies, "like {\"Brake 4\": \"Brake 1\"}", e->error);
    }
    JS_JSON_EACH_MEMBER(copy, copies) {
        js_number_text room;
        uint32_t only = 0;
        js_machine_list models;
        const char *model = js_json_read_name(copy, &room, e->error);
        if (!model || !(js_shop_find(e->shop, model, &only, &models, e->error) ||
                        js_json_fail_at(copy, e->error))) {
            return false;
        }
        if (copy.name[0] == '\0' || has(&e->shop->machine_names, copy.name) ||
            has(&e->shop->group_names, copy.name) || has(&e->changed->copies.names, copy.name)) {
            return JS_FAIL_AT(copy, e->error,
                              "'%.64s' is no new name; the copy comes first, as in "
                              "{\"Brake 4\": \"Brake 1\"}",
                              copy.name);
        }
        if (!copy_machine(e, choose_model(e->shop, models, false), copy.name)) {
            return false;
        }
    }
    return true;
}

/* The machines that changed groups name for the first time. False when out of memory. */
static bool list_new_machines(const editor *e, js_json groups, js_json machines) {
    bool ok = true;
    JS_JSON_EACH_MEMBER(group, groups) {
        bool is_count = js_group_is_count(&e->before, group) && js_json_is_whole(group, 1, 1000);
        size_t count = is_count ? (size_t)js_json_number(group) : 0;
        for (size_t i = 0; i < count; i++) {
            js_path name = js_counted_name(group.name, i, count);
            ok = ok && (lists(machines, name.text) || js_json_append_string(machines, name.text));
        }
        JS_JSON_EACH(item, group) {
            js_number_text room;
            js_error ignored;
            const char *name = is_count ? NULL : js_json_read_name(item, &room, &ignored);
            bool is_group = name && strcmp(name, group.name) != 0 &&
                            (js_json_has(groups, name) || has(&e->shop->group_names, name));
            ok = ok && (!name || is_group || lists(machines, name) ||
                        js_json_append_string(machines, name));
        }
    }
    return ok;
}

/* Today's entries come first, so that the option's override them. False when out of memory. */
static bool merge(js_json after, js_json own) {
    js_json changed = js_json_member(after, own.name);
    bool ok = true;
    if (!changed.item) {
        return js_json_append(after, own);
    }
    if (is_entry_list(own.name) || strcmp(own.name, "machines") == 0) {
        js_json list = js_json_make_list(after, own.name);
        size_t own_count = js_json_length(list);
        JS_JSON_EACH(entry, own) {
            const char *name = strcmp(own.name, "machines") == 0 ? js_json_string(entry) : NULL;
            ok = ok && ((name && lists(list, name)) || js_json_append(list, entry));
        }
        js_json_rotate(list, own_count);
    } else if (strcmp(own.name, "actual_time_factor") != 0 && js_json_is_object(changed)) {
        JS_JSON_EACH_MEMBER(member, own) {
            ok = ok && (js_json_has(changed, member.name) || js_json_append(changed, member));
        }
    }
    return ok;
}

/* The order of the members decides ties, so today's resources keep theirs. */
static void order_resources(const editor *e) {
    for (size_t r = 0; r < e->shop->resource_names.count; r++) {
        js_json_move_to_end(js_json_member(e->after, "resources"),
                            js_interner_key(&e->shop->resource_names, r));
    }
}

static bool apply_changes(editor *e, js_json changes) {
    js_json replaced = js_json_member(changes, "replace");
    JS_JSON_EACH(key, replaced) {
        const char *name = js_json_string(key);
        if (!name || !js_json_has(changes, name) || strcmp(name, "replace") == 0) {
            return JS_FAIL_AT(key, e->error,
                              "'replace' lists keys that this file has, such as [\"shifts\"]");
        }
    }
    if (js_json_is_number(js_json_member(changes, "machines"))) {
        return js_json_fail_wanting(js_json_member(changes, "machines"), "a list of names",
                                    e->error);
    }
    /* Copies are made of today's shop, so that the file's own entries can name them. */
    bool ok = read_copies(e, js_json_member(changes, "copies")) &&
              (list_new_machines(e, js_json_member(changes, "groups"),
                                 js_json_member(e->after, "machines")) ||
               js_out_of_memory(e->error));
    JS_JSON_EACH_MEMBER(own, e->after) {
        ok = ok && (lists(replaced, own.name) || merge(changes, own) || js_out_of_memory(e->error));
    }
    js_json_remove(changes, "copies");
    js_json_remove(changes, "replace");
    e->after = changes;
    order_resources(e);
    return ok;
}

/* A whole shop says what its unit is, or else has all that today's file has. */
static bool is_whole_shop(const editor *e, js_json root, bool *is_whole) {
    bool has_all = e->shop->definition && e->shop->definition->name;
    for (const js_shop_key *key = e->shop->definition; key && key->name; key++) {
        has_all &= js_json_has(root, key->name);
    }
    bool has_unit = js_json_has(root, "time_unit");
    *is_whole = !js_json_has(root, "copies") && !js_json_has(root, "replace") &&
                (has_unit || (has_all && e->shop->timeline.unit == 0));
    return !*is_whole || js_json_has(root, "groups") || !js_json_has(e->after, "groups") ||
           JS_FAIL_AT(js_json_member(root, "time_unit"), e->error,
                      "with 'time_unit' this is a whole shop, but it has no 'groups'. If it only "
                      "adds to today's shop, leave 'time_unit' out");
}

bool js_change_by_file(js_changed_shop *changed, js_json_document *file, js_error *error) {
    js_json root = js_json_root(file, "option");
    js_json inner = js_json_member(root, "shop");
    bool is_whole = js_json_is_object(inner);
    editor e;
    bool ok = begin(&e, changed, changed->shop, error) &&
              (js_json_is_object(root) ||
               js_json_fail_wanting(root, "a shop, or changes to one, in { }", error)) &&
              (is_whole || is_whole_shop(&e, root, &is_whole));
    if (ok && is_whole) {
        e.after = js_json_is_object(inner) ? inner : root;
    } else if (ok) {
        ok = (file->source.length <= JS_MOST_OPTION_BYTES ||
              JS_FAIL_AT(root, error, "changes to a shop may take %d bytes at most",
                         JS_MOST_OPTION_BYTES)) &&
             (js_json_begin_edits(file) || js_out_of_memory(error)) && apply_changes(&e, root);
    }
    return finish(&e, ok);
}

double js_weekly_hours(const js_shop *shop, const js_hours *hours) {
    return hours && hours->shift_count > 0
               ? hours->open_a_week * shop->timeline.unit / (double)HOUR_SECONDS
               : JS_WEEK / (double)HOUR_SECONDS;
}

/* Sets `are_members` if it is a resource's name. */
static bool find_named(const js_shop *shop, const char *name, uint32_t *only, js_machine_list *list,
                       bool *are_members, js_error *error) {
    size_t resource = js_interner_find(&shop->resource_names, name, strlen(name));
    *are_members = resource != JS_NOT_FOUND;
    if (!*are_members) {
        return js_shop_find(shop, name, only, list, error);
    }
    *list = shop->resources[resource];
    return list->count > 0 || JS_FAIL_INPUT(error, "'%.64s' has no member", name);
}

/* Each of a resource that is a count is like any other. */
static bool copy_member(editor *e, const char *model, const char *copy) {
    js_json resources = js_json_member(e->after, "resources");
    bool ok = true;
    bool is_listed = false;
    for (size_t r = 0; r < e->shop->resource_names.count; r++) {
        const char *name = js_interner_key(&e->shop->resource_names, r);
        js_json value = js_json_member(resources, name);
        js_machine_list own = e->shop->resources[r];
        for (size_t i = 0; ok && value.item && i < own.count; i++) {
            if (strcmp(e->shop->members[own.machines[i]].name, model) != 0) {
                continue;
            }
            if (js_json_is_list(value) && strcmp(name, model) != 0) {
                is_listed = true;
                ok = js_json_append_string(value, copy);
                continue;
            }
            js_path next = js_counted_name(name, own.count, own.count + 1);
            ok = js_json_set_number(resources, name, (double)own.count + 1) &&
                 (own.count == 1 || copy_in_entries(e->after, "resources", model, next.text));
        }
    }
    order_resources(e);
    return (ok && (!is_listed || copy_in_entries(e->after, "resources", model, copy))) ||
           js_out_of_memory(e->error);
}

bool js_add_one_more(js_changed_shop *changed, const char *name, js_error *error) {
    const js_shop *shop = changed->shop;
    uint32_t only = 0;
    js_machine_list list;
    bool are_members = false;
    if (!find_named(shop, name, &only, &list, &are_members, error)) {
        return false;
    }
    uint32_t model = choose_model(shop, list, are_members);
    const char *own =
        are_members ? shop->members[model].name : js_interner_key(&shop->machine_names, model);
    js_path copy;
    size_t number = 1;
    do {
        copy = js_path_format("%.150s (%zu)", own, ++number);
    } while (has(&shop->machine_names, copy.text) || has(&shop->group_names, copy.text) ||
             has(&shop->resource_names, copy.text));
    editor e;
    return finish(&e, begin(&e, changed, shop, error) &&
                          (are_members ? copy_member(&e, own, copy.text)
                                       : copy_machine(&e, model, copy.text)));
}

static js_path clock_text(double seconds) {
    int whole = (int)fmod(seconds, JS_DAY);
    return js_path_format("%02d:%02d:%02d", whole / HOUR_SECONDS, whole / 60 % 60, whole % 60);
}

/* The seconds from Monday at which a stretch of work ends, or NaN if it goes on after a break. */
static double closing_time(const js_shop *shop, const js_hours *hours, size_t shift) {
    double end = hours->shifts[shift].to;
    double next = shift + 1 < hours->shift_count ? hours->shifts[shift + 1].from
                                                 : hours->shifts->from + hours->week;
    double unit = shop->timeline.unit;
    return (next - end) * unit > (double)LONGEST_BREAK_SECONDS
               ? fmod(round(end * unit + js_timeline_week_phase(&shop->timeline)), JS_WEEK)
               : NAN;
}

bool js_ever_closes(const js_shop *shop, const js_hours *hours) {
    bool closes = false;
    for (size_t shift = 0; hours && shift < hours->shift_count; shift++) {
        closes |= !isnan(closing_time(shop, hours, shift));
    }
    return closes;
}

static void write_hour(js_json_writer *json, const char *key, const char *name, double from) {
    static const char *const days[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    js_json_begin_object(json, NULL);
    js_json_write_string(json, key, name);
    js_json_write_string(json, "days", days[(size_t)(from / JS_DAY)]);
    js_json_write_string(json, "from", clock_text(from).text);
    js_json_write_string(json, "to", clock_text(from + (double)HOUR_SECONDS).text);
    js_json_end(json);
}

/* Those who go home when the machine closes stay too, or it would stand idle. */
static void write_operators_hour(js_json_writer *json, const js_shop *shop, js_needs needs,
                                 double from) {
    for (size_t i = 0; i < needs.count; i++) {
        js_machine_list list = shop->resources[needs.resources[i]];
        for (size_t k = 0; k < list.count; k++) {
            const js_shop_member *member = &shop->members[list.machines[k]];
            for (size_t shift = 0; member->hours && shift < member->hours->shift_count; shift++) {
                if (closing_time(shop, member->hours, shift) == from) {
                    write_hour(json, "resources", member->name, from);
                }
            }
        }
    }
}

bool js_add_an_hour(js_changed_shop *changed, const char *name, js_error *error) {
    const js_shop *shop = changed->shop;
    uint32_t only = 0;
    js_machine_list list;
    bool are_members = false;
    if (!find_named(shop, name, &only, &list, &are_members, error)) {
        return false;
    }
    js_text text = {0};
    js_json_writer json = {.text = &text};
    size_t added = 0;
    js_json_begin_list(&json, NULL);
    for (const uint32_t *own = list.machines; own < list.machines + list.count; own++) {
        const js_hours *hours =
            are_members ? shop->members[*own].hours : shop->machines[*own].hours;
        for (size_t shift = 0; hours && shift < hours->shift_count; shift++) {
            double from = closing_time(shop, hours, shift);
            added += isnan(from) == 0;
            if (!isnan(from) && are_members) {
                write_hour(&json, "resources", shop->members[*own].name, from);
            } else if (!isnan(from)) {
                write_hour(&json, "machines", js_interner_key(&shop->machine_names, *own), from);
                write_operators_hour(&json, shop, shop->machines[*own].needs, from);
            }
        }
    }
    js_json_end(&json);
    js_json_document shifts = {0};
    editor e;
    bool ok = begin(&e, changed, shop, error) &&
              (added > 0 ||
               JS_FAIL_INPUT(error, "'%.64s' never closes, so it has no hour to add", name)) &&
              js_text_check(&text, error) && js_json_parse(&shifts, name, text.data, error);
    js_json all = ok ? js_json_root(&shifts, "shifts") : (js_json){0};
    js_json own = ok ? js_json_make_list(e.after, "shifts") : (js_json){0};
    own = ok && !own.item ? js_json_set_list(e.after, "shifts") : own;
    JS_JSON_EACH(entry, all) {
        ok = ok && (js_json_append(own, entry) || js_out_of_memory(error));
    }
    js_json_destroy(&shifts);
    js_text_destroy(&text);
    return finish(&e, ok);
}
