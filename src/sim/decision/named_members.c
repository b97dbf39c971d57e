#include "sim/decision/named_members.h"

static bool can_serve(const js_shop *shop, uint16_t resource, uint32_t member) {
    js_machine_list list = shop->resources[resource];
    bool can = false;
    for (size_t i = 0; i < list.count; i++) {
        can |= list.machines[i] == member;
    }
    return can;
}

/* It takes the member, unless other work has that by right, or could not do with *own instead. */
static void claim(const js_running_work *r, uint32_t *own, uint32_t member) {
    for (uint32_t machine = 0; machine < r->machine_count; machine++) {
        js_served_work other = r->work_on(r->context, machine);
        for (size_t need = 0; need < other.count; need++) {
            if (other.members[need] != member) {
                continue;
            }
            if (js_is_named(other.named, JS_MOST_NEEDS, member) ||
                !can_serve(r->shop, other.resources[need], *own)) {
                return;
            }
            other.members[need] = *own;
            *own = member;
            return;
        }
    }
    *own = member;
}

static void restore(const js_running_work *r, js_served_work work) {
    for (size_t need = 0; need < work.count; need++) {
        for (size_t i = 0; i < work.named->count; i++) {
            uint32_t member = work.named->members[i];
            if (!js_is_named(work.named, JS_MOST_NEEDS, work.members[need]) &&
                r->is_on_shift[member] && can_serve(r->shop, work.resources[need], member)) {
                claim(r, &work.members[need], member);
            }
        }
    }
}

static bool has_stranger(js_served_work work) {
    bool has = false;
    for (size_t need = 0; need < work.count && work.named->count > 0; need++) {
        has |= work.members[need] != JS_NO_MEMBER &&
               !js_is_named(work.named, JS_MOST_NEEDS, work.members[need]);
    }
    return has;
}

/* A later round gets those whom an earlier one has freed. Work that merely lacks a member lacked it
 * in the earlier plan too. */
void js_restore_named_members(const js_running_work *running) {
    enum { ROUNDS = 3 };
    bool is_wrong = false;
    for (uint32_t machine = 0; machine < running->machine_count; machine++) {
        is_wrong |= has_stranger(running->work_on(running->context, machine));
    }
    for (size_t round = 0; is_wrong && round < ROUNDS; round++) {
        for (uint32_t machine = 0; machine < running->machine_count; machine++) {
            restore(running, running->work_on(running->context, machine));
        }
    }
}
