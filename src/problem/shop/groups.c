/* The key `groups` of a shop file. A group may name groups that come after it. */
#include "base/memory.h"
#include "problem/shop/shop_json.h"
#include "problem/shop/shop_reader.h"

#include <string.h>

/* Over all groups. It bounds both time and memory, since a few lines can name a large group often.
 */
enum { MOST_NAMED = 20000000 };

typedef struct {
    js_json value;
    js_json next; /* the first item whose group may not be read yet */
    bool is_begun;
} group;

typedef struct {
    js_shop *shop;
    const js_shop_outline *outline;
    group *groups;
    uint32_t *path;  /* from a group to one that it names, and so on */
    uint32_t *found; /* the machines of the group being read */
    size_t count;
    bool *is_found; /* for each machine */
    size_t named;
    js_error *error;
} reader;

static bool add_machines(reader *r, const char *name) {
    uint32_t only = 0;
    js_machine_list list;
    if (!js_shop_find(r->shop, name, &only, &list, r->error)) {
        return false;
    }
    for (const uint32_t *machine = list.machines; machine < list.machines + list.count; machine++) {
        r->found[r->count] = *machine;
        r->count += !r->is_found[*machine];
        r->is_found[*machine] = true;
    }
    r->named += list.count;
    return r->named <= MOST_NAMED ||
           JS_FAIL_INPUT(r->error,
                         "all groups together may name %d machines at most, counting those in the "
                         "groups that they name",
                         MOST_NAMED);
}

static bool add_counted(reader *r, js_json value) {
    if (!js_json_is_whole(value, 1, JS_MAX_MACHINES)) {
        return js_json_fail_wanting(value, "a count from 1 to 65000, or a list of machines in [ ]",
                                    r->error);
    }
    bool ok = strlen(value.name) <= JS_LONGEST_NAME ||
              JS_FAIL_INPUT(r->error, "a group that is a count may have a name of %d bytes at most",
                            JS_LONGEST_NAME);
    for (size_t i = 0, count = (size_t)js_json_number(value); ok && i < count; i++) {
        ok = add_machines(r, js_counted_name(value.name, i, count).text);
    }
    return ok || js_json_fail_at(value, r->error);
}

static bool add_listed(reader *r, js_json value) {
    JS_JSON_EACH(item, value) {
        js_number_text room;
        const char *name = js_json_read_name(item, &room, r->error);
        if (name && add_machines(r, name)) {
            continue;
        }
        if (js_json_is_number(value)) {
            js_error_append(r->error,
                            "; this shop numbers its machines, so a number in 'groups' is no "
                            "count, and '%.64s' needs a list of its machines",
                            value.name);
        }
        return name && js_json_fail_at(item, r->error);
    }
    return true;
}

static int compare_machines(const void *a, const void *b) {
    return JS_ORDER(*(const uint32_t *)a, *(const uint32_t *)b, 0);
}

/* The groups that it names are read by now. */
static bool read_group(reader *r, size_t number) {
    js_json value = r->groups[number].value;
    r->count = 0;
    if (!(js_group_is_count(r->outline, value) ? add_counted : add_listed)(r, value)) {
        return false;
    }
    size_t own = js_interner_find(&r->shop->machine_names, value.name, strlen(value.name));
    if (own != JS_NOT_FOUND && (r->count > 1 || r->found[0] != own)) {
        return JS_FAIL_AT(value, r->error,
                          "'%.64s' names both a group and a machine, so the group may have only "
                          "that machine; rename one of the two",
                          value.name);
    }
    qsort(r->found, r->count, sizeof *r->found, compare_machines);
    js_machine_list *list = &r->shop->groups[number];
    list->machines = js_pool_array(&r->shop->pool, r->count, sizeof *list->machines, r->error);
    for (; list->machines && list->count < r->count; list->count++) {
        list->machines[list->count] = r->found[list->count];
        r->is_found[r->found[list->count]] = false;
    }
    return list->machines != NULL;
}

/* The next group that `g` names and that is not read yet, or JS_NOT_FOUND. */
static size_t next_unread(const reader *r, group *g) {
    for (; g->next.item && !js_group_is_count(r->outline, g->value);
         g->next = js_json_next(g->value, g->next)) {
        js_number_text room;
        const char *name = js_json_read_name(g->next, &room, r->error);
        size_t number =
            name && js_interner_find(&r->shop->machine_names, name, strlen(name)) == JS_NOT_FOUND
                ? js_interner_find(&r->shop->group_names, name, strlen(name))
                : JS_NOT_FOUND;
        if (number != JS_NOT_FOUND && r->shop->groups[number].count == 0) {
            return number;
        }
    }
    return JS_NOT_FOUND;
}

static bool fail_in_cycle(const reader *r, size_t depth, size_t again) {
    size_t first = 0;
    while (r->path[first] != again) {
        first++;
    }
    js_error_set(r->error, JS_ERROR_INPUT, "a group may not contain itself, but");
    for (size_t i = first; i < depth; i++) {
        js_error_append(r->error, " '%.64s' has", r->groups[r->path[i]].value.name);
    }
    js_error_append(r->error, " '%.64s'", r->groups[again].value.name);
    return js_json_fail_at(r->groups[r->path[depth - 1]].next, r->error);
}

/* Depth first, with a path of its own, since a chain may be longer than the stack allows. */
static bool read_from(reader *r, size_t first) {
    size_t depth = 0;
    r->path[depth++] = (uint32_t)first;
    while (depth > 0) {
        group *last = &r->groups[r->path[depth - 1]];
        last->is_begun = true;
        size_t inner = next_unread(r, last);
        if (inner == JS_NOT_FOUND) {
            if (!read_group(r, r->path[--depth])) {
                return false;
            }
        } else if (r->groups[inner].is_begun) {
            return fail_in_cycle(r, depth, inner);
        } else {
            r->path[depth++] = (uint32_t)inner;
        }
    }
    return true;
}

bool js_shop_read_groups(js_shop_reader *file, const js_shop_outline *outline) {
    js_shop *shop = file->shop;
    size_t count = outline->groups.count;
    size_t machines = shop->machine_names.count;
    reader r = {shop, outline, .error = file->error};
    r.groups = js_pool_array(&file->scratch, count, sizeof *r.groups, r.error);
    r.path = js_pool_array(&file->scratch, count, sizeof *r.path, r.error);
    r.found = js_pool_array(&file->scratch, machines + 1, sizeof *r.found, r.error);
    r.is_found = js_pool_array(&file->scratch, machines, sizeof *r.is_found, r.error);
    shop->groups = js_pool_array(&shop->pool, count, sizeof *shop->groups, r.error);
    if (!r.groups || !r.path || !r.found || !r.is_found || !shop->groups) {
        return false;
    }
    JS_JSON_EACH_MEMBER(value, js_json_member(file->object, "groups")) {
        size_t number = 0;
        if (!js_intern(&shop->group_names, value.name, strlen(value.name), &number)) {
            return js_out_of_memory(r.error);
        }
        r.groups[number] = (group){value, js_json_first(value), false};
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = r.groups[i].is_begun || read_from(&r, i);
    }
    return ok;
}
