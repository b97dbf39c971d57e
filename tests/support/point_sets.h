/* Point sets for the tests of selections and indicators. */
#ifndef TEST_SUPPORT_POINT_SETS_H
#define TEST_SUPPORT_POINT_SETS_H

#include "base/random.h"
#include "moea/point_list.h"

#include <cjson/cJSON.h>

/* tests/data/metrics.json. The caller deletes it. */
cJSON *reference_metrics(void);

/* From a list of lists of numbers. The caller destroys it. */
js_point_list points_from_json(const cJSON *list);

/* Whole coordinates below `levels`; few levels give many ties. The caller destroys it. */
js_point_list random_points(js_random *random, size_t count, size_t dimensions, size_t levels);

/* Dominance by its definition, apart from the product's. */
bool beats(js_points points, size_t a, size_t b);

#endif
