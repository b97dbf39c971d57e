/* What a page shows of a training run. web/types.d.ts has its shape. */
#ifndef JS_REPORT_RUN_DATA_H
#define JS_REPORT_RUN_DATA_H

#include "base/folder.h"
#include "report/request.h"

/* Appends a JSON object. */
bool js_add_run_data(js_text *data, const js_folder *folder, const js_report_request *request,
                     js_error *error);

#endif
