/* An export as C. */
#ifndef JS_EXPORT_C_FILE_H
#define JS_EXPORT_C_FILE_H

#include "base/text.h"
#include "rule/interface.h"

/* Appends one portable C99 file, which needs no header but the standard ones. */
void js_export_write_c(const js_export_plan *plan, js_text *text);

/* Appends a header for C99 and C++. It holds none of the user's text but the prefix. */
void js_export_write_header(const js_export_plan *plan, js_text *text);

/* What the header calls the struct that a rule takes. */
typedef struct {
    char name[96];
} js_row_type;

js_row_type js_export_row_type(const js_export_plan *plan, js_rule_kind kind);

#endif
