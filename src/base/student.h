/* Student's t distribution, with 1 or more degrees of freedom. */
#ifndef JS_BASE_STUDENT_H
#define JS_BASE_STUDENT_H

#include <stddef.h>

/* The chance that it is at least this far from 0. */
double js_student_two_sided(double t, size_t freedom);

/* The t for an interval of 95 %. */
double js_student_critical(size_t freedom);

#endif
