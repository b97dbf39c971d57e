/* Which machines a shop file has: those that it lists, and those of its groups. */
#include "problem/shop/shop_json.h"
#include "problem/shop/shop_reader.h"

#include <string.h>

/* From here on, a count may well be a machine's inventory number. */
#define LEAST_DOUBTFUL_COUNT 100.0

static bool has(const js_interner *names, const char *name) {
    return js_interner_find(names, name, strlen(name)) != JS_NOT_FOUND;
}

static bool add_name(js_interner *names, const char *name, bool may_repeat, js_error *error) {
    size_t before = names->count;
    size_t number = 0;
    if (!js_intern(names, name, strlen(name), &number)) {
        return js_out_of_memory(error);
    }
    if (names->count > JS_MAX_MACHINES) {
        return JS_FAIL_INPUT(error, "a shop may have %d machines at most, and as many groups",
                             JS_MAX_MACHINES);
    }
    return may_repeat || number == before || JS_FAIL_INPUT(error, "'%.64s' is given twice", name);
}

bool js_machine_names_read(js_interner *names, js_json value, js_error *error) {
    if (js_json_is_list(value)) {
        JS_JSON_EACH(item, value) {
            js_number_text room;
            const char *name = js_json_read_name(item, &room, error);
            if (!name || !add_name(names, name, false, error)) {
                return name && js_json_fail_at(item, error);
            }
        }
        return names->count > 0 || js_json_fail_wanting(value, "one or more machines", error);
    }
    if (!js_json_is_whole(value, 1, JS_MAX_MACHINES)) {
        return js_json_fail_wanting(value, "a whole number from 1 to 65000, or a list of names",
                                    error);
    }
    bool ok = true;
    for (size_t i = 1; ok && i <= (size_t)js_json_number(value); i++) {
        ok = add_name(names, js_number_format((double)i).digits, false, error);
    }
    return ok;
}

bool js_shop_has_group(const js_shop_outline *outline, const char *name) {
    return has(&outline->groups, name);
}

/* What is no name is left for the value's own reader to refuse. */
static bool add_machines_in(const js_shop_outline *outline, js_json value, js_interner *names) {
    bool ok = true;
    JS_JSON_EACH(item, value) {
        js_number_text room;
        js_error ignored;
        const char *name = js_json_read_name(item, &room, &ignored);
        ok = ok && (!name || js_shop_has_group(outline, name) ||
                    js_intern(names, name, strlen(name), &(size_t){0}));
    }
    return ok;
}

bool js_shop_entry_machines(const js_shop_outline *outline, js_interner *names) {
    bool ok = true;
    JS_JSON_EACH_MEMBER(list, outline->object) {
        bool is_transport = strcmp(list.name, "transport") == 0;
        bool has_entries = strcmp(list.name, "groups") != 0 && strcmp(list.name, "resources") != 0;
        JS_JSON_EACH(entry, list) {
            for (const char *const *key = is_transport ? JS_KEYS("from", "to")
                                                       : JS_KEYS("machines");
                 has_entries && *key; key++) {
                ok = ok && add_machines_in(outline, js_json_member(entry, *key), names);
            }
        }
    }
    return ok;
}

/* The machines that are named outside the groups that are given as one value. */
static bool gather_known(const js_shop_outline *outline, const js_interner *others,
                         js_interner *known) {
    bool ok = js_shop_entry_machines(outline, known);
    JS_JSON_EACH_MEMBER(group, js_json_member(outline->object, "groups")) {
        ok = ok && (!js_json_is_list(group) || add_machines_in(outline, group, known));
    }
    for (size_t i = 0; ok && others && i < others->count; i++) {
        const char *name = js_interner_key(others, i);
        ok = js_shop_has_group(outline, name) || js_intern(known, name, strlen(name), &(size_t){0});
    }
    return ok;
}

/* The answer holds for all groups, so that a number has one meaning in a file. A shop that is
 * written back lists its machines, and gives the same answer by that list. */
