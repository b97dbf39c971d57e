/* An instance as CSV. */
#ifndef JS_PROBLEM_INSTANCE_INSTANCE_WRITE_H
#define JS_PROBLEM_INSTANCE_INSTANCE_WRITE_H

#include "base/number.h"
#include "base/text.h"
#include "problem/instance/instance.h"

/* As output shows them. `room` holds the text of a name that is just a number. */
const char *js_job_name(const js_instance *instance, size_t job, js_number_text *room);
const char *js_machine_name(const js_instance *instance, size_t machine, js_number_text *room);

const char *js_operation_name(const js_instance *instance, size_t job, size_t operation,
                              js_number_text *room);

/* Reads back as the same jobs, bit for bit. */
void js_instance_write(const js_instance *instance, js_text *csv);

#endif
