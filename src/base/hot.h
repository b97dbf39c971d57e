/* Hints for the compiler, in inner loops. */
#ifndef JS_BASE_HOT_H
#define JS_BASE_HOT_H

/* A step that is part of the loop that calls it. */
#define JS_HOT static inline __attribute__((always_inline))

/* One with loops of its own, which would crowd the caller's registers. It is still compiled for the
 * caller's instruction set. */
#define JS_APART static __attribute__((noinline, unused))

#define JS_RARELY(condition) __builtin_expect(!!(condition), 0)

/* Inside an `if`, it keeps the compiler from computing both sides. What follows then need not wait
 * for the condition. */
#define JS_KEEP_BRANCH() __asm__ volatile("")

#endif
