/* What a run notes of why work waits, as far as its schedule and the shop's hours do not show it.
 * The fast loops note nothing. So an operation with no event was routed as soon as the one before
 * had ended, and stayed where it was sent. */
#ifndef JS_SIM_RUN_WAIT_EVENT_H
#define JS_SIM_RUN_WAIT_EVENT_H

#include <stdint.h>

typedef enum {
    /* What keeps a machine from working, from now on. */
    JS_IS_UNHINDERED,
    JS_LACKS_MEMBER,
    JS_LACKS_PIECES, /* of the operation before */
    JS_IS_KEPT_IDLE, /* by its work list */
    /* It is down whatever those say. */
    JS_GOES_DOWN,
    JS_COMES_UP,
    /* Of an operation. Its machine is the one that the job is at, if any. */
    JS_BECOMES_READY, /* with constraints: all that it had to wait for is over, and it is routed */
    JS_IS_ROUTED,     /* which happens again when its machine turns it away */
    JS_IS_STRANDED,   /* all its machines are down */
    JS_HANDS_FIRST_LOT_ON,
    JS_IS_CANCELLED,
} js_wait_event_kind;

typedef struct js_wait_event {
    double time;
    uint32_t operation; /* JS_NO_OPERATION for a machine's */
    uint32_t machine;
    js_wait_event_kind kind;
} js_wait_event;

#endif
