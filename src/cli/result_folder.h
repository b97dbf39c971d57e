/* The optional --out of a command whose results are a few tables, each saved as NAME.csv. */
#ifndef JS_CLI_RESULT_FOLDER_H
#define JS_CLI_RESULT_FOLDER_H

#include "cli/arguments.h"
#include "format/table.h"

#define JS_RESULT_FLAGS                                                                            \
    {"--out", "DIR", "also save every table there, as CSV", false}, {                              \
        "--overwrite", NULL, "replace earlier tables in that folder", false                        \
    }

/* Leaves the folder's path NULL without --out. It fails if a table would replace a file that the
 * command line names, or without --overwrite, any file. */
bool js_result_folder_open(js_folder *folder, const js_arguments *arguments,
                           const char *const *names, size_t count, js_error *error);

/* With `announce`, it says where the tables are. */
void js_result_folder_close(js_folder *folder, bool announce);

#endif
