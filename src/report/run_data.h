/* What a page shows of a training run. web/types.d.ts has its shape. */
#ifndef JS_REPORT_RUN_DATA_H
#define JS_REPORT_RUN_DATA_H

#include "base/folder.h"
#include "format/json_writer.h"
#include "report/request.h"

/* Writes the member "run". */
bool js_write_run_data(js_json_writer *json, const js_folder *folder,
                       const js_report_request *request, js_error *error);

#endif
