/* CMakeLists.txt has this compiled for its instruction set. */
#ifdef __AVX2__
#include <immintrin.h>

#define CHOOSE js_choose_in_columns_avx2
#define LANES 4
#define MAX _mm256_max_pd
#define MIN _mm256_min_pd
#define ROOT _mm256_sqrt_pd

#include "rule/column_pass_template.h"
#endif
