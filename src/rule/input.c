#include "rule/input.h"

#include "rule/decision.h"

#define FIELD(record, field)                                                                       \
    _Generic(((record *)NULL)->field,                                                              \
        double: JS_FIELD_DOUBLE,                                                                   \
        uint16_t: JS_FIELD_U16,                                                                    \
        uint32_t: JS_FIELD_U32),                                                                   \
        offsetof(record, field)

#define WAITING(field) {#field, JS_FROM_ROW, FIELD(js_waiting, field), false}
#define OPERATION(field) {#field, JS_FROM_OPERATION, FIELD(js_operation, field), false}
#define MACHINE(field) {#field, JS_FROM_MACHINE, FIELD(js_machine, field), false}
#define SHOP(field) {#field, JS_FROM_SHOP, FIELD(js_shop_view, field), false}
#define OFFER(field) {"offer_" #field, JS_FROM_MACHINE, FIELD(js_machine, offer.field), false}
#define LOOKAHEAD(k)                                                                               \
    {"lookahead_" #k, JS_FROM_OPERATION, FIELD(js_operation, next_machines[k]), true}

const js_input_info js_inputs[JS_INPUT_COUNT] = {
    [JS_INPUT_NOW] = {"now", JS_FROM_CLOCK, JS_FIELD_DOUBLE, 0, false},
    [JS_INPUT_TIME] = WAITING(time),
    [JS_INPUT_JOINED] = WAITING(joined),
    [JS_INPUT_RANDOM] = WAITING(random),
    [JS_INPUT_MEAN_QUEUED_TIME] = SHOP(mean_queued_time),
    [JS_INPUT_RELEASE] = OPERATION(release),
    [JS_INPUT_DUE] = OPERATION(due),
    [JS_INPUT_WEIGHT] = OPERATION(weight),
    [JS_INPUT_OPERATION_DUE] = OPERATION(operation_due),
    [JS_INPUT_LATER_WORK] = OPERATION(later_work),
    [JS_INPUT_NEXT_TIME] = OPERATION(next_time),
    [JS_INPUT_OPERATIONS_LEFT] = OPERATION(operations_left),
    [JS_INPUT_NEXT_FREE_AT] = WAITING(next_free_at),
    [JS_INPUT_LOOKAHEAD_0] = LOOKAHEAD(0),
    [JS_INPUT_LOOKAHEAD_1] = LOOKAHEAD(1),
    [JS_INPUT_LOOKAHEAD_2] = LOOKAHEAD(2),
    [JS_INPUT_LOOKAHEAD_3] = LOOKAHEAD(3),
    [JS_INPUT_SETUP] = WAITING(setup),
    [JS_INPUT_MEAN_QUEUED_SETUP] = SHOP(mean_queued_setup),
    [JS_INPUT_NEXT_TRANSPORT] = WAITING(next_transport),
    [JS_INPUT_CANDIDATE_COUNT] = OPERATION(candidate_count),
    [JS_INPUT_OPEN_SLACK] = WAITING(open_slack),
    [JS_INPUT_OPEN_TO_DUE] = WAITING(open_to_due),
    [JS_INPUT_EXTRA_TIME] = WAITING(extra_time),
    [JS_INPUT_TIME_OFF] = WAITING(time_off),
    [JS_INPUT_FAMILY_WORK] = WAITING(family_work),
    [JS_INPUT_LATER_LOAD] = WAITING(later_load),
    [JS_INPUT_BATCH_FILL] = WAITING(batch_fill),
    [JS_INPUT_WAIT_AFTER] = WAITING(wait_after),
    [JS_INPUT_RESOURCE_SHARE] = WAITING(resource_share),
    [JS_INPUT_OPEN_PARTS] = WAITING(open_parts),
    [JS_INPUT_SIBLING_WORK] = WAITING(sibling_work),
    [JS_INPUT_QUEUE_LENGTH] = SHOP(queue_length),
    [JS_INPUT_QUEUE_WORK] = SHOP(queue_work),
    [JS_INPUT_NEXT_INBOUND] = WAITING(next_inbound),

    [JS_INPUT_CANDIDATE_TIME] = {"candidate_time", JS_FROM_ROW, FIELD(js_candidate, time), false},
    [JS_INPUT_FREE_AT] = {"free_at", JS_FROM_ROW, FIELD(js_candidate, machine), true},
    [JS_INPUT_BUSY_UNTIL] = MACHINE(busy_until),
    [JS_INPUT_QUEUED] = MACHINE(queued),
    [JS_INPUT_STARTED] = MACHINE(started),
    [JS_INPUT_STARTED_WORK] = MACHINE(started_work),
    [JS_INPUT_STARTED_WAIT] = MACHINE(started_wait),
    [JS_INPUT_JOINED_SUM] = MACHINE(joined_sum),
    [JS_INPUT_OFFER_SETUP] = OFFER(setup),
    [JS_INPUT_OFFER_TRANSPORT] = OFFER(transport),
    [JS_INPUT_OFFER_CLOSED] = OFFER(closed),
    [JS_INPUT_OFFER_FREE_IN] = OFFER(free_in),
    [JS_INPUT_OFFER_TIME_OFF] = OFFER(time_off),
    [JS_INPUT_OFFER_OPEN_SLACK] = OFFER(open_slack),
    [JS_INPUT_OFFER_BATCH_FILL] = OFFER(batch_fill),
    [JS_INPUT_OFFER_LACKS] = OFFER(lacks),
    [JS_INPUT_OFFER_IDLE] = OFFER(idle),
    [JS_INPUT_OFFER_DELAY] = OFFER(delay),
    [JS_INPUT_ROUTED_DUE] = SHOP(routed_due),
    [JS_INPUT_ROUTED_WEIGHT] = SHOP(routed_weight),
    [JS_INPUT_ROUTED_LATER_WORK] = SHOP(routed_later_work),
    [JS_INPUT_ROUTED_RELEASE] = SHOP(routed_release),
    [JS_INPUT_ROUTED_NEXT_TIME] = SHOP(routed_next_time),
    [JS_INPUT_ROUTED_LATER_OPERATIONS] = SHOP(routed_later_operations),
};

bool js_is_prepared(const js_input_info *input) {
    return input->source == JS_FROM_ROW && input->offset >= offsetof(js_waiting, random);
}

_Static_assert(JS_INPUT_LOOKAHEAD_3 - JS_INPUT_LOOKAHEAD_0 + 1 == JS_LOOKAHEAD,
               "an input for each machine looked ahead to");
_Static_assert(sizeof(js_machine) == 320, "five cache lines, which is quick to multiply by");
_Static_assert(sizeof(js_operation) == 64, "an operation fills one cache line");
