/* A shop file, or the same object in a scenario or a dispatcher's state. It is read in two steps,
 * since the jobs may say which machines there are and when time 0 is. */
#ifndef JS_PROBLEM_SHOP_SHOP_JSON_H
#define JS_PROBLEM_SHOP_SHOP_JSON_H

#include "format/json_writer.h"
#include "problem/shop/shop.h"

/* {0} is no shop at all, and may be built and destroyed. */
typedef struct js_shop_outline {
    js_path path; /* these two if it has a file of its own */
    js_json_document file;
    js_json object;
    js_timeline timeline;
    js_json listed; /* its `machines`, or those of its scenario */
    /* The rest is js_shop_outline_settle's. */
    js_interner machines; /* those that it lists and counts, or else its groups' members */
    js_interner groups;
    bool lists_machines;
    bool numbers_machines; /* so a group that is a number is that machine, and no count */
    js_text warnings;
} js_shop_outline;

/* The outline borrows the path or the document, and must not move. Destroy it afterwards, also on
 * failure. A file may also be a scenario with a shop in it, and a value the path of a file. */
bool js_shop_outline_read(js_shop_outline *outline, const char *path, js_error *error);
bool js_shop_outline_of(js_shop_outline *outline, js_json value, js_error *error);
/* That of a shop that is built, with all its machines listed. */
bool js_shop_outline_like(js_shop_outline *outline, const js_shop *shop, js_error *error);
void js_shop_outline_destroy(js_shop_outline *outline);

/* Works out its machines, as reading it does. Call it again with those that the jobs or the caller
 * name, which tell whether "G": 3 is three machines or machine 3. `others` may be NULL. */
bool js_shop_outline_settle(js_shop_outline *outline, const js_interner *others, js_error *error);

/* Adds the machines that its set-ups, shifts and other entries name. False when out of memory. */
bool js_shop_entry_machines(const js_shop_outline *outline, js_interner *names);

bool js_shop_has_group(const js_shop_outline *outline, const char *name);

static inline bool js_group_is_count(const js_shop_outline *outline, js_json group) {
    return js_json_is_number(group) && !outline->numbers_machines;
}

/* Adds those of its resources and of their named members. False when out of memory. */
bool js_shop_resource_names(const js_shop_outline *outline, js_interner *names);

/* Fails for a number such as 20260302081500 where dates are allowed. */
bool js_check_is_no_stamp(js_json value, const js_timeline *timeline, js_error *error);

/* Whether dates have offsets from UTC, while nothing says which clock the shifts follow. */
bool js_shop_lacks_zone(const js_shop_outline *outline, bool jobs_have_offsets);

#define JS_LACKS_ZONE_WARNING                                                                      \
    "dates have offsets from UTC, but the shop file has no 'time_zone'. So its shifts "            \
    "and holidays keep the offset of time 0 all year. Add one, such as \"time_zone\": "            \
    "\"Europe/Berlin\""

/* Adds the names in a list, or 1 to N for a number. */
bool js_machine_names_read(js_interner *names, js_json value, js_error *error);

/* Makes the outline's shop, with the machines that js_shop_create makes of `names`. The shop's time
 * 0 is the file's time `start`. */
js_shop *js_shop_build(const js_shop_outline *outline, const js_interner *names,
                       size_t machine_count, double start, js_error *error);

/* As if its file had listed this breakdown too. The shop's time 0 must be its file's. */
bool js_shop_list_breakdown(js_shop *shop, js_machine_list machines, js_span span, js_error *error);

/* Writes the member "shop", which builds the same shop again, with each key on a line. */
void js_shop_write(const js_shop *shop, js_json_writer *json, int indent);

#endif
