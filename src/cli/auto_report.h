/* The report that train, study and compare leave beside their results. */
#ifndef JS_CLI_AUTO_REPORT_H
#define JS_CLI_AUTO_REPORT_H

#include "cli/common.h"
#include "report/report.h"

#define JS_REPORT_FLAG {"--no-report", NULL, "write no report.html", false}

/* `validation` may be NULL. The results are saved by now, so a report that cannot be made from them
 * is only a note. */
bool js_leave_report(const js_folder *folder, unsigned parts, const js_validation *validation,
                     const js_arguments *arguments, const js_common *common, js_error *error);

#endif
