#define LOOP js_run_usual_events_portable
#include "sim/usual_events.h"
