#include "problem/shop/needs.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/words.h"
#include "format/name_index.h"
#include "problem/shop/shop.h"

#include <string.h>

static size_t count_of(const js_needs *needs, size_t first_so_many, uint16_t resource) {
    size_t count = 0;
    for (size_t i = 0; i < first_so_many; i++) {
        count += needs->resources[i] == resource;
    }
    return count;
}

/* Adds what the first so many of `from` have more of. */
static bool cover(js_needs *needs, const js_needs *from, size_t first_so_many) {
    for (size_t i = 0; i < first_so_many; i++) {
        uint16_t resource = from->resources[i];
        if (count_of(needs, needs->count, resource) < count_of(from, i + 1, resource)) {
            if (needs->count == JS_MOST_NEEDS) {
                return false;
            }
            needs->resources[needs->count++] = resource;
        }
    }
    return true;
}

bool js_needs_join(js_needs *needs, js_needs other) {
    js_needs joined = {0};
    bool ok = cover(&joined, needs, needs->held) && cover(&joined, &other, other.held);
    joined.held = joined.count;
    ok = ok && cover(&joined, needs, needs->count) && cover(&joined, &other, other.count);
    *needs = joined;
    return ok;
}

uint32_t js_shop_member_named(const js_shop *shop, const char *name) {
    size_t number = js_interner_find(&shop->resource_names, name, strlen(name));
    uint32_t member = number != JS_NOT_FOUND && shop->resources[number].count == 1
                          ? shop->resources[number].machines[0]
                          : JS_NO_MEMBER;
    return member != JS_NO_MEMBER && strcmp(shop->members[member].name, name) == 0 ? member
                                                                                   : JS_NO_MEMBER;
}

static bool find_resource(const js_shop *shop, const char *name, size_t *number, js_error *error) {
    const js_interner *names = &shop->resource_names;
    *number = js_interner_find(names, name, strlen(name));
    if (*number != JS_NOT_FOUND) {
        return true;
    }
    js_name_index alike = {0};
    js_name_index_add_all(&alike, names);
    *number = js_name_index_find(&alike, name);
    js_suggestion suggestion = {.typed = name};
    for (size_t i = 0; *number == JS_NOT_FOUND && i < names->count; i++) {
        js_suggestion_offer(&suggestion, js_interner_key(names, i));
    }
    return js_name_index_finish(&alike, error) &&
           (*number != JS_NOT_FOUND ||
            JS_FAIL_INPUT(
                error, "the shop has no resource '%.64s'%s", name,
                names->count > 0
                    ? js_suggestion_close_hint(&suggestion).text
                    : "; list it in a shop file, as in \"resources\": {\"Operator\": 2}"));
}

static bool fail_as_too_many(js_error *error) {
    return JS_FAIL_INPUT(error, "an operation may need %d resources at most", JS_MOST_NEEDS);
}

bool js_needs_parse(js_needs *needs, const js_shop *shop, const char *text, bool for_setup,
                    js_error *error) {
    static const char marks[] = "+;,\r\n";
    js_needs own = {0};
    while (text && *(text += strspn(text, "+;,\r\n ")) != '\0') {
        size_t length = strcspn(text, marks);
        while (text[length - 1] == ' ') {
            length--;
        }
        size_t number = 0;
        if (!find_resource(shop, js_path_format("%.*s", (int)length, text).text, &number, error)) {
            return false;
        }
        if (own.count == JS_MOST_NEEDS) {
            return fail_as_too_many(error);
        }
        own.resources[own.count++] = (uint16_t)number;
        text += length;
    }
    own.held = for_setup ? 0 : own.count;
    return js_needs_join(needs, own) || fail_as_too_many(error);
}

/* For the set-up it has to name the held ones of the same resource too, or they would cover it. */
void js_needs_print(js_needs needs, const js_shop *shop, bool for_setup, js_text *text) {
    size_t before = text->length;
    for (size_t i = 0; i < (for_setup ? needs.count : needs.held); i++) {
        uint16_t resource = needs.resources[i];
        if (!for_setup ||
            count_of(&needs, needs.count, resource) > count_of(&needs, needs.held, resource)) {
            js_text_add(text, text->length > before ? "+" : "");
            js_text_add(text, js_interner_key(&shop->resource_names, resource));
        }
    }
}

typedef struct {
    const js_shop *shop;
    const js_needs *needs;
    const bool *is_free;
    uint32_t *members;
    unsigned moved; /* a bit for each need that may not give its member up */
} matching;

static size_t need_with(const matching *m, uint32_t member) {
    size_t need = 0;
    while (need < m->needs->count && m->members[need] != member) {
        need++;
    }
    return need;
}

/* Kuhn's augmenting path: a need may take another's member, if that one finds a new one. */
static bool augment(matching *m, size_t need) {
    js_machine_list list = m->shop->resources[m->needs->resources[need]];
    m->moved |= 1U << need;
    for (size_t pass = 0; pass < 2; pass++) {
        for (const uint32_t *member = list.machines; member < list.machines + list.count;
             member++) {
            size_t other = m->is_free[*member] ? need_with(m, *member) : need;
            if (other == m->needs->count ||
                (pass == 1 && !(m->moved >> other & 1) && augment(m, other))) {
                m->members[need] = *member;
                return true;
            }
        }
    }
    return false;
}

