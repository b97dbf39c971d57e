#define PASS js_pass_portable
#define MAX(a, b) WHERE((a) > (b), a, b)
#define MIN(a, b) WHERE((a) < (b), a, b)

#include "rule/pass_template.h"
