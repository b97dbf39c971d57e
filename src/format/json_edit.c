#include "format/json_edit.h"

#include "base/memory.h"

#include <cJSON.h>

static size_t list_values(const cJSON *node, const cJSON **values, size_t count) {
    if (values) {
        values[count] = node;
    }
    count++;
    for (const cJSON *child = node->child; child; child = child->next) {
        count = list_values(child, values, count);
    }
    return count;
}

bool js_json_begin_edits(js_json_document *document) {
    document->value_count = list_values(document->tree, NULL, 0);
    document->in_order = (const cJSON **)js_array(document->value_count, sizeof(cJSON *));
    return document->in_order && list_values(document->tree, document->in_order, 0) > 0;
}

static cJSON *node_of(js_json value) {
    return (cJSON *)value.item;
}

/* It takes the node over, also on failure. */
static bool add(js_json container, const char *key, cJSON *node) {
    cJSON *to = node_of(container);
    bool ok = node && to &&
              (js_json_is_object(container) ? cJSON_AddItemToObject(to, key, node)
                                            : cJSON_AddItemToArray(to, node));
    if (!ok) {
        cJSON_Delete(node);
    }
    return ok;
}

bool js_json_append(js_json container, js_json value) {
    return add(container, value.name, cJSON_Duplicate(value.item, true));
}

void js_json_rotate(js_json list, size_t count) {
    for (size_t i = 0; i < count; i++) {
        cJSON_AddItemToArray(node_of(list), cJSON_DetachItemFromArray(node_of(list), 0));
    }
}

bool js_json_append_string(js_json list, const char *string) {
    return add(list, "", cJSON_CreateString(string));
}

js_json js_json_make_list(js_json object, const char *key) {
    js_json member = js_json_member(object, key);
    if (!member.item || js_json_is_list(member)) {
        return member;
    }
    cJSON *list = cJSON_CreateArray();
    if (!add(object, key, list)) {
        return (js_json){0};
    }
    cJSON_AddItemToArray(list, cJSON_DetachItemViaPointer(node_of(object), node_of(member)));
    return js_json_member(object, key);
}

/* A freed value's address could be taken for that of a later one. */
static void forget(js_json value) {
    const js_json_document *document = value.document;
    size_t first = 0;
    while (first < document->value_count && document->in_order[first] != value.item) {
        first++;
    }
    if (first < document->value_count) {
        document->in_order[first] = NULL;
    }
    for (const cJSON *child = value.item->child; child; child = child->next) {
        forget((js_json){document, child, ""});
    }
}

void js_json_remove(js_json object, const char *key) {
    js_json member = js_json_member(object, key);
    if (member.item) {
        forget(member);
        cJSON_Delete(cJSON_DetachItemViaPointer(node_of(object), node_of(member)));
    }
}

js_json js_json_set_list(js_json object, const char *key) {
    cJSON *list = cJSON_CreateArray();
    js_json old = js_json_member(object, key);
    if (!add(object, key, list)) {
        return (js_json){0};
    }
    if (old.item) {
        js_json_remove(object, key);
    }
    return (js_json){object.document, list, list->string};
}

bool js_json_set_number(js_json object, const char *key, double number) {
    bool replaces = js_json_has(object, key);
    bool ok = add(object, key, cJSON_CreateNumber(number));
    if (ok && replaces) {
        js_json_remove(object, key);
    }
    return ok;
}

void js_json_move_to_end(js_json object, const char *key) {
    js_json member = js_json_member(object, key);
    if (member.item) { /* as an item, it keeps its name */
        cJSON_AddItemToArray(node_of(object),
                             cJSON_DetachItemViaPointer(node_of(object), node_of(member)));
    }
}
