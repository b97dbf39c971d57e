/* CMakeLists.txt has this compiled for its instruction set. */
#ifdef __AVX2__
#include <immintrin.h>

/* With a NaN or two zeros these give their second argument, just as the formulas' max and min. */
#define PASS js_pass_avx2
#define MAX _mm256_max_pd
#define MIN _mm256_min_pd

#include "rule/pass_template.h"
#endif
