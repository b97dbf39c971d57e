/* An export as one portable C99 file. */
#ifndef JS_EXPORT_C_FILE_H
#define JS_EXPORT_C_FILE_H

#include "base/text.h"
#include "rule/interface.h"

/* Appends the file, which needs no header but the standard ones. */
void js_export_write_c(const js_export_plan *plan, js_text *text);

#endif
