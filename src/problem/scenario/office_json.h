/* A scenario's key `office`. */
#ifndef JS_PROBLEM_SCENARIO_OFFICE_JSON_H
#define JS_PROBLEM_SCENARIO_OFFICE_JSON_H

#include "format/json_writer.h"
#include "problem/scenario/office.h"

bool js_office_read(js_office *office, js_json value, const js_timeline *timeline, js_pool *pool,
                    js_error *error);

/* Adds the member to the open object, whose lines have this indent. */
void js_office_write(const js_office *office, js_json_writer *json, int indent);

#endif
