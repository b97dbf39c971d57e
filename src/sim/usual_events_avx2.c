/* CMakeLists.txt has this compiled for AVX2. */
#ifdef __x86_64__
#define LOOP js_run_usual_events_avx2
#include "sim/usual_events.h"
#endif
