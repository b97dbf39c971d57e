/* Machines that --down says are broken, as in "Centre 2=4h,Saw=2026-03-02 08:00..2026-03-03". */
#ifndef JS_PROBLEM_JOB_FILE_DOWN_TIMES_H
#define JS_PROBLEM_JOB_FILE_DOWN_TIMES_H

#include "format/name_index.h"
#include "problem/job_file/findings.h"
#include "problem/shop/shop.h"

#define JS_DOWN_FORMS                                                                              \
    "MACHINE=END or MACHINE=START..END, with an end such as '2026-03-02 14:00', '4h' or '+240'"

bool js_are_down_times(const char *list);

/* Makes them listed breakdowns of the shop. One without a start begins at `now`. */
bool js_add_down_times(js_shop *shop, const char *list, double now, js_likeness likeness,
                       js_findings *findings, js_error *error);

#endif
