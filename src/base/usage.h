/* What the process has used: time and memory. */
#ifndef JS_BASE_USAGE_H
#define JS_BASE_USAGE_H

/* Seconds on a clock that never goes back. Only differences mean anything. */
double js_seconds(void);

/* Processor time that this process has used, added over its threads. On a thread that works for an
 * account (account.h), it is that account's time. */
double js_cpu_seconds(void);

/* The same for this thread alone. */
double js_thread_seconds(void);

/* The same for the child processes that have ended and been waited for. */
double js_children_cpu_seconds(void);

/* How long this thread was ready to run but had no processor. 0 if the kernel does not say. */
double js_waited_seconds(void);

/* The most memory that this process has had resident, in units of 10^6 bytes. */
double js_peak_megabytes(void);

/* What it holds from malloc now, whether it has touched that memory or not. */
double js_allocated_bytes(void);

#endif
