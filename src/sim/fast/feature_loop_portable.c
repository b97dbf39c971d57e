#define LOOP js_run_feature_loop_portable
#include "sim/fast/feature_loop_template.h"
