/* Keeps the first hours of an earlier plan. */
#ifndef JS_PLAN_FREEZE_H
#define JS_PLAN_FREEZE_H

#include "plan/order_book.h"

/* Freezes what the schedule at `path` starts within `duration` of --now, or else of its own first
 * start. `duration` is as the flag takes it, or NULL for eight hours. It adds a line to `warnings`
 * for operations that it cannot keep. */
bool js_freeze(js_order_book *book, const char *path, const char *duration, js_text *warnings,
               js_error *error);

/* Adds a line if frozen work starts later in the plan than in the file, or with other members. */
void js_warn_of_changed_work(const js_order_book *book, const js_placement *schedule,
                             const js_holdings *holdings, js_text *warnings);

#endif