static bool has_numbered_machines(const js_shop_outline *outline, const js_interner *known) {
    bool found = js_json_is_number(outline->listed);
    JS_JSON_EACH_MEMBER(group, js_json_member(outline->object, "groups")) {
        if (js_json_is_whole(group, 0, JS_MAX_TIME)) {
            size_t count = (size_t)js_json_number(group);
            found |= has(known, js_number_rounded((double)count, 15).digits) &&
                     !has(known, js_counted_name(group.name, 0, count).text);
        }
        JS_JSON_EACH(item, group) {
            found |= !outline->lists_machines && js_json_is_list(group) && js_json_is_number(item);
        }
    }
    return found;
}

static void warn_if_in_doubt(js_shop_outline *outline, js_json group, const js_interner *known) {
    js_number_text room;
    js_error ignored;
    /* An error would look for its line, which takes a pass over the file for each group. */
    const char *digits = js_json_is_list(group) ? NULL : js_json_read_name(group, &room, &ignored);
    if (!digits || digits[strspn(digits, "0123456789")] != '\0' ||
        outline->warnings.length > 2000) {
        return;
    }
    bool is_count = js_group_is_count(outline, group);
    if (is_count ? js_json_number(group) < LEAST_DOUBTFUL_COUNT
                 : js_json_string(group) && has(known, digits)) {
        return;
    }
    js_text *text = &outline->warnings;
    js_text_add(text, "the shop's group '");
    js_text_add_printable(text, group.name);
    js_text_printf(text,
                   is_count ? "' is read as %.64s machines; for the one machine of that number, "
                              "write [%.64s]\n"
                            : "' is read as the one machine '%.64s'; write [%.64s] if that is "
                              "meant, or else list the names of its machines\n",
                   digits, digits);
}

/* A count that is out of range is refused later, since the jobs may yet show it to be a name. */
static bool add_members(js_shop_outline *outline, js_json group, js_error *error) {
    const char *own = group.name;
    if (js_group_is_count(outline, group)) {
        size_t count = js_json_is_whole(group, 1, JS_MAX_MACHINES) && strlen(own) <= JS_LONGEST_NAME
                           ? (size_t)js_json_number(group)
                           : 0;
        bool ok = true;
        for (size_t i = 0; ok && i < count; i++) {
            ok = add_name(&outline->machines, js_counted_name(own, i, count).text, true, error);
        }
        return ok || js_json_fail_at(group, error);
    }
    JS_JSON_EACH(item, group) {
        js_number_text room;
        const char *name = js_json_read_name(item, &room, error);
        if (!name) {
            return false;
        }
        if (!outline->lists_machines &&
            (!js_shop_has_group(outline, name) || strcmp(name, own) == 0) &&
            !add_name(&outline->machines, name, true, error)) {
            return js_json_fail_at(item, error);
        }
    }
    return js_json_length(group) > 0 || js_json_fail_wanting(group, "one or more machines", error);
}

bool js_shop_outline_settle(js_shop_outline *outline, const js_interner *others, js_error *error) {
    js_json groups = js_json_member(outline->object, "groups");
    js_interner_destroy(&outline->machines);
    js_interner_destroy(&outline->groups);
    js_text_destroy(&outline->warnings);
    outline->lists_machines = outline->listed.item != NULL;
    bool ok = !outline->lists_machines ||
              js_machine_names_read(&outline->machines, outline->listed, error);
    JS_JSON_EACH_MEMBER(group, groups) {
        ok = ok && (add_name(&outline->groups, group.name, false, error) ||
                    js_json_fail_at(group, error));
    }
    js_interner gathered = {0};
    const js_interner *known = outline->lists_machines ? &outline->machines : &gathered;
    ok = ok && (!groups.item || outline->lists_machines ||
                gather_known(outline, others, &gathered) || js_out_of_memory(error));
    outline->numbers_machines = has_numbered_machines(outline, known);
    JS_JSON_EACH_MEMBER(group, groups) {
        warn_if_in_doubt(outline, group, known);
        ok = ok && add_members(outline, group, error);
    }
    js_interner_destroy(&gathered);
    return ok && js_text_check(&outline->warnings, error);
}
