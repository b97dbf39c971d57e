#define CHOOSE js_choose_in_columns_portable
#define LANES 2
#define MAX(a, b) WHERE((a) > (b), a, b)
#define MIN(a, b) WHERE((a) < (b), a, b)
#define ROOT(a) ((vector){sqrt((a)[0]), sqrt((a)[1])})

#include "rule/column_pass_template.h"
