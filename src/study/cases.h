/* A case is one scenario and one objective, and may have a published result. A study that has cases
 * is carried out once for each. */
#ifndef JS_STUDY_CASES_H
#define JS_STUDY_CASES_H

#include "base/file.h"
#include "format/json_keys.h"
#include "problem/scenario/scenario.h"

enum { JS_MOST_CASES = 40, JS_MAX_CASE_TEXT = 200 };

/* Scores depend on the jobs more than on the method, so they are compared as ratios to a classic
 * policy on the same jobs. That is the check. */
typedef struct {
    char scenario[JS_MAX_SCENARIO_NAME];
    size_t objective;
    double published;             /* 0 if it has none, and then the rest is empty */
    char check[JS_MAX_CASE_TEXT]; /* such as SPT:WIQ */
    double check_value;           /* on the jobs of the published result */
    char source[JS_MAX_CASE_TEXT];
} js_case;

typedef struct {
    js_case items[JS_MOST_CASES];
    size_t count;
    size_t to_draw;
} js_cases;

/* Reads a js_cases. It writes none, since each case's study has a record of its own. */
extern const js_key_type js_cases_key;

/* Reads the number to draw, and writes none either. */
extern const js_key_type js_drawn_cases_key;

/* Adds `to_draw` different cases, from many sizes, loads and kinds of shop and most objectives. */
bool js_cases_draw(js_cases *cases, uint64_t seed, js_error *error);

/* Such as dfjss-85-f_mean. It is fit for a folder's name. */
js_path js_case_name(const js_case *one);

#endif