bool js_find_members(
    const js_shop *shop, const js_needs *needs, const bool *is_free,
    uint32_t members[JS_MOST_NEEDS]) { /* NOLINT(readability-non-const-parameter) */
    matching m = {shop, needs, is_free, members, 0};
    bool found = true;
    for (size_t need = 0; need < needs->count; need++) {
        m.moved = 0;
        found &= members[need] != JS_NO_MEMBER || augment(&m, need);
    }
    return found;
}

static bool is_in_shift(const js_hours *hours, double time) {
    bool open = !hours || hours->shift_count == 0;
    for (size_t i = 0; !open && i < hours->shift_count; i++) {
        open = hours->shifts[i].from <= time && time < hours->shifts[i].to;
    }
    return open;
}

/* If they ever meet, then at the start of somebody's shift, or else always. */
static bool meet_at_a_start(const js_shop *shop, uint32_t machine, const js_needs *needs,
                            const js_hours *hours, bool *is_free) {
    for (size_t i = 0; i < js_max_size(hours ? hours->shift_count : 0, 1); i++) {
        double time =
            hours && hours->shift_count > 0 ? hours->shifts[i].from + 1e-8 * hours->week : 0;
        uint32_t members[JS_MOST_NEEDS];
        memset(members, 0xFF, sizeof members);
        for (size_t member = 0; member < shop->member_count; member++) {
            is_free[member] = is_in_shift(shop->members[member].hours, time);
        }
        if (is_in_shift(shop->machines[machine].hours, time) &&
            js_find_members(shop, needs, is_free, members)) {
            return true;
        }
    }
    return false;
}

bool js_check_needs(const js_shop *shop, uint32_t machine, js_needs needs, js_error *error) {
    if (!js_needs_join(&needs, shop->machines[machine].needs)) {
        return fail_as_too_many(error);
    }
    bool is_free[JS_MOST_MEMBERS];
    bool met = needs.count == 0 ||
               meet_at_a_start(shop, machine, &needs, shop->machines[machine].hours, is_free);
    for (size_t i = 0; !met && i < shop->member_count; i++) {
        const js_hours *hours = shop->members[i].hours;
        met = hours && (i == 0 || hours != shop->members[i - 1].hours) &&
              meet_at_a_start(shop, machine, &needs, hours, is_free);
    }
    if (!met) {
        js_text names = {0};
        needs.held = needs.count;
        js_needs_print(needs, shop, false, &names);
        js_error_set(
            error, JS_ERROR_INPUT,
            "the need for %.200s on machine '%.64s' can never be met: the shop has too few, or "
            "their shifts and the machine's never meet",
            js_text_string(&names), js_interner_key(&shop->machine_names, machine));
        js_text_destroy(&names);
    }
    return met;
}

bool js_check_can_run(const js_shop *shop, uint32_t machine, js_needs needs, double size,
                      js_error *error) {
    double capacity = shop->machines[machine].capacity;
    return (capacity == 0 || size <= capacity ||
            JS_FAIL_INPUT(error, "the size %g never fits into '%.64s'", size,
                          js_interner_key(&shop->machine_names, machine))) &&
           (needs.count == 0 || js_check_needs(shop, machine, needs, error));
}

static bool outlasts_shifts(const js_shop *shop, js_needs needs, double time) {
    const double longest = 5200 * JS_WEEK;
    bool outlasts = false;
    for (size_t i = 0; time * shop->timeline.unit > longest && i < needs.count; i++) {
        js_machine_list members = shop->resources[needs.resources[i]];
        bool all_have_hours = true;
        for (size_t k = 0; k < members.count; k++) {
            all_have_hours = all_have_hours && shop->members[members.machines[k]].hours;
        }
        outlasts = outlasts || all_have_hours;
    }
    return outlasts;
}

bool js_check_can_end(const js_shop *shop, uint32_t machine, js_needs needs, double time,
                      js_error *error) {
    const js_shop_machine *own = &shop->machines[machine];
    if (outlasts_shifts(shop, needs, time) || outlasts_shifts(shop, own->needs, time)) {
        return JS_FAIL_INPUT(error,
                             "is the time %.15g right? An operation whose operator works shifts "
                             "may take 100 years at most",
                             time);
    }
    return !js_distribution_given(&own->uptime) ||
           time <= (double)JS_MOST_BREAKDOWNS * js_distribution_mean(&own->uptime) ||
           JS_FAIL_INPUT(error,
                         "is the time %.15g right? Machine '%.64s' breaks down over %d times "
                         "in it; are 'uptime' and 'repair' in the jobs' time unit?",
                         time, js_interner_key(&shop->machine_names, machine), JS_MOST_BREAKDOWNS);
}
