/* Each operation's times in a shop that has only its running work besides. No plan has earlier
 * ones. */
#ifndef JS_PLAN_LONE_TIMES_H
#define JS_PLAN_LONE_TIMES_H

#include "plan/order_book.h"

typedef struct {
    double arrival; /* of its job */
    double start;
    double handover; /* when its job or its first lot leaves */
    double end;
    double time; /* on its fastest machine; these two are 0 once it has started */
    double load; /* that time, or its share of a batch's */
} js_lone_operation;

typedef struct {
    js_lone_operation *operations;
    uint32_t *by_depth; /* all operations */
    double *free_from;  /* for each machine */
} js_lone_times;

bool js_lone_times_create(js_lone_times *times, js_pool *pool, const js_order_book *book,
                          js_error *error);

/* What rounding to the millisecond leaves of one of the operation's times, at the least. */
double js_least_time(const js_order_book *book, uint32_t operation, double time);

#endif
