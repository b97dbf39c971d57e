/* CMakeLists.txt has this compiled for AVX2. */
#ifdef __x86_64__
#define LOOP js_run_feature_loop_avx2
#include "sim/fast/feature_loop_template.h"
#endif
