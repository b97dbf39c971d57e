/* A training method is a representation, a survivor selection and a default stopping rule. */
#ifndef JS_EVO_METHOD_H
#define JS_EVO_METHOD_H

#include "evo/representation.h"
#include "moea/standing.h"

typedef struct {
    /* Fills in one standing for each point, with the `survivors` first, fittest first. */
    bool (*select)(js_points points, size_t survivors, js_standing *standings, js_error *error);

    /* With an archive, `archive_size` individuals survive, and keep their scores for as long as
     * the instances stay. Without, `population` do, and are scored again in every generation. */
    bool keeps_archive;
} js_survival;

typedef struct {
    const char *name;
    const js_representation *representation;
    const js_survival *survival;

    /* Where the run stops if the config sets no limit. One of them is 0. */
    size_t generations;
    double seconds;
} js_method;

/* The paper's methods come first. Auto has a loop of its own (auto.h), and neither a
 * representation nor a survival. */
enum { JS_PAPER_METHOD_COUNT = 6, JS_METHOD_AUTO = 6, JS_METHOD_COUNT = 7 };

extern const js_method js_methods[JS_METHOD_COUNT];

#endif
