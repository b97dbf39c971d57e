/* CMakeLists.txt has this compiled for its instruction set. */
#ifdef __AVX512F__
#include <immintrin.h>

#define CHOOSE js_choose_in_columns_avx512
#define LANES 8
#define MAX _mm512_max_pd
#define MIN _mm512_min_pd
#define ROOT _mm512_sqrt_pd

#include "rule/column_pass_template.h"
#endif
