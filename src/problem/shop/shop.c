#include "problem/shop/shop.h"

#include "base/memory.h"
#include "base/words.h"

#include <stdio.h>

static int compare_names(const void *a, const void *b) {
    return js_natural_compare(*(const char *const *)a, *(const char *const *)b);
}

static bool name_machines(js_shop *shop, const js_interner *names) {
    const char **sorted = (const char **)js_array(names->count, sizeof *sorted);
    if (!sorted) {
        return false;
    }
    for (size_t i = 0; i < names->count; i++) {
        sorted[i] = js_interner_key(names, i);
    }
    qsort((void *)sorted, names->count, sizeof *sorted, compare_names);
    bool ok = true;
    for (size_t i = 0, number = 0; ok && i < names->count; i++) {
        ok = js_intern(&shop->machine_names, sorted[i], strlen(sorted[i]), &number);
    }
    free((void *)sorted);
    return ok;
}

static bool number_machines(js_shop *shop, size_t count) {
    bool ok = true;
    for (size_t i = 0, number = 0; ok && i < count; i++) {
        char name[24];
        snprintf(name, sizeof name, "%zu", i + 1);
        ok = js_intern(&shop->machine_names, name, strlen(name), &number);
    }
    return ok;
}

js_shop *js_shop_create(const js_interner *names, size_t machine_count, js_error *error) {
    js_shop *shop = js_array(1, sizeof *shop);
    if (shop && (names ? name_machines(shop, names) : number_machines(shop, machine_count))) {
        shop->machines = js_pool_array(&shop->pool, machine_count, sizeof *shop->machines, error);
        if (shop->machines) {
            return shop;
        }
    }
    js_shop_destroy(shop);
    js_out_of_memory(error);
    return NULL;
}

void js_shop_destroy(js_shop *shop) {
    if (shop) {
        js_pool_destroy(&shop->pool);
        js_interner_destroy(&shop->machine_names);
        js_interner_destroy(&shop->group_names);
        js_interner_destroy(&shop->family_names);
        js_interner_destroy(&shop->resource_names);
        free(shop);
    }
}

bool js_shop_family(js_shop *shop, const char *name, uint32_t *family, js_error *error) {
    size_t number = 0;
    *family = JS_NO_FAMILY;
    if (!name || name[0] == '\0') {
        return true;
    }
    if (!js_intern(&shop->family_names, name, strlen(name), &number)) {
        return js_out_of_memory(error);
    }
    *family = (uint32_t)number + 1;
    return true;
}

const char *js_shop_family_name(const js_shop *shop, uint32_t family) {
    return family == JS_NO_FAMILY ? NULL : js_interner_key(&shop->family_names, family - 1);
}

static void offer_all(js_suggestion *suggestion, const js_interner *names) {
    for (size_t i = 0; i < names->count; i++) {
        js_suggestion_offer(suggestion, js_interner_key(names, i));
    }
}

bool js_shop_find(const js_shop *shop, const char *name, uint32_t *room, js_machine_list *found,
                  js_error *error) {
    size_t number = js_interner_find(&shop->machine_names, name, strlen(name));
    if (number != JS_NOT_FOUND) {
        *room = (uint32_t)number;
        *found = (js_machine_list){room, 1};
        return true;
    }
    number = js_interner_find(&shop->group_names, name, strlen(name));
    if (number != JS_NOT_FOUND) {
        *found = shop->groups[number];
        return true;
    }
    js_suggestion suggestion = {.typed = name};
    offer_all(&suggestion, &shop->machine_names);
    offer_all(&suggestion, &shop->group_names);
    return JS_FAIL(error, JS_ERROR_UNKNOWN_MACHINE, "the shop has no machine '%.64s'%s", name,
                   js_suggestion_close_hint(&suggestion).text);
}
