/* One row of a what-if: a shop, a demand and a policy. */
#ifndef JS_WHAT_IF_OPTION_H
#define JS_WHAT_IF_OPTION_H

#include "front/policy_set.h"
#include "what_if/variant.h"

/* Starts as {0}. */
typedef struct {
    js_text name;
    js_text changes; /* in words, with "; " between them */
    js_variant variant;
    double demand;        /* over today's */
    js_policy_set policy; /* empty for today's */
    /* A week's, of the machines that get work and of the operators and tools. */
    double added_hours;
    double added_member_hours;
} js_what_if_option;

/* `text` is what --option takes, and NULL is today. Destroy the option afterwards, also on failure.
 * `warnings` gets a line for what may not be meant. */
bool js_option_read(js_what_if_option *option, const char *text, const js_instance *history,
                    js_text *warnings, js_error *error);

/* The same for one part, whose name may have commas. */
bool js_option_of(js_what_if_option *option, const char *key, const char *name,
                  const js_instance *history, js_error *error);

void js_option_destroy(js_what_if_option *option);

/* Whether the text names this file. */
bool js_option_reads_file(const char *text, const char *path);

#endif
