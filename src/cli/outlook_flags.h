/* What `forecast`, `back-test` and `what-if` share. */
#ifndef JS_CLI_OUTLOOK_FLAGS_H
#define JS_CLI_OUTLOOK_FLAGS_H

#include "cli/common.h"
#include "model_check/plant_policy.h"

#define JS_TIME_LIMIT_FLAG {"--time", "TIME", "the most that it may take, such as 10s", false}

/* Starts as {0}. */
typedef struct {
    double deadline; /* 0 without --time */
    js_policy_set policy;
    js_text notes;
    js_text warnings;
} js_outlook_request;

/* Call it first, since --time counts from here. */
bool js_outlook_begin(js_outlook_request *request, const js_arguments *arguments, js_error *error);

/* The user's policy for these jobs, or else as js_choose_plant_policy says. */
bool js_outlook_choose_policy(js_outlook_request *request, const js_arguments *arguments,
                              const js_common *common, const js_workload *jobs,
                              const js_source *history, js_policy_use use, js_error *error);

/* Fails unless the flag is absent, or names an .html file that is no input. */
bool js_check_page_flag(const js_arguments *arguments, const char *flag, js_error *error);

/* It destroys the page. */
bool js_save_page(const char *path, js_text *page, js_error *error);

void js_outlook_print_notes(const js_outlook_request *request, const js_common *common);
void js_outlook_destroy(js_outlook_request *request);

#endif
