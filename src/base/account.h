/* Jobs that run side by side in one process. Each has an account, which has its processor time and
 * lends it the cores that the others leave idle. A thread works for one account or for none, and
 * js_parallel_for passes that on. So the code in between need not know of accounts. */
#ifndef JS_BASE_ACCOUNT_H
#define JS_BASE_ACCOUNT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as {count}. */
typedef struct {
    size_t count;
    atomic_size_t jobs; /* each has a core of its own */
    atomic_size_t lent;
} js_shared_cores;

/* Starts as {cores}. */
typedef struct {
    js_shared_cores *cores;
    _Atomic uint64_t nanoseconds;
} js_account;

/* From here on the calling thread works for this account, or with NULL for none. */
void js_work_for(js_account *account);

js_account *js_current_account(void);

/* Of the current account. It has another thread's time up to when that last asked, or left. */
double js_account_seconds(void);

/* Whether other jobs are at work beside the current account. */
bool js_has_company(void);

/* Gives those that are idle, up to an even share for each job. With NULL, all that are wanted. */
size_t js_borrow_cores(js_account *account, size_t wanted);
void js_return_cores(js_account *account, size_t count);

#endif
