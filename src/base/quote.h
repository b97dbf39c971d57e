/* Quotes users' text for languages that would otherwise act on it. */
#ifndef JS_BASE_QUOTE_H
#define JS_BASE_QUOTE_H

#include "base/text.h"

/* Appends a word, quoted if a shell would otherwise change it. */
void js_text_add_shell_word(js_text *text, const char *word);

/* For HTML and XML, between tags or in a quoted attribute. What XML cannot hold, such as control
 * characters and broken UTF-8, becomes question marks. */
void js_text_add_markup(js_text *text, const char *string);

#endif
