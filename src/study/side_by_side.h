/* Deals whole runs to the threads of all ranks. The caller's thread only passes messages and writes
 * the files, so the other ranks need not see the study's folder. */
#ifndef JS_STUDY_SIDE_BY_SIDE_H
#define JS_STUDY_SIDE_BY_SIDE_H

#include "study/run_list.h"

/* Whether enough runs can be at work for that to pay. */
bool js_suits_side_by_side(const js_run_list *list);

/* Goes on for as long as that holds, and then puts the unfinished runs back. The first failure
 * stops all runs. */
bool js_make_side_by_side(js_run_list *list, js_error *error);

#endif
