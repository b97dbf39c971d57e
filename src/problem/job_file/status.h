/* The words with which exports say how far an order or an operation has come. */
#ifndef JS_PROBLEM_JOB_FILE_STATUS_H
#define JS_PROBLEM_JOB_FILE_STATUS_H

typedef enum {
    JS_NO_STATUS,
    JS_STATUS_OPEN,
    JS_STATUS_PARTLY_DONE,
    JS_STATUS_ON_HOLD,
    JS_STATUS_RUNNING,
    JS_STATUS_FINISHED,
    JS_STATUS_CANCELLED,
    JS_STATUS_UNKNOWN,
} js_status;

/* A word that means different things in different systems, such as "Confirmed", is unknown. */
js_status js_status_of(const char *cell);

/* 1 for yes, x, true and the like, 0 for their opposites, and -1 for anything else. */
int js_yes_or_no(const char *cell);

#endif
