/* How much of each machine's time a history's jobs take. */
#ifndef JS_SIM_MACHINE_LOAD_H
#define JS_SIM_MACHINE_LOAD_H

#include "problem/instance/instance.h"

/* The shares are of its available time while the jobs arrived, so their sum can pass 1. */
typedef struct {
    size_t operations;
    double available; /* its open time, less the breakdowns to be expected */
    double processing;
    double setups;
} js_load;

/* Fills in one for each machine. The schedule says where operations went, and their set-ups. */
void js_measure_loads(js_load *loads, const js_instance *history, const js_placement *schedule);

#endif
