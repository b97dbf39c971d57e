/* How far the decisions of an instant have come. This is part of the shop state, and not of any
 * call stack, so that a state can stop at a decision, be copied there, and go on. */
#ifndef JS_SIM_STATE_PASS_H
#define JS_SIM_STATE_PASS_H

#include "sim/state/queues.h"

/* In the place of a choice that is yet to be made. */
#define JS_UNDECIDED UINT32_MAX

/* A choice between two or more options, where a rule is asked. */
typedef struct {
    js_rule_kind kind;
    uint32_t count;  /* of the options; 0 while no decision is open */
    uint32_t advice; /* the option that the policy would take */
    uint32_t choice; /* the one that will be taken */
    /* For sequencing, whose queue it is; JS_NO_MACHINE where machines compete for a resource. */
    uint32_t machine;
    uint32_t job; /* for assignment, whose operation it is; otherwise JS_NO_JOB */
} js_decision_point;

static inline bool js_is_contest(const js_decision_point *point) {
    return point->count > 0 && point->kind == JS_JSR && point->machine == JS_NO_MACHINE;
}

/* A machine that picks from the first `count` rows of its queue. Those that it has passed over are
 * the last of them. */
typedef struct {
    uint32_t count;
    uint32_t passed;
    uint32_t place; /* of the row that it has picked, or JS_UNDECIDED */
} js_turn;

/* A batch that is being filled from the first `count` rows of its machine's queue. */
typedef struct {
    uint32_t leader; /* its first job; JS_NO_JOB while there is none */
    uint32_t count;
    double room;
} js_open_batch;

typedef enum { JS_NO_PASS, JS_FIRST_PICK, JS_ROUTING, JS_STARTING } js_pass_phase;

typedef struct {
    js_pass_phase phase;
    bool stops; /* at each decision point, and not only once all is decided */
    js_decision_point point;
    uint32_t decision_count;
    uint32_t start_count;

    /* In the event order pick-first, a machine that picks before any routing; or JS_NO_MACHINE. */
    uint32_t first_picker;
    js_hidden_pick first_pick;

    uint32_t waiting_count; /* when it began */
    uint32_t next_waiting;
    uint32_t next_pending;

    uint32_t starter_count;
    uint32_t next_starter;
    uint32_t again_count; /* of the starters so far, those that pick in the next round too */
    uint32_t pick_count;  /* of this round's picks that need resources */
    js_turn turn;
    js_open_batch batch;
} js_pass;

#endif
