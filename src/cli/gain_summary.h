/* What a trained front gains over its rivals, in words. */
#ifndef JS_CLI_GAIN_SUMMARY_H
#define JS_CLI_GAIN_SUMMARY_H

#include "study/validation.h"

/* The validation must have been made. */
void js_describe_gains(const js_validation *validation, js_text *text);

#endif
