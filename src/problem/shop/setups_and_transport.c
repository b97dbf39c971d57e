/* Set-up and transport times. In both lists, a later entry overrides an earlier one. */
#include "problem/distribution/distribution_json.h"
#include "problem/shop/shop_reader.h"

/* Each table is a square of these, of 8 and 128 MB. */
enum {
    MOST_TABLED_FAMILIES = 1000,
    MOST_MACHINES_WITH_TRANSPORT = 4000,
    MOST_SETUP_TIMES = 250000000
};

typedef struct {
    js_machine_list machines;
    js_machine_list from; /* these two hold families; none stands for all */
    js_machine_list to;
    double time;
} setup_entry;

static bool read_families(js_shop_reader *r, js_json value, js_machine_list *list) {
    list->machines = js_pool_array(&r->scratch, js_json_length(value), sizeof(uint32_t), r->error);
    JS_JSON_EACH(item, value) {
        js_number_text room;
        const char *name = list->machines ? js_json_read_name(item, &room, r->error) : NULL;
        if (!name || !js_shop_family(r->shop, name, &list->machines[list->count++], r->error)) {
            return false;
        }
        if (r->shop->family_names.count > MOST_TABLED_FAMILIES) {
            return JS_FAIL_AT(item, r->error, "'setups' may name %d families at most",
                              MOST_TABLED_FAMILIES);
        }
    }
    return !value.item || list->count > 0 ||
           js_json_fail_wanting(value, "one or more families", r->error);
}

static bool read_setup(js_shop_reader *r, js_json item, setup_entry *entry) {
    return js_json_check_object(item, JS_KEYS("machines", "from", "to", "!time"), r->error) &&
           js_shop_machines(r, item, "machines", &entry->machines) &&
           read_families(r, js_json_member(item, "from"), &entry->from) &&
           read_families(r, js_json_member(item, "to"), &entry->to) &&
           js_json_read_number(js_json_member(item, "time"), 0, JS_GREATEST_JSON_TIME, &entry->time,
                               r->error);
}

/* Only an entry that names both sides gives a family a set-up after itself. */
static void apply_setup(const setup_entry *entry, double *table, size_t side) {
    bool names_both = entry->from.count > 0 && entry->to.count > 0;
    for (size_t i = 0; i < (entry->from.count > 0 ? entry->from.count : side); i++) {
        size_t from = entry->from.count > 0 ? entry->from.machines[i] : i;
        for (size_t k = 0; k < (entry->to.count > 0 ? entry->to.count : side); k++) {
            size_t to = entry->to.count > 0 ? entry->to.machines[k] : k;
            if (to != JS_NO_FAMILY && (from != to || from == side - 1 || names_both)) {
                table[from * side + to] = entry->time;
            }
        }
    }
}

/* Machines that the same entries apply to share a table; `own` has it for the first of them. */
static bool share_tables(js_shop_reader *r, const uint64_t *signatures, double **own) {
    js_shop *shop = r->shop;
    size_t side = shop->tabled_families + 2;
    js_interner distinct = {0};
    const double **tables = (const double **)js_pool_array(&r->scratch, shop->machine_names.count,
                                                           sizeof *tables, r->error);
    bool ok = tables != NULL;
    for (size_t i = 0, number = 0; ok && i < shop->machine_names.count; i++) {
        ok = js_intern(&distinct, &signatures[i], sizeof signatures[i], &number) ||
             js_out_of_memory(r->error);
    }
    ok = ok && (distinct.count * side * side <= MOST_SETUP_TIMES ||
                JS_FAIL_AT(js_json_member(r->object, "setups"), r->error,
                           "the tables of set-ups may hold %d times at most, and these are %zu "
                           "tables for %zu families",
                           MOST_SETUP_TIMES, distinct.count, shop->tabled_families));
    for (size_t i = 0; ok && i < shop->machine_names.count; i++) {
        size_t number = js_interner_find(&distinct, &signatures[i], sizeof signatures[i]);
        if (signatures[i] != 0 && !tables[number]) {
            tables[number] = own[i] =
                js_pool_array(&shop->pool, side * side, sizeof(double), r->error);
            ok = own[i] != NULL;
        }
        shop->machines[i].setups = tables[number];
    }
    js_interner_destroy(&distinct);
    return ok;
}

bool js_shop_read_setups(js_shop_reader *r) {
    js_shop *shop = r->shop;
    js_json list = js_json_member(r->object, "setups");
    size_t machines = shop->machine_names.count;
    setup_entry *entries =
        js_pool_array(&r->scratch, js_json_length(list), sizeof *entries, r->error);
    uint64_t *signatures = js_pool_array(&r->scratch, machines, sizeof *signatures, r->error);
    double **own = (double **)js_pool_array(&r->scratch, machines, sizeof *own, r->error);
    if (!entries || !signatures || !own) {
        return false;
    }
    setup_entry *end = entries;
    JS_JSON_EACH(item, list) {
        if (!read_setup(r, item, end)) {
            return false;
        }
        for (size_t i = 0; i < end->machines.count; i++) {
            uint64_t *signature = &signatures[end->machines.machines[i]];
            *signature = js_hash(*signature, (uint64_t)(end - entries));
        }
        shop->features |= end++->time > 0 ? JS_HAS_SETUPS : 0;
    }
    shop->tabled_families = shop->family_names.count;
    bool ok = share_tables(r, signatures, own);
    for (const setup_entry *entry = entries; ok && entry < end; entry++) {
        for (size_t i = 0; i < entry->machines.count; i++) {
            if (own[entry->machines.machines[i]]) {
                apply_setup(entry, own[entry->machines.machines[i]], shop->tabled_families + 2);
            }
        }
    }
    return ok;
}

static bool read_transport_entry(js_shop_reader *r, js_json item, double *table) {
    js_machine_list from;
    js_machine_list to;
    double time = 0;
    bool one_way = false;
    if (!js_json_check_object(item, JS_KEYS("from", "to", "!time", "one_way"), r->error) ||
        !js_shop_machines(r, item, "from", &from) || !js_shop_machines(r, item, "to", &to) ||
        !js_json_read_number(js_json_member(item, "time"), 0, JS_GREATEST_JSON_TIME, &time,
                             r->error) ||
        !js_json_read_switch(js_json_member(item, "one_way"), &one_way, r->error)) {
        return false;
    }
    size_t side = r->shop->machine_names.count;
    for (const uint32_t *a = from.machines; a < from.machines + from.count; a++) {
        for (const uint32_t *b = to.machines; b < to.machines + to.count; b++) {
            table[*a * side + *b] = *a == *b ? 0 : time;
            if (!one_way) {
                table[*b * side + *a] = table[*a * side + *b];
            }
        }
    }
    r->shop->features |= time > 0 ? JS_HAS_TRANSPORT : 0;
    return true;
}

bool js_shop_read_transport(js_shop_reader *r) {
    js_json list = js_json_member(r->object, "transport");
    size_t side = r->shop->machine_names.count;
    if (js_json_length(list) == 0) {
        return true;
    }
    if (side > MOST_MACHINES_WITH_TRANSPORT) {
        return JS_FAIL_AT(list, r->error, "a shop with 'transport' may have %d machines at most",
                          MOST_MACHINES_WITH_TRANSPORT);
    }
    double *table = js_pool_array(&r->shop->pool, side * side, sizeof *table, r->error);
    r->shop->transport = table;
    JS_JSON_EACH(item, list) {
        if (!table || !read_transport_entry(r, item, table)) {
            return false;
        }
    }
    return true;
}
