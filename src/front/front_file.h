/* front.json: {"format": 2, "policies": [{"id", "jsr", "mar", "routing", "objectives": {...}}]}. */
#ifndef JS_FRONT_FRONT_FILE_H
#define JS_FRONT_FRONT_FILE_H

#include "base/folder.h"
#include "front/policy_set.h"

/* Reads one or more policies into an empty set, which is the caller's to destroy, also on
 * failure. Other keys are ignored. A policy without objectives scores as unstable. */
bool js_front_read(js_policy_set *front, const char *path, js_error *error);

/* The same from text; `origin` names it in messages. */
bool js_front_parse(js_policy_set *front, const char *origin, const char *text, js_error *error);

/* Appends the file's content. It depends on the front alone, byte for byte. */
void js_front_write_json(const js_policy_set *front, js_text *text);

/* The same for a spreadsheet: id, the objectives, nodes, jsr, mar, and routing if any pulls. */
void js_front_write_csv(const js_policy_set *front, js_text *text);

/* Writes front.json and front.csv. `inside` is "", or a subfolder that ends in a slash. */
bool js_front_save(const js_policy_set *front, const js_folder *folder, const char *inside,
                   js_error *error);

#endif
