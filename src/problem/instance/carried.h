/* Columns of a file of jobs that change no schedule, but that people need on a work list. */
#ifndef JS_PROBLEM_INSTANCE_CARRIED_H
#define JS_PROBLEM_INSTANCE_CARRIED_H

#include <stddef.h>
#include <stdint.h>

/* Further columns are left out, and a longer cell or title is cut and ends in an ellipsis. */
enum { JS_MOST_CARRIED = 8, JS_LONGEST_CARRIED = 200 };

typedef enum {
    JS_CARRIES_ITEM,
    JS_CARRIES_DESCRIPTION,
    JS_CARRIES_QUANTITY,
    JS_CARRIES_CUSTOMER,
    JS_CARRIES_NOTHING
} js_carried_kind;

/* The columns are in the order of their kinds. All texts are the user's own. */
typedef struct {
    size_t count;
    const char *titles[JS_MOST_CARRIED];
    js_carried_kind kinds[JS_MOST_CARRIED];
    const char **texts;
    uint32_t *cells; /* among the texts; `count` for each operation */
} js_carried;

/* "" if the operation has nothing there. What is its job's is in each of the job's operations. */
static inline const char *js_carried_cell(const js_carried *carried, size_t operation,
                                          size_t column) {
    return carried->texts[carried->cells[operation * carried->count + column]];
}

#endif
